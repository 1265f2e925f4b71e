//! The events of a run, while they are few enough to keep.

use apf_runner::Event;

/// Past this many events, the log leaves out the Looks after which a robot stays.
const MAX_EVENTS_WITH_STAYS: usize = 1_000_000;
/// Past this many other events there is no log, only frames.
pub(crate) const MAX_EVENTS: usize = 3_400_000;

/// Every change, and every Look that led to one.
#[derive(Debug)]
pub(crate) struct Log {
    pub(crate) events: Vec<Event>,
    /// Whether the other Looks are there too.
    pub(crate) has_stays: bool,
    /// Each step whose move is the first of an epoch, and that epoch.
    pub(crate) epochs: Vec<(u32, u32)>,
}

impl Log {
    pub(crate) fn new() -> Self {
        Self { events: Vec::new(), has_stays: true, epochs: Vec::new() }
    }

    /// Returns whether the log is still within its limit.
    #[inline]
    pub(crate) fn push(&mut self, event: Event) -> bool {
        if self.has_stays && self.events.len() == MAX_EVENTS_WITH_STAYS {
            self.has_stays = false;
            self.events.retain(|&event| !is_stay(event));
        }
        if self.has_stays || !is_stay(event) {
            self.events.push(event);
        }
        self.events.len() <= MAX_EVENTS
    }

    /// The move of `step` was made in `epoch`.
    pub(crate) fn date(&mut self, step: u64, epoch: u64) {
        let [step, epoch] = [step, epoch].map(|number| number.try_into().unwrap_or(u32::MAX));
        if self.epochs.last().is_none_or(|last| last.1 != epoch) {
            self.epochs.push((step, epoch));
        }
    }
}

/// Whether it is a Look that leaves nothing to do.
#[inline]
pub(crate) fn is_stay(event: Event) -> bool {
    matches!(
        event,
        Event::Look { step: None, .. }
            | Event::Wait { .. }
            | Event::Choose { step: None, colour: None, .. }
    )
}
