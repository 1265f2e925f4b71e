use std::collections::VecDeque;

use crate::{Activity, Dice, Scheduler, Strategy};

/// The adversary that makes every view as old as it may.
///
/// With k robots, a decided move is held for exactly `fairness` × k steps, during which random idle
/// robots Look and older moves fall due. It goes sooner only when no robot is idle.
#[derive(Clone, Debug)]
pub struct Stale {
    dice: Dice,
    fairness: u32,
    now: u64,
    last: Option<usize>,
    idle: Vec<usize>,
    /// Robots with the step after which their move is due, oldest first.
    held: VecDeque<(usize, u64)>,
}

impl Stale {
    /// The bound that [`Strategy::Stale`] uses.
    pub const DEFAULT_FAIRNESS: u32 = 4;

    /// The adversary with this fairness bound, in steps for each robot.
    pub fn new(seed: u64, fairness: u32) -> Self {
        let dice = Dice::new(seed, 0);
        Self { dice, fairness, now: 0, last: None, idle: Vec::new(), held: VecDeque::new() }
    }
}

impl Scheduler for Stale {
    fn name(&self) -> &str {
        Strategy::Stale.name()
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        let bound = u64::from(self.fairness) * robots.len() as u64;
        match self.last {
            None => self.idle.extend(0..robots.len()),
            Some(last) if *robots.get(last)? == Activity::Idle => self.idle.push(last),
            Some(last) => self.held.push_back((last, self.now + bound)),
        }
        self.now += 1;
        let due = self.held.front().is_some_and(|&(_, deadline)| deadline < self.now);
        self.last = if due || self.idle.is_empty() {
            self.held.pop_front().map(|(robot, _)| robot)
        } else {
            self.dice.index(self.idle.len()).map(|index| self.idle.swap_remove(index))
        };
        self.last
    }
}
