use crate::{Activity, Scheduler};

/// Names the robots of a list in order, then ends the run. It also ends at a robot that does not
/// exist.
///
/// ```
/// use apf_scheduler::{Activity, Scheduler, Scripted};
///
/// let mut script = Scripted::new([1]);
/// assert_eq!(script.next(&[Activity::Idle; 2]), Some(1));
/// assert_eq!(script.next(&[Activity::Idle; 2]), None);
/// ```
#[derive(Clone, Debug)]
pub struct Scripted(std::vec::IntoIter<usize>);

impl Scripted {
    /// The scheduler that follows `script`.
    pub fn new(script: impl IntoIterator<Item = usize>) -> Self {
        Self(Vec::from_iter(script).into_iter())
    }
}

impl Scheduler for Scripted {
    fn name(&self) -> &str {
        "scripted"
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        self.0.next().filter(|&robot| robot < robots.len())
    }
}
