use std::fmt;

use apf_grid::{Direction, Isometry, Point};

use crate::Frames;

/// The non-trivial symmetries of a point set; none if it is asymmetric. A symmetry is trivial when
/// it fixes every point, as the mirror along a single row or diagonal does. The two quarter turns
/// are listed once. O(k log k).
pub fn symmetries(points: &[Point]) -> Vec<Symmetry> {
    let frames = Frames::of(points);
    let back = frames.first().inverse();
    let (min, max) = (frames.rect().min(), frames.rect().max());
    let twice_centre = (i64::from(min.x) + i64::from(max.x), i64::from(min.y) + i64::from(max.y));
    let symmetry = |frame: Isometry| {
        let isometry = frame.then(back);
        let fixed_points = points.iter().filter(|&&point| isometry.apply(point) == point).count();
        let clockwise = !isometry.orientation.is_mirrored()
            && isometry.orientation.turn(Direction::Right) == Direction::Down;
        (fixed_points < points.len() && !clockwise).then_some(Symmetry {
            isometry,
            twice_centre,
            fixed_points,
        })
    };
    let mut found: Vec<Symmetry> = frames.iter().filter_map(symmetry).collect();
    found.sort_by_key(|symmetry| (symmetry.kind(), symmetry.isometry.orientation));
    found
}

/// A motion of the grid that maps a point set to itself. It displays in words, with its axis or
/// centre: "a half turn about the centre of a cell, (1.5, 0.5)".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symmetry {
    isometry: Isometry,
    twice_centre: (i64, i64),
    fixed_points: usize,
}

/// The eight kinds of symmetry that a finite set can have on the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum SymmetryKind {
    /// A mirror on a row or a column.
    MirrorOnLine,
    /// A mirror halfway between two rows or two columns.
    MirrorBetweenLines,
    /// A mirror on a diagonal.
    MirrorOnDiagonal,
    /// A half turn about a grid point.
    HalfTurnAboutVertex,
    /// A half turn about the middle of an edge.
    HalfTurnAboutEdge,
    /// A half turn about the centre of a cell.
    HalfTurnAboutCell,
    /// A quarter turn about a grid point.
    QuarterTurnAboutVertex,
    /// A quarter turn about the centre of a cell.
    QuarterTurnAboutCell,
}

impl SymmetryKind {
    /// A stable name for scripts, such as `mirror-on-line`.
    pub fn name(self) -> &'static str {
        match self {
            Self::MirrorOnLine => "mirror-on-line",
            Self::MirrorBetweenLines => "mirror-between-lines",
            Self::MirrorOnDiagonal => "mirror-on-diagonal",
            Self::HalfTurnAboutVertex => "half-turn-about-vertex",
            Self::HalfTurnAboutEdge => "half-turn-about-edge",
            Self::HalfTurnAboutCell => "half-turn-about-cell",
            Self::QuarterTurnAboutVertex => "quarter-turn-about-vertex",
            Self::QuarterTurnAboutCell => "quarter-turn-about-cell",
        }
    }
}

impl Symmetry {
    /// Its kind.
    pub fn kind(&self) -> SymmetryKind {
        use Direction::{Left, Right};
        let (odd_x, odd_y) = (self.twice_centre.0 % 2 != 0, self.twice_centre.1 % 2 != 0);
        match (self.isometry.orientation.is_mirrored(), self.image_of_right()) {
            (true, Left) if odd_x => SymmetryKind::MirrorBetweenLines,
            (true, Right) if odd_y => SymmetryKind::MirrorBetweenLines,
            (true, Left | Right) => SymmetryKind::MirrorOnLine,
            (true, _) => SymmetryKind::MirrorOnDiagonal,
            (false, Left) if odd_x && odd_y => SymmetryKind::HalfTurnAboutCell,
            (false, Left) if odd_x || odd_y => SymmetryKind::HalfTurnAboutEdge,
            (false, Left) => SymmetryKind::HalfTurnAboutVertex,
            (false, _) if odd_x => SymmetryKind::QuarterTurnAboutCell,
            (false, _) => SymmetryKind::QuarterTurnAboutVertex,
        }
    }

    /// The motion itself.
    pub fn isometry(&self) -> Isometry {
        self.isometry
    }

    /// The centre of a turn, or a point on the axis of a mirror. Each coordinate is a whole
    /// number or a half, so it is exact.
    pub fn centre(&self) -> (f64, f64) {
        (self.twice_centre.0 as f64 / 2.0, self.twice_centre.1 as f64 / 2.0)
    }

    /// How many of the points lie on the axis or the centre.
    pub fn fixed_points(&self) -> usize {
        self.fixed_points
    }

    fn image_of_right(&self) -> Direction {
        self.isometry.orientation.turn(Direction::Right)
    }
}

impl fmt::Display for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (x, y) = self.centre();
        let axis = match self.image_of_right() {
            Direction::Left => format!("x = {x}"),
            Direction::Right => format!("y = {y}"),
            Direction::Up => format!("y - x = {}", y - x),
            Direction::Down => format!("x + y = {}", x + y),
        };
        let (turn, about) = match self.kind() {
            SymmetryKind::MirrorOnLine => return write!(f, "a mirror on the grid line {axis}"),
            SymmetryKind::MirrorBetweenLines => {
                return write!(f, "a mirror between grid lines, on {axis}");
            }
            SymmetryKind::MirrorOnDiagonal => return write!(f, "a mirror on the diagonal {axis}"),
            SymmetryKind::HalfTurnAboutVertex => ("half", "the vertex"),
            SymmetryKind::HalfTurnAboutEdge => ("half", "the middle of an edge,"),
            SymmetryKind::HalfTurnAboutCell => ("half", "the centre of a cell,"),
            SymmetryKind::QuarterTurnAboutVertex => ("quarter", "the vertex"),
            SymmetryKind::QuarterTurnAboutCell => ("quarter", "the centre of a cell,"),
        };
        write!(f, "a {turn} turn about {about} ({x}, {y})")
    }
}
