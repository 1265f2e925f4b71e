//! Whether the goal holds. The pattern is asked for after every move, at constant cost; any other
//! goal only once the robots rest.

use apf_grid::Point;
use apf_robot::Goal;

use crate::{Header, Violation};

pub(super) struct Progress {
    goal: Goal,
    pattern: Vec<Point>,
    /// On a finite grid the pattern must be formed where it stands.
    in_place: bool,
    spread: u64,
    robots: Moments,
}

impl Progress {
    pub(super) fn new(header: &Header) -> Self {
        Self {
            goal: header.goal.clone(),
            pattern: header.pattern.to_vec(),
            in_place: header.finite.is_some(),
            spread: Moments::of(&header.pattern).spread(),
            robots: Moments::of(&header.start),
        }
    }

    #[inline]
    pub(super) fn moved(&mut self, from: Point, to: Point) {
        self.robots.add(from, -1);
        self.robots.add(to, 1);
    }

    /// Whether the goal is the pattern, and holds.
    #[inline]
    pub(super) fn forms_pattern(&self, robots: &[Point]) -> bool {
        self.robots.spread() == self.spread && self.goal == Goal::Pattern && self.holds(robots)
    }

    /// The verdict on robots that will do nothing more.
    pub(super) fn at_rest(&self, robots: &[Point]) -> Result<(), Violation> {
        if self.holds(robots) { Ok(()) } else { Err(Violation::deadlock(&self.goal)) }
    }

    #[cold]
    fn holds(&self, robots: &[Point]) -> bool {
        if self.in_place {
            return robots.iter().all(|robot| self.pattern.binary_search(robot).is_ok());
        }
        self.goal.holds(robots, &self.pattern)
    }
}

/// The sums of 1, x, y and x² + y² over a point set, modulo 2⁶⁴.
#[derive(Default)]
struct Moments([i64; 4]);

impl Moments {
    fn of(points: &[Point]) -> Self {
        let mut moments = Self::default();
        points.iter().for_each(|&point| moments.add(point, 1));
        moments
    }

    #[inline]
    fn add(&mut self, point: Point, sign: i64) {
        let (x, y) = (i64::from(point.x), i64::from(point.y));
        for (sum, term) in self.0.iter_mut().zip([1, x, y, (x * x).wrapping_add(y * y)]) {
            *sum = sum.wrapping_add(term.wrapping_mul(sign));
        }
    }

    /// The sum of squared distances over all pairs. Congruent sets share it, and few others do.
    #[inline]
    fn spread(&self) -> u64 {
        let [count, x, y, squares] = self.0.map(i64::cast_unsigned);
        count.wrapping_mul(squares).wrapping_sub(x.wrapping_mul(x)).wrapping_sub(y.wrapping_mul(y))
    }
}
