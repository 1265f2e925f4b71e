//! The turns and reflections that map a picture to itself.

use apf_grid::{Orientation, Point};

use super::cells::Cells;

/// A group that acts about the centre of the box from the origin to `corner`.
#[derive(Clone)]
pub(super) struct Symmetry {
    turns: Vec<Orientation>,
    corner: Point,
}

impl Symmetry {
    pub(super) fn of(points: &[Point], cells: &Cells, corner: Point) -> Self {
        let fits = |&turn: &Orientation| {
            (!swaps_axes(turn) || corner.x == corner.y)
                && points.iter().all(|&point| cells.contains(image(turn, point, corner)))
        };
        Self { turns: Orientation::ALL.into_iter().filter(fits).collect(), corner }
    }

    /// The same group in another box, which must be square if this one's axes swap.
    pub(super) fn within(&self, corner: Point) -> Self {
        Self { turns: self.turns.clone(), corner }
    }

    pub(super) fn order(&self) -> usize {
        self.turns.len()
    }

    /// A smaller group, if there is one. The mirror between left and right is the last to go.
    pub(super) fn weaker(&self) -> Option<Self> {
        let tests: [fn(Orientation) -> bool; 3] = [
            |turn| !swaps_axes(turn),
            |turn| turn.apply(Point::new(0, 1)).y == 1,
            |turn| turn == Orientation::IDENTITY,
        ];
        let test = tests.into_iter().find(|test| !self.turns.iter().all(|&turn| test(turn)))?;
        let turns = self.turns.iter().copied().filter(|&turn| test(turn)).collect();
        Some(Self { turns, corner: self.corner })
    }

    /// The images of a cell, some of which may be the same.
    pub(super) fn images(&self, cell: Point) -> impl Iterator<Item = Point> {
        self.turns.iter().map(move |&turn| image(turn, cell, self.corner))
    }

    /// The distinct images of a cell.
    pub(super) fn orbit(&self, cell: Point) -> Vec<Point> {
        let mut orbit: Vec<Point> = self.images(cell).collect();
        orbit.sort_unstable();
        orbit.dedup();
        orbit
    }

    /// The image that stands for the whole orbit.
    pub(super) fn leader(&self, cell: Point) -> Point {
        self.images(cell).min().unwrap_or(cell)
    }
}

fn swaps_axes(turn: Orientation) -> bool {
    turn.apply(Point::new(1, 0)).x == 0
}

fn image(turn: Orientation, cell: Point, corner: Point) -> Point {
    // The centre may lie between cells, so the turn is made in half cells.
    let doubled = turn.apply(cell + cell - corner) + corner;
    Point::new(doubled.x / 2, doubled.y / 2)
}
