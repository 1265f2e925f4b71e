//! Whole runs: their counts, their snapshots, their traces and their validation.

mod cases;
mod direct;
mod models;
mod paper_model;
mod properties;
mod ron_syntax;
mod rounds;
mod rule;
mod snapshots;
mod traces;
mod validator;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use apf_runner::{Scenario, Simulation, Summary, TraceWriter};
use proptest::test_runner::{Config, RngSeed};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

fn read(name: &str) -> String {
    std::fs::read_to_string(fixture(name)).unwrap()
}

fn scenario(start: &str, pattern: &str) -> Scenario {
    let mut scenario = Scenario::new(pattern.parse().unwrap());
    scenario.start = Some(start.parse().unwrap());
    scenario
}

fn run(scenario: &Scenario) -> Summary {
    Simulation::new(scenario).unwrap().run()
}

fn traced(simulation: Simulation) -> (Summary, String) {
    let mut writer = TraceWriter::new(Vec::new(), simulation.header()).unwrap();
    let summary = simulation.observe(|events| {
        writer.write(events).unwrap();
        ControlFlow::Continue(())
    });
    let trace = writer.finish(&summary.outcome).unwrap();
    (summary, String::from_utf8(trace).unwrap())
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
