use apf_render::Recorder;
use apf_runner::{Choice, Event, Point, Summary};

use crate::fault::Fault;

/// Follows the events of a game. A fault ends the game.
pub(crate) trait Witness {
    fn see(&mut self, events: &[Event]) -> Result<(), Fault>;
}

pub(crate) struct Ending {
    pub(crate) summary: Summary,
    /// If the last step was by hand, where its robot stood before it, and what a Look would have
    /// given then.
    pub(crate) fresh_look: Option<(Point, Choice)>,
}

impl Witness for () {
    fn see(&mut self, _: &[Event]) -> Result<(), Fault> {
        Ok(())
    }
}

impl Witness for Recorder {
    fn see(&mut self, events: &[Event]) -> Result<(), Fault> {
        self.record(events);
        Ok(())
    }
}

impl<A: Witness, B: Witness> Witness for (A, B) {
    fn see(&mut self, events: &[Event]) -> Result<(), Fault> {
        self.0.see(events).and(self.1.see(events))
    }
}
