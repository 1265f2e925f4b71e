use crate::{Activity, Dice, Scheduler};

/// ASYNC by chance: each step goes to a uniformly random robot.
pub(crate) struct Interleaved(pub(crate) Dice);

impl Scheduler for Interleaved {
    fn name(&self) -> &str {
        "async"
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        self.0.index(robots.len())
    }
}
