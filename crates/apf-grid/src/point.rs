use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Sub};

/// A grid point, or the difference of two. Points are ordered by x, then y.
///
/// Arithmetic wraps instead of panicking. Input is held to [`MAX_COORDINATE`](crate::MAX_COORDINATE),
/// which leaves room for every sum that a run forms.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(from = "(i32, i32)", into = "(i32, i32)"))]
pub struct Point {
    /// Grows to the right.
    pub x: i32,
    /// Grows upward.
    pub y: i32,
}

impl Point {
    /// The point (0, 0).
    pub const ORIGIN: Self = Self::new(0, 0);

    /// The point (x, y).
    #[inline]
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The neighbour in `direction`.
    #[inline]
    pub fn step(self, direction: Direction) -> Self {
        self + direction.offset()
    }

    /// The number of steps between two points.
    #[inline]
    pub fn distance(self, other: Self) -> u64 {
        u64::from(self.x.abs_diff(other.x)) + u64::from(self.y.abs_diff(other.y))
    }

    /// One integer that orders as (x, y) does, so that sorting needs no second branch.
    #[inline]
    fn rank(self) -> i64 {
        (i64::from(self.x) << 32) | i64::from((self.y ^ i32::MIN).cast_unsigned())
    }
}

impl Ord for Point {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Point {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for Point {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.x.wrapping_add(other.x), self.y.wrapping_add(other.y))
    }
}

impl Sub for Point {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x.wrapping_sub(other.x), self.y.wrapping_sub(other.y))
    }
}

impl From<(i32, i32)> for Point {
    fn from((x, y): (i32, i32)) -> Self {
        Self::new(x, y)
    }
}

impl From<Point> for (i32, i32) {
    fn from(point: Point) -> Self {
        (point.x, point.y)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

impl fmt::Debug for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// One of the four ways to leave a grid point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Direction {
    /// Toward greater x.
    Right,
    /// Toward greater y.
    Up,
    /// Toward smaller x.
    Left,
    /// Toward smaller y.
    Down,
}

impl Direction {
    /// Right, up, left, down: counterclockwise, and in the order of `direction as usize`.
    pub const ALL: [Self; 4] = [Self::Right, Self::Up, Self::Left, Self::Down];

    /// The unit vector.
    #[inline]
    pub fn offset(self) -> Point {
        const OFFSETS: [Point; 4] =
            [Point::new(1, 0), Point::new(0, 1), Point::new(-1, 0), Point::new(0, -1)];
        OFFSETS[self as usize]
    }

    /// The way back.
    #[inline]
    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The step from `from` to `to`, if they are neighbours.
    pub fn between(from: Point, to: Point) -> Option<Self> {
        Self::ALL.into_iter().find(|&direction| from.step(direction) == to)
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["right", "up", "left", "down"][*self as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_order_as_pairs_do() {
        let values = [i32::MIN, -2, -1, 0, 1, i32::MAX];
        let pairs: Vec<_> = values.iter().flat_map(|&x| values.map(|y| (x, y))).collect();
        for &a in &pairs {
            for &b in &pairs {
                assert_eq!(Point::from(a).cmp(&b.into()), a.cmp(&b));
            }
        }
    }

    #[test]
    fn only_neighbours_have_a_direction_between_them() {
        let from = Point::new(3, -1);
        for direction in Direction::ALL {
            let to = from.step(direction);
            assert_eq!(Direction::between(from, to), Some(direction));
            assert_eq!(Direction::between(to, from), Some(direction.opposite()));
        }
        assert_eq!(Direction::between(from, from), None);
        assert_eq!(Direction::between(from, Point::new(4, 0)), None);
    }
}
