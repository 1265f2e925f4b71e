use std::collections::VecDeque;

use crate::{Activity, Dice, Scheduler, Strategy};

/// ASYNC by chance: each step goes to a uniformly random robot.
pub(crate) struct Interleaved {
    dice: Dice,
    drawn_early: VecDeque<usize>,
}

impl Interleaved {
    pub(crate) fn new(dice: Dice) -> Self {
        Self { dice, drawn_early: VecDeque::new() }
    }
}

impl Scheduler for Interleaved {
    fn name(&self) -> &str {
        Strategy::Async.name()
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        self.drawn_early.pop_front().or_else(|| self.dice.index(robots.len()))
    }

    fn foresee(&mut self, robots: &[Activity], steps: usize, likely: &mut Vec<usize>) {
        let missing = self.drawn_early.len()..steps;
        self.drawn_early.extend(missing.filter_map(|_| self.dice.index(robots.len())));
        likely.extend(&self.drawn_early);
    }
}
