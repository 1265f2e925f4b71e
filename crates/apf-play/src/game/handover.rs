use apf_runner::{Activity, Scheduler, Strategy};

/// A scheduler that takes over in the middle of a run. Unless it is asynchronous, it expects every
/// robot to be idle, so what was decided before is carried out first.
pub(super) struct Handover {
    scheduler: Box<dyn Scheduler>,
    clearing: bool,
}

impl Handover {
    pub(super) fn new(strategy: Strategy, scheduler: Box<dyn Scheduler>) -> Self {
        Self { scheduler, clearing: !is_asynchronous(strategy) }
    }
}

pub(super) fn is_asynchronous(strategy: Strategy) -> bool {
    matches!(strategy, Strategy::Async | Strategy::Stale)
}

impl Scheduler for Handover {
    fn name(&self) -> &str {
        self.scheduler.name()
    }

    fn next(&mut self, robots: &[Activity]) -> Option<usize> {
        if self.clearing {
            match robots.iter().position(|&activity| activity != Activity::Idle) {
                None => self.clearing = false,
                busy => return busy,
            }
        }
        self.scheduler.next(robots)
    }
}
