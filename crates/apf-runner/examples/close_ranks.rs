//! An algorithm of your own, run under every scheduler.
//!
//!     cargo run -p apf-runner --example close_ranks

use apf_runner::{Algorithm, Decision, Direction, Scenario, Simulation, Strategy, View};

/// Robots on one grid line close the gaps: each steps toward the side where most of the others are.
/// This works for an odd number, as the middle robot then stays.
struct CloseRanks;

impl Algorithm for CloseRanks {
    fn name(&self) -> &str {
        "close-ranks"
    }

    fn decide(&self, view: &View) -> Decision {
        // The robot stands at (0, 0), and does not know which way its axes point.
        let robots_toward = |direction: Direction| {
            let way = direction.offset();
            view.robots().iter().filter(|robot| robot.x * way.x + robot.y * way.y > 0).count()
        };
        let crowd =
            Direction::ALL.into_iter().find(|&d| robots_toward(d) > robots_toward(d.opposite()));
        crowd.filter(|&direction| !view.is_occupied(view.me().step(direction))).into()
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut scenario = Scenario::new("0,0 1,0 2,0 3,0 4,0".parse()?);
    scenario.start = Some("0,0 0,3 0,7 0,8 0,15".parse()?);
    for &scheduler in Strategy::ALL {
        scenario.scheduler = scheduler;
        let summary = Simulation::with_algorithm(&scenario, CloseRanks)?.run();
        let (outcome, moves, epochs) = (summary.outcome, summary.moves, summary.epochs);
        println!("{scheduler:<12} {outcome} in {moves} moves and {epochs} epochs");
    }
    Ok(())
}
