//! Checks an algorithm of your own, and saves the run that breaks it.
//!
//!     cargo run -p apf-check --example counterexample

use apf_check::{Checker, Instances};
use apf_grid::Direction;
use apf_phases::PhaseMachine;
use apf_robot::{Algorithm, Decision, View};

/// The paper's algorithm without C8: the tail never turns down to avoid a mirror.
struct WithoutC8(PhaseMachine);

impl Algorithm for WithoutC8 {
    fn name(&self) -> &str {
        "without-c8"
    }

    fn decide(&self, view: &View) -> Decision {
        let turned_down = matches!(self.0.analyse(view.robots()).case(), Some("2" | "1D"));
        let step = self.0.decide(view).direction();
        if turned_down { step.map(Direction::opposite) } else { step }.into()
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let checker = Checker::new(Instances::in_box(4, 4)?);
    let report = checker.run(|pattern| WithoutC8(PhaseMachine::paper(pattern)));
    println!("{}", report.verdict);
    if let Some(found) = report.violation {
        println!("{}\n\nfrom\n{}\nto\n{}", found.description, found.start, found.pattern);
        std::fs::write("counterexample.ron", found.trace)?;
        println!("replay it with: apf replay counterexample.ron");
    }
    Ok(())
}
