//! What can be said of a drawing before any robot moves.

use apf_render::viewer;
use apf_runner::{Catalogue, Direction, Goal, Point, Symmetry};
use apf_symmetry::symmetries;
use serde_json::{Value, json};

use crate::fault::Fault;
use crate::setup::{self, Setup, refusal};

pub(super) fn judge(setup: &Setup, catalogue: &Catalogue) -> Result<Value, Fault> {
    let describe = |what, points: &[Point]| match setup::points(what, points) {
        Ok(points) => symmetries(&points).iter().map(symmetry).collect(),
        Err(_) => Vec::new(),
    };
    let verdict = verdict(setup, catalogue).unwrap_or_else(
        |fault| json!({ "kind": "unfit", "heading": "Not ready", "sentence": fault.message }),
    );
    Ok(json!({
        "start": describe("start", &setup.start),
        "pattern": describe("pattern", &setup.pattern),
        "verdict": verdict,
    }))
}

fn symmetry(symmetry: &Symmetry) -> Value {
    let turn = symmetry.isometry().orientation;
    // A vector and its image add up to one along the mirror, unless they cancel.
    let along = |way: Direction| way.offset() + turn.turn(way).offset();
    let axis =
        [Direction::Right, Direction::Up].map(along).into_iter().find(|&a| a != Point::ORIGIN);
    json!({
        "words": symmetry.to_string(),
        "centre": symmetry.centre(),
        "axis": axis.filter(|_| turn.is_mirrored()),
    })
}

fn verdict(setup: &Setup, catalogue: &Catalogue) -> Result<Value, Fault> {
    let say = |kind, heading, sentence: String| json!({ "kind": kind, "heading": heading, "sentence": sentence });
    let (goal, name) = (setup.goal(catalogue)?, &setup.algorithm);
    let (robots, points) = (setup.start.len(), setup.pattern.len());
    if goal == Goal::Pattern && robots != points && robots.min(points) > 0 {
        let sentence = format!(
            "Each robot needs exactly one point. The start has {robots}, and the pattern {points}."
        );
        return Ok(say("unequal", "The counts differ", sentence));
    }
    let strict = Setup { anyway: false, ..setup.clone() };
    let Some((symmetry, is_impossible)) = refusal(&strict.simulation(catalogue)?) else {
        return Ok(if goal.holds(&setup.start, &setup.pattern) {
            say("formed", "There already", "The start meets the goal as it is.".into())
        } else if catalogue.get(name)?.is_built_in() {
            say("ready", "Ready", format!("The algorithm `{name}` takes this start."))
        } else {
            say("ready", "Ready", format!("The algorithm `{name}` will try this start."))
        });
    };
    let (heading, reason) = if is_impossible {
        ("Impossible", viewer::impossibility(symmetry))
    } else {
        ("Refused", format!("The algorithm `{name}` does not take it, though another may."))
    };
    let mut verdict = say("refused", heading, format!("The start has {symmetry}. {reason}"));
    let other = catalogue.alternative(&setup.scenario(catalogue)?);
    verdict["instead"] = other.map(|other| &*other.profile().name).into();
    Ok(verdict)
}
