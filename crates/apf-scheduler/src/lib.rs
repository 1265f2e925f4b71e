//! Who acts next. A scheduler is the adversary of the Look-Compute-Move model.
//!
//! It only names a robot. What the robot does follows from its [`Activity`]: an idle robot Looks,
//! and one that has decided Moves.
//!
//! ```
//! use apf_scheduler::{Activity::{Decided, Idle}, Strategy};
//!
//! let mut scheduler = Strategy::Fsync.build(0);
//! assert_eq!(scheduler.next(&[Idle, Idle]), Some(0)); // robot 0 Looks, and decides to move
//! assert_eq!(scheduler.next(&[Decided, Idle]), Some(1)); // robot 1 Looks, and stays
//! assert_eq!(scheduler.next(&[Decided, Idle]), Some(0)); // only now does robot 0 Move
//! ```

mod dice;
mod interleaved;
mod round_robin;
mod rounds;
mod scripted;
mod stale;
mod strategy;

pub use dice::Dice;
pub use scripted::Scripted;
pub use stale::Stale;
pub use strategy::{Strategy, UnknownStrategy};

/// Chooses the robot that takes the next step. One scheduler serves one run.
pub trait Scheduler {
    /// A short name, for traces.
    fn name(&self) -> &str;

    /// An index into `robots`, or `None` to end the run. Between two calls only the activity of the
    /// robot last named changes. A fair scheduler names every robot again and again.
    fn next(&mut self, robots: &[Activity]) -> Option<usize>;

    /// Whether it works in rounds: some robots Look, and no robot Looks again until they have all
    /// finished. What they decide then happens at one instant.
    fn has_rounds(&self) -> bool {
        false
    }
}

macro_rules! forward {
    ($pointer:ty) => {
        impl<S: Scheduler + ?Sized> Scheduler for $pointer {
            fn name(&self) -> &str {
                (**self).name()
            }

            fn next(&mut self, robots: &[Activity]) -> Option<usize> {
                (**self).next(robots)
            }

            fn has_rounds(&self) -> bool {
                (**self).has_rounds()
            }
        }
    };
}

forward!(&mut S);
forward!(Box<S>);

/// Where a robot is in its cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// Its next step is a Look.
    Idle,
    /// It has decided on a move or a new colour, and not begun the move.
    Decided,
    /// It is on an edge. This occurs only when moves take time.
    Moving,
}
