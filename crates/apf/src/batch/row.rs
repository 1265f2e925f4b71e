//! One run of a batch, and its row.

use std::ops::ControlFlow;
use std::path::Path;

use apf_runner::{Builtin, Outcome, Scenario, Simulation, Strategy, Summary, side_for_density};

use crate::failure::{Exit, Failure, Result};
use crate::interrupt;
use crate::output::shell_word;
use crate::patterns::Pattern;

#[rustfmt::skip]
pub(super) const COLUMNS: [&str; 23] = [
    "pattern", "robots", "density", "side", "algorithm", "scheduler", "seed", "outcome",
    "moves", "phase1", "phase2", "phase3", "phase4", "phase5", "phase6", "phase7",
    "looks", "epochs", "space_width", "space_height", "least_moves", "note", "command",
];

#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) name: &'a Path,
    pub(super) pattern: &'a Pattern,
    pub(super) robots: usize,
    pub(super) density: f64,
    pub(super) algorithm: Builtin,
    pub(super) scheduler: Strategy,
    pub(super) seed: u64,
    pub(super) max_moves: u64,
    pub(super) yardstick: bool,
}

pub(super) struct Row {
    pub(super) cells: Vec<String>,
    pub(super) exit: Exit,
}

impl Job<'_> {
    /// `None` if Ctrl-C cut the run short.
    pub(super) fn run(&self) -> Option<Row> {
        let mut cells = vec![
            as_text(&self.name.to_string_lossy()),
            self.robots.to_string(),
            self.density.to_string(),
            self.side().to_string(),
            self.algorithm.to_string(),
            self.scheduler.to_string(),
            self.seed.to_string(),
        ];
        let (exit, note) = match self.simulate() {
            Ok(summary) if summary.outcome == Outcome::Interrupted => return None,
            Ok(summary) => (Exit::from(&summary.outcome), self.measure(&summary, &mut cells)),
            Err(failure) => {
                cells.push("error".into());
                (Exit::BadInput, failure.to_string())
            }
        };
        cells.resize(COLUMNS.len() - 2, String::new());
        cells.extend([note, self.command()]);
        Some(Row { cells, exit })
    }

    fn side(&self) -> u32 {
        side_for_density(self.robots, self.density)
    }

    fn simulate(&self) -> Result<Summary> {
        let mut scenario =
            Scenario::new(self.pattern.points(self.robots, self.side(), self.seed)?);
        (scenario.algorithm, scenario.scheduler) = (self.algorithm, self.scheduler);
        (scenario.seed, scenario.side) = (self.seed, Some(self.side()));
        let simulation = Simulation::new(&scenario).map_err(Failure::new)?;
        Ok(simulation.max_moves(self.max_moves).observe(|_| {
            if interrupt::requested() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }))
    }

    /// Adds the cells from `outcome` to `least_moves`, and returns the note.
    fn measure(&self, summary: &Summary, cells: &mut Vec<String>) -> String {
        cells.extend([summary.outcome.name().into(), summary.moves.to_string()]);
        let rest = [summary.looks, summary.epochs, summary.space.width(), summary.space.height()];
        cells.extend(summary.moves_by_phase.iter().chain(&rest).map(u64::to_string));
        if summary.outcome != Outcome::Formed {
            return summary.outcome.to_string();
        }
        match self.yardstick.then(|| summary.least_moves()).transpose() {
            Ok(least) => cells.extend(least.map(|least| least.to_string())),
            Err(error) => return format!("no yardstick: {error}"),
        }
        String::new()
    }

    fn command(&self) -> String {
        let Self { robots, algorithm, scheduler, seed, max_moves, .. } = self;
        let mut command = format!(
            "apf run --pattern={} --robots {robots} --side {} --algorithm {algorithm} \
             --scheduler {scheduler} --seed {seed}",
            shell_word(&self.name.to_string_lossy()),
            self.side(),
        );
        if *max_moves != Simulation::DEFAULT_MAX_MOVES {
            command += &format!(" --max-moves {max_moves}");
        }
        command
    }
}

/// Keeps a spreadsheet from reading a user's text as a formula.
fn as_text(text: &str) -> String {
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if formula { "'" } else { "" })
}
