use crate::{Activity, Dice, Scheduler, Strategy};

/// FSYNC and SSYNC. In a round the chosen robots all Look, and only then all Move.
pub(crate) struct Rounds {
    /// Chooses each robot with probability one half. Without dice, all are chosen.
    dice: Option<Dice>,
    /// The robots of this round whose cycle is not over. Each pass gives each one step.
    members: Vec<usize>,
    served: usize,
}

impl Rounds {
    pub(crate) fn new(dice: Option<Dice>) -> Self {
        Self { dice, members: Vec::new(), served: 0 }
    }

    #[inline(never)]
    fn start_pass(&mut self, robots: &[Activity]) {
        self.served = 0;
        self.members.retain(|&robot| robots.get(robot).is_some_and(|&a| a != Activity::Idle));
        while self.members.is_empty() && !robots.is_empty() {
            let Some(dice) = &mut self.dice else { return self.members.extend(0..robots.len()) };
            for first in (0..robots.len()).step_by(64) {
                let mut chosen = dice.word() >> (first + 64).saturating_sub(robots.len());
                while chosen != 0 {
                    self.members.push(first + chosen.trailing_zeros() as usize);
                    chosen &= chosen - 1;
                }
            }
        }
    }
}

impl Scheduler for Rounds {
    fn name(&self) -> &str {
        if self.dice.is_some() { Strategy::Ssync } else { Strategy::Fsync }.name()
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        if self.served >= self.members.len() {
            self.start_pass(robots);
        }
        self.served += 1;
        self.members.get(self.served - 1).copied()
    }
}
