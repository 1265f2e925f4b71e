//! `apf inspect`: what the robots can work out from a configuration.

mod text;

use std::collections::BTreeMap;
use std::path::PathBuf;

use apf_grid::{Configuration, Direction, Point};
use apf_phases::Analysis;
use apf_runner::{Algorithm, Builtin, Judgement, Simulation, judge};
use apf_symmetry::{CanonicalForm, Frames, Symmetry, symmetries};

use crate::failure::{Exit, Failure, InFile, Result};
use crate::input::Content;
use crate::patterns::Pattern;
use crate::symmetry::SymmetryJson;
use crate::{input, one_of, output};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  apf inspect heart\n  apf inspect start.txt --pattern ring --json"
)]
pub(crate) struct Arguments {
    /// The robots: a file of points, `-`, a built-in picture, or a scenario with its pattern
    file: PathBuf,
    /// Also give C0 to C8, the phase and the next moves toward this pattern
    #[arg(long, value_name = "FILE")]
    pattern: Option<PathBuf>,
    /// The algorithm whose moves are given [default: paper]
    #[arg(long, value_parser = one_of(Builtin::ALL, Builtin::name))]
    algorithm: Option<Builtin>,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    formats: input::Formats,
}

struct Findings {
    robots: Configuration,
    form: CanonicalForm,
    frames: Frames,
    symmetries: Vec<Symmetry>,
    outlook: Option<Outlook>,
}

/// What follows from a pattern.
struct Outlook {
    judgement: Judgement,
    analysis: Analysis,
    /// Every move that a Look now could decide on.
    moves: Vec<Move>,
}

#[derive(serde::Serialize)]
struct Move {
    from: Point,
    to: Point,
    /// False where frames tie, and the robot's own axes decide.
    certain: bool,
}

pub(crate) fn execute(arguments: &Arguments) -> Result<Exit> {
    input::one_stdin(arguments.pattern.iter().chain([&arguments.file]))?;
    let (robots, mut pattern, algorithm) =
        match input::content(&arguments.file, arguments.formats.format)? {
            Content::Points(points) => (points, None, Builtin::default()),
            Content::Scenario(scenario) => {
                let simulation = Simulation::new(&scenario).in_file(&arguments.file)?;
                let start = Configuration::new(simulation.header().start().to_vec());
                // A finite grid has no phases to explain.
                let pattern = scenario.finite.is_none().then_some(scenario.pattern);
                (start.in_file(&arguments.file)?, pattern, scenario.algorithm)
            }
        };
    if let Some(path) = &arguments.pattern {
        let given = Pattern::load(path, arguments.formats.of_pattern())?;
        pattern = Some(given.for_start(&robots, [&arguments.file, path])?);
    }
    let algorithm = arguments.algorithm.unwrap_or(algorithm);
    let outlook = pattern.map(|pattern| outlook(&robots, &pattern, algorithm));
    let mut form = CanonicalForm::default();
    let (frames, symmetries) = (form.set(&robots), symmetries(&robots));
    let findings = Findings { robots, form, frames, symmetries, outlook: outlook.transpose()? };
    if arguments.json {
        output::print_json(&Json::new(&findings))?;
    } else {
        output::print(findings.to_string())?;
    }
    Ok(Exit::Success)
}

fn outlook(robots: &[Point], pattern: &[Point], algorithm: Builtin) -> Result<Outlook> {
    let machine = algorithm.build(pattern);
    machine.admits(robots).map_err(Failure::new)?;
    let mut cache = machine.cache().expect("the phase machine has a cache");
    cache.reset(robots);
    let mut moves = Vec::new();
    for (robot, &from) in robots.iter().enumerate() {
        let steps = cache.steps(robot);
        for way in Direction::ALL.into_iter().filter(|&way| steps.contains(&Some(way))) {
            moves.push(Move { from, to: from.step(way), certain: steps == [Some(way); 8] });
        }
    }
    Ok(Outlook { judgement: judge(robots, pattern), analysis: machine.analyse(robots), moves })
}

impl Findings {
    /// The head and the tail in the file's coordinates, if the robots can agree on them.
    fn head_and_tail(&self) -> Option<(Point, Point)> {
        let back = self.frames.first().inverse();
        let ends = self.form.head().zip(self.form.tail()).filter(|_| self.symmetries.is_empty());
        ends.map(|(head, tail)| (back.apply(head), back.apply(tail)))
    }

    fn axes(&self) -> impl Iterator<Item = Axes> {
        self.frames.iter().map(|frame| frame.inverse()).map(|back| Axes {
            origin: back.shift,
            x_axis: back.orientation.turn(Direction::Right).to_string(),
            y_axis: back.orientation.turn(Direction::Up).to_string(),
        })
    }
}

#[derive(serde::Serialize)]
struct Axes {
    origin: Point,
    x_axis: String,
    y_axis: String,
}

#[derive(serde::Serialize)]
struct Json<'a> {
    robots: usize,
    points: &'a [Point],
    canonical: &'a [Point],
    symmetries: Vec<SymmetryJson>,
    frames: Vec<Axes>,
    head: Option<Point>,
    tail: Option<Point>,
    #[serde(flatten)]
    outlook: Option<OutlookJson<'a>>,
}

#[derive(serde::Serialize)]
struct OutlookJson<'a> {
    judgement: &'static str,
    conditions: BTreeMap<String, bool>,
    phase: u8,
    moves: &'a [Move],
}

impl<'a> Json<'a> {
    fn new(findings: &'a Findings) -> Self {
        let (head, tail) = findings.head_and_tail().unzip();
        let outlook = findings.outlook.as_ref().map(|Outlook { judgement, analysis, moves }| {
            let values = analysis.conditions().values().into_iter().enumerate();
            OutlookJson {
                judgement: match judgement {
                    Judgement::Formed => "formed",
                    other => other.refusal().map_or("runnable", |refusal| refusal.name()),
                },
                conditions: values.map(|(index, value)| (format!("C{index}"), value)).collect(),
                phase: analysis.phase().number(),
                moves,
            }
        });
        Self {
            robots: findings.robots.len(),
            points: &findings.robots,
            canonical: findings.form.points(),
            symmetries: findings.symmetries.iter().map(Into::into).collect(),
            frames: findings.axes().collect(),
            head,
            tail,
            outlook,
        }
    }
}
