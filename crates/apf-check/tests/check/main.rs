//! The checker: what it verifies, what it catches, and how it compares with another.

mod direct;
mod faults;
mod peer;
mod sweeps;

use apf_check::{Checker, Instances};
use apf_grid::Point;
use apf_robot::{Algorithm, Decision, View};

fn pair(start: &str, pattern: &str) -> Checker {
    Checker::new(Instances::pair(start.parse().unwrap(), pattern.parse().unwrap()).unwrap())
}

fn sweep(robots: usize, side: u32) -> Checker {
    Checker::new(Instances::in_box(robots, side).unwrap())
}

/// An algorithm that is just a function of the view, with no cache.
#[derive(Clone, Copy)]
struct Rule<F>(F);

impl<F: Fn(&View) -> Decision> Algorithm for Rule<F> {
    fn name(&self) -> &str {
        "rule"
    }

    fn decide(&self, view: &View) -> Decision {
        self.0(view)
    }
}

/// The paper's algorithm with each Look computed from scratch.
fn uncached(pattern: &[Point]) -> impl Algorithm + Send + Sync + use<> {
    let machine = apf_phases::PhaseMachine::paper(pattern);
    Rule(move |view: &View| machine.decide(view))
}
