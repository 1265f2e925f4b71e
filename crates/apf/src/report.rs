//! The summary of a run or a replay, as text or JSON.

use std::fmt::Write;

use apf_phases::Phase;
use apf_runner::{Header, Outcome, Point, Rect, Summary, sketch};

use crate::failure::{Exit, Result};
use crate::output::{note, print, print_json, printable};
use crate::symmetry::{SymmetryJson, lesson};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(skip)]
pub(crate) struct Arguments {
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
    /// Also give the fewest moves in which a central planner could reach the same end
    #[arg(long)]
    yardstick: bool,
}

pub(crate) fn show(arguments: &Arguments, header: &Header, summary: &Summary) -> Result<Exit> {
    let yardstick = (arguments.yardstick && summary.outcome == Outcome::Formed)
        .then(|| summary.least_moves())
        .and_then(|least| least.map_err(|error| note(format_args!("no yardstick: {error}"))).ok());
    let lesson = lesson(&summary.outcome, &summary.start);
    if arguments.json {
        print_json(&Json::new(header, summary, yardstick))?;
        if summary.outcome != Outcome::Formed {
            note(format!("{}\n{lesson}", summary.outcome).trim_end());
        }
    } else if lesson.is_empty() {
        print(text(header, summary, yardstick))?;
    } else {
        print(format!("{}\n{lesson}", summary.outcome))?;
    }
    Ok(Exit::from(&summary.outcome))
}

fn text(header: &Header, summary: &Summary, yardstick: Option<u64>) -> String {
    let mut text = String::new();
    if !header.name().is_empty() {
        text = printable(header.name()) + "\n";
    }
    let [algorithm, scheduler] = [header.algorithm(), header.scheduler()].map(printable);
    let (robots, seed) = (count(summary.start.len() as u64, "robot"), header.seed());
    let _ = writeln!(text, "{robots}, algorithm {algorithm}, scheduler {scheduler}, seed {seed}");
    let _ = writeln!(text, "\nstart\n{}", grid(&summary.start, header, header.builtin().is_some()));
    for stage in &summary.stages {
        let known = Phase::ALL.get(usize::from(stage.phase)).filter(|_| header.builtin().is_some());
        let (moves, unit) =
            (grouped(stage.moves), if stage.moves == 1 { "move " } else { "moves" });
        let sentence = known.map_or("", |phase| phase.sentence());
        let _ = writeln!(text, "phase {} {moves:>10} {unit}  {sentence}", stage.phase);
    }
    if !summary.stages.is_empty() {
        text.push('\n');
    }
    let _ = writeln!(text, "{}\n{}", summary.outcome, grid(&summary.end, header, false));
    let (moves, epochs) = (count(summary.moves, "move"), count(summary.epochs, "epoch"));
    let (width, height) = (summary.space.width(), summary.space.height());
    let _ = writeln!(text, "{moves}, {epochs}, space {width} x {height}");
    if let Some(least) = yardstick {
        let _ = writeln!(text, "a central planner would need {}", count(least, "move"));
    }
    text
}

fn grid(robots: &[Point], header: &Header, roles: bool) -> String {
    let around = Rect::enclosing(robots).unwrap_or(Rect::at(Point::ORIGIN));
    let rect = header
        .finite_grid()
        .map_or(around, |grid| around.including(grid.min()).including(grid.max()));
    indent(&sketch(robots, rect, roles))
}

pub(crate) fn indent(text: &str) -> String {
    text.lines().flat_map(|line| ["  ", line, "\n"]).collect()
}

/// "1 move", "12,345 moves".
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

#[derive(serde::Serialize)]
struct Json<'a> {
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    symmetry: Option<SymmetryJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    violation: Option<ViolationJson>,
    algorithm: &'a str,
    scheduler: &'a str,
    seed: u64,
    robots: usize,
    moves: u64,
    moves_by_phase: &'a [u64],
    phases: Vec<u8>,
    looks: u64,
    epochs: u64,
    space: (u64, u64),
    #[serde(skip_serializing_if = "Option::is_none")]
    least_moves: Option<u64>,
    start: &'a [Point],
    r#final: &'a [Point],
}

#[derive(serde::Serialize)]
struct ViolationJson {
    kind: &'static str,
    description: String,
}

impl From<&apf_runner::Violation> for ViolationJson {
    fn from(violation: &apf_runner::Violation) -> Self {
        Self { kind: violation.name(), description: violation.to_string() }
    }
}

impl<'a> Json<'a> {
    fn new(header: &'a Header, summary: &'a Summary, least_moves: Option<u64>) -> Self {
        let (symmetry, violation) = match &summary.outcome {
            Outcome::Impossible(found) | Outcome::Unsupported(found) => (Some(found.into()), None),
            Outcome::Violated(found) => (None, Some(found.into())),
            _ => (None, None),
        };
        Self {
            outcome: summary.outcome.name(),
            symmetry,
            violation,
            algorithm: header.algorithm(),
            scheduler: header.scheduler(),
            seed: header.seed(),
            robots: summary.start.len(),
            moves: summary.moves,
            moves_by_phase: &summary.moves_by_phase,
            phases: summary.stages.iter().map(|stage| stage.phase).collect(),
            looks: summary.looks,
            epochs: summary.epochs,
            space: (summary.space.width(), summary.space.height()),
            least_moves,
            start: &summary.start,
            r#final: &summary.end,
        }
    }
}
