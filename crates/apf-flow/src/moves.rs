use std::iter::FusedIterator;

use apf_grid::Point;

use crate::Flow;

/// A whole plan, one (from, to) at a time. Made by [`Flow::into_moves`].
#[derive(Clone, Debug)]
pub struct Moves {
    flow: Flow,
    /// Includes every robot that can step.
    candidates: Vec<Point>,
}

impl Flow {
    /// All the moves left, as (from, to), in an order in which each ends on an empty point.
    ///
    /// After one pass over the grid, a move takes amortised O(1).
    pub fn into_moves(self) -> Moves {
        Moves { candidates: self.robots(), flow: self }
    }
}

impl Iterator for Moves {
    type Item = (Point, Point);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let from = self.candidates.pop()?;
            let Some(direction) = self.flow.step(from) else { continue };
            // A move can free only the robot that makes it and the one that waits for its place.
            // A robot that could step already is listed already.
            let to = from.step(direction);
            let follower = self.flow.entry(from).filter(|&entry| self.flow.step(entry).is_none());
            self.flow.advance(from, direction);
            self.candidates.extend(follower.filter(|&entry| self.flow.step(entry).is_some()));
            self.candidates.push(to);
            return Some((from, to));
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = usize::try_from(self.flow.length()).ok();
        (length.unwrap_or(usize::MAX), length)
    }
}

impl FusedIterator for Moves {}
