//! Two robots with no common axes try to meet on one point, with less and more equipment.
//!
//!     cargo run -p apf-check --example gathering
//!
//! Walking toward each other is enough only if they take turns: neighbours that step together just
//! change places. A coin breaks that tie in rounds. Under ASYNC the adversary sees one robot's toss
//! and has the other toss until it matches, so the robots also need a light to commit to a toss.

use apf_check::{Checker, Instances, Starts, Time};
use apf_robot::{Act, Choice, Direction, Goal, Model, Point, Profile, Protocol, Stacking, View};

/// Steps toward the other robot.
pub(crate) struct Eager;

/// Tosses a coin for whether to step toward it.
pub(crate) struct Hesitant;

/// Tosses until one shows heads and the other tails. Then heads walks, and tails waits.
pub(crate) struct Polite;

impl Protocol for Eager {
    fn profile(&self) -> Profile {
        gathering("eager", Model::default())
    }

    fn act(&self, view: &View) -> Choice {
        toward_the_other(view).into()
    }
}

impl Protocol for Hesitant {
    fn profile(&self) -> Profile {
        gathering("hesitant", Model::default().with_coins())
    }

    fn act(&self, view: &View) -> Choice {
        [toward_the_other(view), None].into_iter().collect()
    }
}

const OFF: u8 = 0;
const HEADS: u8 = 1;
const TAILS: u8 = 2;
const AGAIN: u8 = 3;

impl Protocol for Polite {
    fn profile(&self) -> Profile {
        let lights = ["off", "heads", "tails", "again"];
        gathering("polite", Model::default().with_coins().with_lights(lights))
    }

    fn act(&self, view: &View) -> Choice {
        let show = |colour| Act::new(None, colour);
        let Some((_, theirs)) = view.others().find(|&(at, _)| at != view.me()) else {
            return Choice::REST;
        };
        match (view.light(), theirs) {
            (OFF, OFF | HEADS | TAILS) => [show(HEADS), show(TAILS)].into_iter().collect(),
            (HEADS, TAILS) => toward_the_other(view).into(),
            (HEADS, HEADS) | (TAILS, TAILS) | (HEADS | TAILS, AGAIN) => show(AGAIN).into(),
            (AGAIN, AGAIN | OFF) => show(OFF).into(),
            _ => Choice::REST,
        }
    }
}

fn gathering(name: &str, model: Model) -> Profile {
    Profile::new(name).with_model(model.with_stacking(Stacking::One)).with_goal(Goal::Gathering)
}

fn toward_the_other(view: &View) -> Option<Direction> {
    let (other, _) = view.others().next()?;
    let nearer = |way: &Direction| way.offset().distance(other) < Point::ORIGIN.distance(other);
    Direction::ALL.into_iter().find(nearer)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut checker = Checker::new(Instances::sweep(2, 4, Starts::All)?);
    let algorithms: [&(dyn Protocol + Sync); 3] = [&Eager, &Hesitant, &Polite];
    for algorithm in algorithms {
        for &scheduler in Time::ALL {
            checker.scheduler = scheduler;
            let report = checker.run(|_| algorithm as &dyn Protocol);
            let answer = report.violation.map_or(report.verdict.to_string(), |found| found.kind);
            println!("{:10}{scheduler:12}{answer}", report.algorithm);
        }
    }
    Ok(())
}
