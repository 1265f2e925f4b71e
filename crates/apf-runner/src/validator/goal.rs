//! Whether the robots form the pattern, asked after every move at constant cost.
//!
//! It tries all eight images rather than use canonical frames, so that a fault in those cannot
//! hide from it.

use apf_grid::{Orientation, Point, Rect};

use crate::Header;

pub(super) struct Goal {
    pattern: Vec<Point>,
    /// On a finite grid the pattern must be formed where it stands.
    in_place: bool,
    spread: u64,
    robots: Moments,
}

impl Goal {
    pub(super) fn new(header: &Header) -> Self {
        let in_place = header.finite.is_some();
        let pattern = &header.pattern;
        Self {
            pattern: if in_place {
                pattern.to_vec()
            } else {
                cornered(pattern, Orientation::IDENTITY)
            },
            in_place,
            spread: Moments::of(pattern).spread(),
            robots: Moments::of(&header.start),
        }
    }

    #[inline]
    pub(super) fn moved(&mut self, from: Point, to: Point) {
        self.robots.add(from, -1);
        self.robots.add(to, 1);
    }

    #[inline]
    pub(super) fn is_met(&self, robots: &[Point]) -> bool {
        self.robots.spread() == self.spread && self.matches(robots)
    }

    #[cold]
    fn matches(&self, robots: &[Point]) -> bool {
        if self.in_place {
            return robots.iter().all(|robot| self.pattern.binary_search(robot).is_ok());
        }
        Orientation::ALL
            .into_iter()
            .any(|orientation| cornered(robots, orientation) == self.pattern)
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
