use std::collections::VecDeque;

use crate::{Activity, Dice, Scheduler};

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
    /// An idle robot is in one of these two. In a large swarm some are drawn ahead of their Look,
    /// and the schedule that a seed gives depends on that.
    idle: Vec<usize>,
    drawn: VecDeque<usize>,
    /// Robots with the step after which their move is due, oldest first.
    held: VecDeque<(usize, u64)>,
}

impl Stale {
    /// The bound that [`Strategy::Stale`](crate::Strategy::Stale) uses.
    pub const DEFAULT_FAIRNESS: u32 = 4;

    /// The largest bound. A move costs this many Looks of each robot, so a run would barely advance
    /// under a larger one.
    pub const MAX_FAIRNESS: u32 = 10_000;

    /// The adversary with this fairness bound, in steps for each robot, up to
    /// [`MAX_FAIRNESS`](Self::MAX_FAIRNESS).
    pub fn new(seed: u64, fairness: u32) -> Self {
        let fairness = fairness.min(Self::MAX_FAIRNESS);
        let (dice, drawn, held) = (Dice::new(seed, 0), VecDeque::new(), VecDeque::new());
        Self { dice, fairness, now: 0, last: None, idle: Vec::new(), drawn, held }
    }
}

impl Scheduler for Stale {
    fn name(&self) -> &str {
        "stale"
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
        self.last = if due || self.idle.len() + self.drawn.len() == 0 {
            self.held.pop_front().map(|(robot, _)| robot)
        } else {
            while self.drawn.len() <= robots.len() / 256
                && let Some(index) = self.dice.index(self.idle.len())
            {
                self.drawn.push_back(self.idle.swap_remove(index));
            }
            self.drawn.pop_front()
        };
        self.last
    }
}
