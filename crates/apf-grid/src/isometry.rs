use std::fmt;

use crate::{Direction, Point};

/// One of the eight ways to turn or mirror the grid about the origin.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Orientation(u8);

// An orientation swaps the axes first, then negates them.
const NEGATE_X: u8 = 1;
const NEGATE_Y: u8 = 2;
const SWAP: u8 = 4;

impl Orientation {
    /// Changes nothing.
    pub const IDENTITY: Self = Self(0);

    /// All eight, in the order of [`index`](Self::index). The first four keep x horizontal.
    pub const ALL: [Self; 8] =
        [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5), Self(6), Self(7)];

    /// The orientation that takes right to `x_axis`, and up to the direction a quarter turn
    /// counterclockwise from it, or clockwise if `mirrored`.
    pub fn new(x_axis: Direction, mirrored: bool) -> Self {
        let turn = match x_axis {
            Direction::Right => Self(0),
            Direction::Up => Self(SWAP | NEGATE_X),
            Direction::Left => Self(NEGATE_X | NEGATE_Y),
            Direction::Down => Self(SWAP | NEGATE_Y),
        };
        if mirrored { Self(NEGATE_Y).then(turn) } else { turn }
    }

    /// The place in [`ALL`](Self::ALL).
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0 & 7)
    }

    /// Whether it changes handedness.
    #[inline]
    pub fn is_mirrored(self) -> bool {
        self.0.count_ones() % 2 == 1
    }

    /// The image of a point.
    #[inline]
    pub fn apply(self, point: Point) -> Point {
        let (x, y) = if self.0 & SWAP == 0 { (point.x, point.y) } else { (point.y, point.x) };
        Point::new(
            if self.0 & NEGATE_X == 0 { x } else { x.wrapping_neg() },
            if self.0 & NEGATE_Y == 0 { y } else { y.wrapping_neg() },
        )
    }

    /// The image of a direction.
    #[inline]
    pub fn turn(self, direction: Direction) -> Direction {
        // The low bit of a direction is its axis, and the high bit its sign.
        let swapped = direction as u8 ^ (self.0 >> 2);
        let negated = (self.0 >> (swapped & 1)) & 1;
        Direction::ALL[usize::from((swapped ^ (negated << 1)) & 3)]
    }

    /// This orientation followed by `next`.
    #[inline]
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        let carried = if next.0 & SWAP == 0 { self } else { self.with_signs_swapped() };
        Self(carried.0 ^ next.0)
    }

    /// The orientation that undoes this one.
    #[inline]
    #[must_use]
    pub fn inverse(self) -> Self {
        if self.0 & SWAP == 0 { self } else { self.with_signs_swapped() }
    }

    #[inline]
    fn with_signs_swapped(self) -> Self {
        Self((self.0 & SWAP) | ((self.0 & NEGATE_X) << 1) | ((self.0 & NEGATE_Y) >> 1))
    }
}

impl fmt::Debug for Orientation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(x {}, y {})", self.turn(Direction::Right), self.turn(Direction::Up))
    }
}

/// An automorphism of the grid: an orientation, then a shift.
///
/// ```
/// use apf_grid::{Direction, Isometry, Orientation, Point};
///
/// let motion = Isometry::new(Orientation::new(Direction::Left, true), Point::new(5, 0));
/// assert_eq!(motion.apply(Point::new(1, 2)), Point::new(4, 2));
/// assert_eq!(motion.inverse().apply(Point::new(4, 2)), Point::new(1, 2));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Isometry {
    /// Applied first.
    pub orientation: Orientation,
    /// Added afterwards: the image of the origin.
    pub shift: Point,
}

impl Isometry {
    /// `orientation`, then `shift`.
    #[inline]
    pub fn new(orientation: Orientation, shift: Point) -> Self {
        Self { orientation, shift }
    }

    /// The image of a point.
    #[inline]
    pub fn apply(self, point: Point) -> Point {
        self.orientation.apply(point) + self.shift
    }

    /// This isometry followed by `next`.
    #[must_use]
    pub fn then(self, next: Self) -> Self {
        Self::new(self.orientation.then(next.orientation), next.apply(self.shift))
    }

    /// The isometry that undoes this one.
    #[inline]
    #[must_use]
    pub fn inverse(self) -> Self {
        let orientation = self.orientation.inverse();
        Self::new(orientation, Point::ORIGIN - orientation.apply(self.shift))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PROBE: Point = Point::new(2, 7);

    #[test]
    fn composition_and_inverse_agree_with_applying() {
        for first in Orientation::ALL.map(|o| Isometry::new(o, Point::new(-3, 1))) {
            assert_eq!(first.inverse().apply(first.apply(PROBE)), PROBE);
            for next in Orientation::ALL.map(|o| Isometry::new(o, Point::new(4, 9))) {
                assert_eq!(first.then(next).apply(PROBE), next.apply(first.apply(PROBE)));
            }
        }
    }

    #[test]
    fn directions_turn_as_their_offsets_do() {
        for orientation in Orientation::ALL {
            for direction in Direction::ALL {
                let turned = orientation.turn(direction);
                assert_eq!(turned.offset(), orientation.apply(direction.offset()));
            }
        }
    }

    #[test]
    fn an_axis_and_a_handedness_name_each_orientation() {
        for orientation in Orientation::ALL {
            let x_axis = orientation.turn(Direction::Right);
            assert_eq!(Orientation::new(x_axis, orientation.is_mirrored()), orientation);
        }
        assert_eq!(Orientation::new(Direction::Up, false).turn(Direction::Up), Direction::Left);
    }
}
