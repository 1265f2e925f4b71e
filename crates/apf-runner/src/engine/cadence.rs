//! Whether the events of a trace are a schedule of the kind that its header names.

use apf_scheduler::Strategy;

use crate::{Event, Header};

pub(super) struct Cadence {
    /// `None` if any order of events will do, or once one has not.
    strategy: Option<Strategy>,
    broken: bool,
    /// How many Lights and Moves have been decided on and not made.
    owed: usize,
    /// Whether a robot has acted in a round that is not over.
    acting: bool,
    /// Under FSYNC, who has Looked in this round.
    looked: Vec<bool>,
    looks: usize,
}

impl Cadence {
    pub(super) fn new(header: &Header) -> Self {
        let strategy = header.scheduler.parse().ok();
        let strategy = strategy.filter(|named| !matches!(named, Strategy::Async | Strategy::Stale));
        let robots = if strategy.is_some() { header.start.len() } else { 0 };
        let looked = vec![false; robots];
        Self { strategy, broken: false, owed: 0, acting: false, looked, looks: 0 }
    }

    pub(super) fn fits(&self) -> bool {
        !self.broken
    }

    /// Takes an event that the validator has passed.
    pub(super) fn see(&mut self, event: Event) {
        let (Some(strategy), Some(robot)) = (self.strategy, event.robot()) else { return };
        let fits = match event {
            Event::Look { step, .. } => self.look(strategy, robot, step.is_some().into()),
            Event::Choose { step, colour, .. } => {
                self.look(strategy, robot, u8::from(step.is_some()) + u8::from(colour.is_some()))
            }
            Event::Wait { .. } => false,
            _ => {
                let done = !matches!(event, Event::Depart { .. });
                self.owed -= usize::from(done);
                self.acting = self.owed > 0;
                strategy != Strategy::Fsync || self.looks.is_multiple_of(self.looked.len())
            }
        };
        if !fits {
            (self.strategy, self.broken) = (None, true);
        }
    }

    fn look(&mut self, strategy: Strategy, robot: usize, owes: u8) -> bool {
        let turn = self.looks % self.looked.len();
        let fits = match strategy {
            Strategy::Fsync => {
                if turn == 0 {
                    self.looked.fill(false);
                }
                !std::mem::replace(&mut self.looked[robot], true) && (turn > 0 || self.owed == 0)
            }
            Strategy::Ssync => !self.acting,
            Strategy::RoundRobin => self.owed == 0 && robot == turn,
            _ => self.owed == 0,
        };
        self.looks += 1;
        self.owed += usize::from(owes);
        fits
    }
}
