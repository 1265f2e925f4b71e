//! The set of points that hold a robot: bits near the swarm, and a hash set anywhere else.

use apf_grid::{Point, Rect};
use rustc_hash::FxHashSet;

use crate::Header;

/// The window may take this many bits for each robot, so memory never follows the area alone.
const BITS_PER_ROBOT: u64 = 2048;

pub(super) struct Occupancy {
    corner: Point,
    /// The window is a square, of side 0 if the swarm is too sparse for one.
    side: u32,
    bits: Vec<u64>,
    outside: FxHashSet<Point>,
}

impl Occupancy {
    pub(super) fn new(header: &Header) -> Self {
        let start = Rect::enclosing(&header.start).expect("a start is not empty");
        let margin = header.pattern.rect().longest_side() + 2;
        let side = start.longest_side() + 2 * margin;
        let side = if side * side <= BITS_PER_ROBOT * header.start.len() as u64 { side } else { 0 };
        let mut occupancy = Self {
            corner: start.min() - Point::new(margin as i32, margin as i32),
            side: side as u32,
            bits: vec![0; (side * side).div_ceil(64) as usize],
            outside: FxHashSet::default(),
        };
        header.start.iter().for_each(|&point| _ = occupancy.toggle(point));
        occupancy
    }

    /// Fills an empty point or empties a full one, and says whether it was full.
    #[inline]
    pub(super) fn toggle(&mut self, point: Point) -> bool {
        let offset = point - self.corner;
        let (x, y) = (offset.x.cast_unsigned(), offset.y.cast_unsigned());
        if x >= self.side || y >= self.side {
            return self.toggle_outside(point);
        }
        let index = x as usize * self.side as usize + y as usize;
        let (word, bit) = (&mut self.bits[index / 64], 1 << (index % 64));
        *word ^= bit;
        *word & bit == 0
    }

    #[inline(never)]
    fn toggle_outside(&mut self, point: Point) -> bool {
        !self.outside.insert(point) && self.outside.remove(&point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Scenario, Simulation};

    #[test]
    fn it_is_one_set_inside_and_outside_the_window() {
        let mut scenario = Scenario::new("0,0 1,0 2,0".parse().unwrap());
        scenario.start = "0,0 0,1 2,0".parse().ok();
        let mut occupancy = Occupancy::new(Simulation::new(&scenario).unwrap().header());
        let grid: Vec<_> =
            (-20..20).flat_map(|x| (-20..20).map(move |y| Point::new(x, y))).collect();
        let full: Vec<_> = grid.iter().copied().filter(|&point| occupancy.toggle(point)).collect();
        assert_eq!(full, *scenario.start.unwrap());
        assert!(occupancy.side > 0 && !occupancy.outside.is_empty());
        assert!(grid.iter().all(|point| occupancy.toggle(*point) != full.contains(point)));
    }
}
