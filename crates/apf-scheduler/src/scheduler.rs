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
