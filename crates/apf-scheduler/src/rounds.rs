use crate::{Activity, Dice, Scheduler};

/// Who takes part in a round.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turnout {
    All,
    /// Each robot with probability one half.
    Half,
    One,
}

/// FSYNC, SSYNC and the sequential scheduler. In a round the chosen robots all Look, and only then
/// all Move.
pub(crate) struct Rounds {
    turnout: Turnout,
    dice: Dice,
    /// The robots of this round whose cycle is not over. Each pass gives each one step.
    members: Vec<usize>,
    served: usize,
}

impl Rounds {
    pub(crate) fn new(turnout: Turnout, dice: Dice) -> Self {
        Self { turnout, dice, members: Vec::new(), served: 0 }
    }

    #[inline(never)]
    fn start_pass(&mut self, robots: &[Activity]) {
        self.served = 0;
        self.members.retain(|&robot| robots.get(robot).is_some_and(|&a| a != Activity::Idle));
        while self.members.is_empty() && !robots.is_empty() {
            match self.turnout {
                Turnout::All => self.members.extend(0..robots.len()),
                Turnout::One => self.members.extend(self.dice.index(robots.len())),
                Turnout::Half => self.choose_half(robots.len()),
            }
        }
    }

    fn choose_half(&mut self, robots: usize) {
        for first in (0..robots).step_by(64) {
            let mut chosen = self.dice.word() >> (first + 64).saturating_sub(robots);
            while chosen != 0 {
                self.members.push(first + chosen.trailing_zeros() as usize);
                chosen &= chosen - 1;
            }
        }
    }
}

impl Scheduler for Rounds {
    fn name(&self) -> &str {
        ["fsync", "ssync", "sequential"][self.turnout as usize]
    }

    fn has_rounds(&self) -> bool {
        // A round of one robot is a plain sequence of events.
        self.turnout != Turnout::One
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        if self.served >= self.members.len() {
            self.start_pass(robots);
        }
        self.served += 1;
        self.members.get(self.served - 1).copied()
    }
}
