use crate::{Orientation, Point};

/// A grid-aligned rectangle, edges included. A side's length is its number of grid points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rect {
    min: Point,
    max: Point,
}

impl Rect {
    /// The smallest rectangle around `points`, or `None` if there are none. One vectorised pass.
    ///
    /// ```
    /// use apf_grid::{Point, Rect};
    ///
    /// let rect = Rect::enclosing(&[Point::new(4, 1), Point::new(-1, 1)]).unwrap();
    /// assert_eq!((rect.width(), rect.height()), (6, 1));
    /// ```
    #[inline]
    pub fn enclosing(points: &[Point]) -> Option<Self> {
        let first = Self::at(*points.first()?);
        Some(points.iter().fold(first, |rect, &point| rect.including(point)))
    }

    /// The rectangle of one point.
    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    /// The smallest rectangle around this one and `point`.
    #[inline]
    #[must_use]
    pub fn including(self, point: Point) -> Self {
        Self {
            min: Point::new(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: Point::new(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    /// The image of this rectangle under `orientation`.
    #[inline]
    #[must_use]
    pub fn turned(self, orientation: Orientation) -> Self {
        Self::at(orientation.apply(self.min)).including(orientation.apply(self.max))
    }

    /// The bottom left corner.
    #[inline]
    pub fn min(self) -> Point {
        self.min
    }

    /// The top right corner.
    #[inline]
    pub fn max(self) -> Point {
        self.max
    }

    /// The number of columns.
    #[inline]
    pub fn width(self) -> u64 {
        u64::from(self.max.x.abs_diff(self.min.x)) + 1
    }

    /// The number of rows.
    #[inline]
    pub fn height(self) -> u64 {
        u64::from(self.max.y.abs_diff(self.min.y)) + 1
    }

    /// The greater of the width and the height.
    #[inline]
    pub fn longest_side(self) -> u64 {
        self.width().max(self.height())
    }

    /// The number of grid points.
    #[inline]
    pub fn area(self) -> u64 {
        self.width().saturating_mul(self.height())
    }

    /// Whether `point` is inside or on an edge.
    #[inline]
    pub fn contains(self, point: Point) -> bool {
        self.including(point) == self
    }

    /// One character for each point and one line for each row, top row first.
    pub fn draw(self, mut glyph: impl FnMut(Point) -> char) -> String {
        let mut text = String::new();
        for y in (self.min.y..=self.max.y).rev() {
            text.extend((self.min.x..=self.max.x).map(|x| glyph(Point::new(x, y))));
            text.push('\n');
        }
        text
    }
}
