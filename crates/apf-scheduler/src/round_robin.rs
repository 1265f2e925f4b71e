use crate::{Activity, Scheduler};

/// One robot at a time runs a whole cycle, in turn.
#[derive(Default)]
pub(crate) struct RoundRobin {
    last: Option<usize>,
}

impl Scheduler for RoundRobin {
    fn name(&self) -> &str {
        "round-robin"
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        self.last = match self.last {
            Some(last) if *robots.get(last)? != Activity::Idle => Some(last),
            Some(last) if last + 1 < robots.len() => Some(last + 1),
            _ => robots.first().map(|_| 0),
        };
        self.last
    }
}
