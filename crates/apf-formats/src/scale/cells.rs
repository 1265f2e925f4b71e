//! A sparse set of cells, and its topology. Cells are joined across sides and corners.

use apf_grid::Point;
use rustc_hash::FxHashMap;

/// The eight neighbours, anticlockwise from the right. Bit `i` of a mask stands for the `i`th.
pub(super) const AROUND: [Point; 8] = [
    Point::new(1, 0),
    Point::new(1, 1),
    Point::new(0, 1),
    Point::new(-1, 1),
    Point::new(-1, 0),
    Point::new(-1, -1),
    Point::new(0, -1),
    Point::new(1, -1),
];

/// The mask of the diagonal neighbours.
pub(super) const CORNERS: u8 = 0b1010_1010;

/// Tiles of 8 x 8 bits, so that memory follows the cells and not their bounds.
#[derive(Clone, Default)]
pub(super) struct Cells(FxHashMap<(i32, i32), u64>);

impl Cells {
    pub(super) fn contains(&self, cell: Point) -> bool {
        self.0.get(&tile(cell)).is_some_and(|bits| bits & bit(cell) != 0)
    }

    /// Whether that changed anything.
    pub(super) fn set(&mut self, cell: Point, filled: bool) -> bool {
        let bits = self.0.entry(tile(cell)).or_default();
        let changed = (*bits & bit(cell) != 0) != filled;
        *bits ^= if changed { bit(cell) } else { 0 };
        changed
    }

    pub(super) fn len(&self) -> usize {
        self.0.values().map(|bits| bits.count_ones() as usize).sum()
    }

    /// In an order that does not depend on the hash.
    pub(super) fn points(&self) -> Vec<Point> {
        let mut tiles: Vec<_> = self.0.iter().collect();
        tiles.sort_unstable();
        let mut points = Vec::with_capacity(self.len());
        for (&(x, y), &(mut bits)) in tiles {
            while bits != 0 {
                let index = bits.trailing_zeros().cast_signed();
                points.push(Point::new(x * 8 + index / 8, y * 8 + index % 8));
                bits &= bits - 1;
            }
        }
        points
    }

    /// The mask of the filled neighbours.
    pub(super) fn around(&self, cell: Point) -> u8 {
        let home = self.0.get(&tile(cell)).copied().unwrap_or(0);
        AROUND.iter().rev().fold(0, |mask, &step| {
            let next = cell + step;
            let filled =
                if tile(next) == tile(cell) { home & bit(next) != 0 } else { self.contains(next) };
            mask << 1 | u8::from(filled)
        })
    }

    /// Sets all of `orbit`, or none if a step would change the pieces or the holes.
    pub(super) fn set_keeping_topology(&mut self, orbit: &[Point], filled: bool) -> bool {
        for (done, &cell) in orbit.iter().enumerate() {
            if branches(self.around(cell)) != 1 {
                orbit[..done].iter().for_each(|&cell| _ = self.set(cell, !filled));
                return false;
            }
            self.set(cell, filled);
        }
        true
    }

    /// The numbers of pieces and of holes.
    pub(super) fn topology(&self) -> [usize; 2] {
        /// The neighbours that come before a cell, by x and then y.
        const EARLIER: u8 = 0b0111_1000;
        let (mut unseen, mut stack) = (self.clone(), Vec::new());
        let (mut pieces, mut joins) = (0, 0);
        let points = self.points();
        for &start in &points {
            joins += branches(self.around(start) & EARLIER) as usize;
            if unseen.set(start, false) {
                pieces += 1;
                stack.push(start);
            }
            while let Some(cell) = stack.pop() {
                for step in steps(unseen.around(cell)) {
                    unseen.set(cell + step, false);
                    stack.push(cell + step);
                }
            }
        }
        // Euler's formula: pieces less holes are cells less joins.
        [pieces, pieces + joins - points.len()]
    }
}

impl FromIterator<Point> for Cells {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        let mut cells = Self::default();
        points.into_iter().for_each(|point| _ = cells.set(point, true));
        cells
    }
}

fn tile(cell: Point) -> (i32, i32) {
    (cell.x >> 3, cell.y >> 3)
}

fn bit(cell: Point) -> u64 {
    1 << ((cell.x & 7) * 8 + (cell.y & 7))
}

/// The steps to the neighbours in `mask`.
pub(super) fn steps(mask: u8) -> impl Iterator<Item = Point> {
    (0..8).filter(move |index| mask >> index & 1 == 1).map(|index| AROUND[index])
}

/// Yokoi's connectivity number: how many separate branches meet at a cell with these neighbours.
/// A cell with exactly one can come or go without changing the pieces or the holes.
pub(super) fn branches(mask: u8) -> u32 {
    (!mask & !CORNERS & (mask.rotate_right(1) | mask.rotate_right(2))).count_ones()
}

/// The neighbours that a stroke runs to: a diagonal one only if no side leads there.
pub(super) fn links(mask: u8) -> u8 {
    mask & !(CORNERS & (mask.rotate_left(1) | mask.rotate_right(1)))
}
