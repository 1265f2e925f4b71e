//! The animation that opens the README, and the strip of the same run in the manual.

use std::fs;
use std::ops::ControlFlow;

use apf_render::Recorder;
use apf_runner::{Scenario, Simulation};

use crate::{Files, Result};

/// The README's run: it passes through all seven phases, and ends with the heart upright.
const SEED: u64 = 67;

pub(crate) fn generate() -> Result<Files> {
    let pattern = apf_formats::parse(&fs::read("fixtures/patterns/heart.txt")?, None)?;
    let mut scenario = Scenario::new(pattern);
    scenario.seed = SEED;
    let simulation = Simulation::new(&scenario)?;
    let mut recorder = Recorder::new(simulation.header());
    let summary = simulation.observe(|events| {
        recorder.record(events);
        ControlFlow::Continue(())
    });
    let recording = recorder.finish(&summary.outcome);
    Ok(Files::from([
        ("docs/animation.gif".into(), Some(recording.gif()?)),
        ("docs/strip.svg".into(), Some(recording.strip().svg().into())),
    ]))
}
