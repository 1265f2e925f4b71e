//! The animation that opens the README, and the strips in the manual.

use std::fs;
use std::ops::ControlFlow;

use apf_render::{Recorder, Recording};
use apf_runner::{Replay, Scenario, Shape, Simulation};

use crate::{Files, Result};

/// From this scatter `paper` passes through all seven phases.
const SEED: u64 = 67;

pub(crate) fn generate() -> Result<Files> {
    let heart = apf_formats::parse(&fs::read("fixtures/patterns/heart.txt")?, None)?;
    let mut by_paper = Scenario::new(heart.clone());
    by_paper.seed = SEED;
    // A row of an even number has no robot on its mirror, so only the coins can break it.
    let mut by_lottery = Scenario::new(heart.clone());
    by_lottery.start = Some(Shape::Line.build(heart.len(), 0, 0)?);
    by_lottery.set_algorithm("lottery");
    let collision = replayed("crates/apf-render/tests/traces/collision.ron")?;
    Ok(Files::from([
        ("docs/animation.gif".into(), Some(simulated(&by_lottery)?.upright().gif()?)),
        ("docs/strip.svg".into(), Some(simulated(&by_paper)?.strip().svg().into())),
        ("docs/story.svg".into(), Some(collision.strip().svg().into())),
    ]))
}

fn simulated(scenario: &Scenario) -> Result<Recording> {
    let simulation = Simulation::new(scenario)?;
    let mut recorder = Recorder::new(simulation.header());
    let summary = simulation.observe(|events| {
        recorder.record(events);
        ControlFlow::Continue(())
    });
    Ok(recorder.finish(&summary.outcome))
}

fn replayed(path: &str) -> Result<Recording> {
    let trace = fs::read(path)?;
    let replay = Replay::open(&trace[..])?;
    let mut recorder = Recorder::new(replay.header());
    let summary = replay.observe(|events| {
        recorder.record(events);
        ControlFlow::Continue(())
    })?;
    Ok(recorder.finish(&summary.outcome))
}
