use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use apf_grid::{Orientation, Point, Rect};

/// What the robots are to reach. It is met when it holds, and no robot will move or change its
/// light again.
///
/// ```
/// use apf_robot::{Goal, Point};
///
/// let close = Goal::custom(|points| points.iter().all(|point| point.x + point.y < 3));
/// assert!(close.holds(&[Point::new(7, 7), Point::new(8, 8)], &[]));
/// assert!(!Goal::Line.holds(&[Point::new(7, 7), Point::new(8, 8)], &[]));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The pattern, shifted, turned or mirrored. For this goal alone, a move after it first holds
    /// is a violation.
    #[default]
    Pattern,
    /// All robots on one point.
    Gathering,
    /// All robots on one row or one column, each on its own point.
    Line,
    /// Each robot on its own point, and none on the segment between two others.
    MutualVisibility,
    /// A test of your own: see [`Goal::custom`].
    Custom(Predicate),
}

impl Goal {
    /// The goals that have a name of their own.
    pub const NAMED: &[Self] =
        &[Self::Pattern, Self::Gathering, Self::Line, Self::MutualVisibility];

    /// The goal that holds where `test` does. The test gets a point for each robot, sorted, and
    /// shifted so that the least x and the least y are 0. It must be a pure function of them.
    pub fn custom(test: impl Fn(&[Point]) -> bool + Send + Sync + 'static) -> Self {
        Self::Custom(Predicate {
            test: Arc::new(AssertUnwindSafe(Box::new(test))),
            symmetric: false,
        })
    }

    /// Promises that turning or mirroring the points never changes the answer of a custom test, so
    /// that a checker may search fewer states.
    #[must_use]
    pub fn symmetric(self) -> Self {
        match self {
            Self::Custom(predicate) => Self::Custom(Predicate { symmetric: true, ..predicate }),
            named => named,
        }
    }

    /// Whether it is known to be the same under turns and mirrors, as well as shifts.
    pub fn is_symmetric(&self) -> bool {
        !matches!(self, Self::Custom(Predicate { symmetric: false, .. }))
    }

    /// `pattern`, `gathering`, `line`, `mutual-visibility` or `custom`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Pattern => "pattern",
            Self::Gathering => "gathering",
            Self::Line => "line",
            Self::MutualVisibility => "mutual-visibility",
            Self::Custom(_) => "custom",
        }
    }

    /// The one of [`NAMED`](Self::NAMED) that has this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|goal| goal.name().eq_ignore_ascii_case(name)).cloned()
    }

    /// What robots are told of `pattern` on their way to this goal: nothing, unless it is the goal.
    pub fn pattern_shown<'p>(&self, pattern: &'p [Point]) -> &'p [Point] {
        if *self == Self::Pattern { pattern } else { &[] }
    }

    /// Whether it holds for robots at `robots`, in any order. Only [`Goal::Pattern`] reads
    /// `pattern`. It tries all eight images rather than use canonical frames, so that a fault in
    /// those cannot hide from the validator. O(k log k), or O(k² log k) for mutual visibility.
    pub fn holds(&self, robots: &[Point], pattern: &[Point]) -> bool {
        let points = cornered(robots, Orientation::IDENTITY);
        let distinct = || points.windows(2).all(|pair| pair[0] != pair[1]);
        match self {
            Self::Pattern => Orientation::ALL.iter().any(|&turn| cornered(pattern, turn) == points),
            Self::Gathering => points.iter().all(|&point| point == Point::ORIGIN),
            Self::Line => {
                distinct() && (points.iter().all(|p| p.x == 0) || points.iter().all(|p| p.y == 0))
            }
            Self::MutualVisibility => distinct() && !has_three_in_line(&points),
            Self::Custom(predicate) => (predicate.test)(&points),
        }
    }
}

type Test = AssertUnwindSafe<Box<dyn Fn(&[Point]) -> bool + Send + Sync>>;

/// The test of a [`Goal::Custom`]. It equals only its own clones.
#[derive(Clone)]
pub struct Predicate {
    test: Arc<Test>,
    symmetric: bool,
}

impl PartialEq for Predicate {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.test, &other.test) && self.symmetric == other.symmetric
    }
}

impl Eq for Predicate {}

impl fmt::Debug for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Predicate").field("symmetric", &self.symmetric).finish_non_exhaustive()
    }
}

/// The points turned, shifted into the corner of the first quadrant, and sorted.
fn cornered(points: &[Point], orientation: Orientation) -> Vec<Point> {
    let mut image: Vec<Point> = points.iter().map(|&point| orientation.apply(point)).collect();
    let corner = Rect::enclosing(&image).map_or(Point::ORIGIN, Rect::min);
    image.iter_mut().for_each(|point| *point = *point - corner);
    image.sort_unstable();
    image
}

/// Of three sorted points in line, the first sees the other two along one ray.
fn has_three_in_line(sorted: &[Point]) -> bool {
    sorted.iter().enumerate().any(|(index, &first)| {
        let mut rays: Vec<_> = sorted[index + 1..].iter().map(|&to| ray(to - first).0).collect();
        rays.sort_unstable();
        rays.windows(2).any(|pair| pair[0] == pair[1])
    })
}

/// The shortest grid vector in the direction of `offset`, and how many of it make `offset`.
pub(crate) fn ray(offset: Point) -> (Point, u32) {
    let (mut divisor, mut rest) = (offset.x.unsigned_abs(), offset.y.unsigned_abs());
    while rest != 0 {
        (divisor, rest) = (rest, divisor % rest);
    }
    let part = |length: i32| (i64::from(length) / i64::from(divisor.max(1))) as i32;
    (Point::new(part(offset.x), part(offset.y)), divisor)
}
