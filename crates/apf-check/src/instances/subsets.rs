//! The point sets in a box, up to congruence, in four bytes each.

use apf_grid::{Configuration, Point};
use apf_symmetry::{CanonicalForm, symmetries};

use super::error::{InstancesError, MAX_SIDE, MAX_SUBSETS};
use crate::limits::MAX_SLOTS;

/// Marks the code of a symmetric set.
const SYMMETRIC: u32 = 1 << 31;

/// The subsets of a box that are their own canonical form, in ascending order.
#[derive(Debug)]
pub(super) struct Subsets {
    side: usize,
    /// Row i holds C(cell, i + 1) for each cell. A set's code is the sum over its ascending cells.
    binomials: Vec<Vec<u32>>,
    codes: Vec<u32>,
}

impl Subsets {
    pub(super) fn new(robots: usize, side: u32) -> Result<Self, InstancesError> {
        let area = u64::from(side).pow(2);
        if robots == 0 || robots as u64 > area {
            return Err(InstancesError::DoNotFit { robots, side });
        }
        let chosen = (robots as u64).min(area - robots as u64);
        let subsets = (0..chosen).try_fold(1, |count: u64, taken| {
            Some(count.checked_mul(area - taken)? / (taken + 1)).filter(|&c| c <= MAX_SUBSETS)
        });
        let too_many = InstancesError::TooMany { robots, side };
        if subsets.is_none() || side > MAX_SIDE || robots > MAX_SLOTS {
            return Err(too_many);
        }
        let next_row = |row: &Vec<u32>| {
            let sum = |sum: &mut u32, &term| Some(std::mem::replace(sum, sum.saturating_add(term)));
            Some(row.iter().scan(0, sum).collect())
        };
        let rows = std::iter::successors(Some((0..area as u32).collect()), next_row);
        let binomials = rows.take(robots).collect();
        let mut subsets = Self { side: side as usize, binomials, codes: Vec::new() };
        subsets.list(robots).ok_or(too_many)?;
        Ok(subsets)
    }

    fn list(&mut self, size: usize) -> Option<()> {
        let side = self.side;
        let all: Vec<Point> = (0..side * side).map(|cell| self.point(cell)).collect();
        let mut cells: Vec<usize> = (0..size).collect();
        let (mut points, mut form) = (Vec::new(), CanonicalForm::default());
        // A canonical form begins in column 0, reaches row 0, and is no higher than it is wide.
        while cells[0] < side {
            points.clear();
            points.extend(cells.iter().map(|&cell| all[cell]));
            let is_low = |point: &Point| point.y <= points[size - 1].x;
            if points.iter().any(|point| point.y == 0) && points.iter().all(is_low) {
                let frames = form.set(&points);
                if form.points() == points {
                    let is_symmetric = !frames.is_unique() && !symmetries(&points).is_empty();
                    let terms = cells.iter().zip(&self.binomials).map(|(&cell, row)| row[cell]);
                    self.codes.try_reserve(1).ok()?;
                    self.codes.push(terms.sum::<u32>() + u32::from(is_symmetric) * SYMMETRIC);
                }
            }
            let Some(last) = (0..size).rfind(|&i| cells[i] < side * side - size + i) else { break };
            let first = cells[last] + 1;
            cells[last..].iter_mut().zip(first..).for_each(|(cell, next)| *cell = next);
        }
        self.codes.shrink_to_fit();
        Some(())
    }

    fn point(&self, cell: usize) -> Point {
        Point::new((cell / self.side) as i32, (cell % self.side) as i32)
    }

    pub(super) fn len(&self) -> usize {
        self.codes.len()
    }

    pub(super) fn is_symmetric(&self, index: usize) -> bool {
        self.codes[index] & SYMMETRIC != 0
    }

    pub(super) fn get(&self, index: usize) -> Configuration {
        let mut code = self.codes[index] & !SYMMETRIC;
        let points = self.binomials.iter().rev().map(|row| {
            let cell = row.partition_point(|&binomial| binomial <= code) - 1;
            code -= row[cell];
            self.point(cell)
        });
        Configuration::new(points).expect("a code names distinct cells")
    }
}
