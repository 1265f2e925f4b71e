//! Three opaque robots get a clear view of each other: one that stands between two steps aside.
//!
//!     cargo run -p apf-check --example step_aside
//!
//! With four robots the rule is not enough, and the checker counts the starts from which it fails.

use apf_check::{Checker, Instances, Starts};
use apf_robot::{Choice, Direction, Goal, Model, Point, Profile, Protocol, View};

pub(crate) struct StepAside;

impl Protocol for StepAside {
    fn profile(&self) -> Profile {
        let model = Model::default().with_opacity();
        Profile::new("step-aside").with_model(model).with_goal(Goal::MutualVisibility)
    }

    fn act(&self, view: &View) -> Choice {
        let others = || view.others().map(|(at, _)| at);
        // Of robots on one ray only the first is seen, so two in line are on either side.
        let hidden = others().find(|&a| others().any(|b| a != b && in_line(a, b)));
        let is_free = |way: &Direction| !view.is_occupied(way.offset());
        let aside =
            |a| Direction::ALL.into_iter().filter(is_free).find(|way| !in_line(a, way.offset()));
        hidden.and_then(aside).into()
    }
}

/// Whether two points are on one line through the robot that sees them.
fn in_line(a: Point, b: Point) -> bool {
    a.x * b.y == a.y * b.x
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for robots in [3, 4] {
        let mut checker = Checker::new(Instances::sweep(robots, 4, Starts::All)?);
        checker.keep_going = true;
        let report = checker.run(|_| StepAside);
        println!("{robots} robots, {} starts: {}", report.starts, report.verdict);
        for (kind, starts) in report.failures.iter().flatten() {
            println!("{kind} from {starts} of them, such as\n{}", report.smallest[kind].start);
        }
    }
    Ok(())
}
