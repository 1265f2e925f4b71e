//! From a scenario file and flags to the scenario that is run.

use std::path::{Path, PathBuf};

use apf_runner::{Builtin, Scenario, Shape, Strategy, side_for_density};

use crate::failure::{Failure, Result};
use crate::patterns::{self, Pattern};
use crate::{input, one_of};

#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Arguments {
    /// A RON scenario; flags override its fields
    #[arg(value_name = "SCENARIO.ron")]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    formats: input::Formats,
    /// The shape to form: a file, `-`, or one of arrow, heart, letters, smiley, spiral, block, line,
    /// ring, scatter
    #[arg(long, value_name = "FILE", display_order = 0)]
    pattern: Option<PathBuf>,
    /// Where the robots start: a file or `-` [default: scattered asymmetrically from the seed]
    #[arg(long, value_name = "FILE", display_order = 0)]
    start: Option<PathBuf>,
    /// The size of a block, line, ring or scatter [default: that of the start, or 24]
    #[arg(long, value_name = "K")]
    robots: Option<usize>,
    /// Scatter in a square of this side [default: a quarter full]
    #[arg(long, value_name = "N", conflicts_with = "finite")]
    side: Option<u32>,
    /// A title for the summary, pages and figures
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,

    /// The algorithm [default: paper]
    #[arg(long, value_parser = one_of(Builtin::ALL, Builtin::name), help_heading = "Rules")]
    algorithm: Option<Builtin>,
    /// The adversary [default: async]
    #[arg(long, value_parser = one_of(Strategy::ALL, Strategy::name), help_heading = "Rules")]
    scheduler: Option<Strategy>,
    /// Seeds the schedule, the private frames and any scatter [default: 0]
    #[arg(long, value_name = "N", help_heading = "Rules")]
    seed: Option<u64>,
    /// With k robots, `stale` holds each decided move for N × k steps [default: 4]
    #[arg(long, value_name = "N", help_heading = "Rules")]
    fairness: Option<u32>,
    /// Moves take time: a robot can be seen on an edge, and those who see one wait
    #[arg(long, help_heading = "Rules")]
    timed_moves: bool,
    /// Solve the paper's section 3 instead: a finite grid, shared coordinates, any start
    #[arg(long, value_name = "WxH", value_parser = parse_size, help_heading = "Rules")]
    finite: Option<(u32, u32)>,
}

impl Arguments {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.scenario, &self.start, &self.pattern].into_iter().flatten()
    }

    pub(crate) fn scenario(&self) -> Result<Scenario> {
        input::one_stdin(self.inputs())?;
        let stored = self.scenario.as_deref().map(input::scenario).transpose()?;
        let start = match &self.start {
            Some(path) => Some(input::points(path, self.formats.format)?),
            None => stored.as_ref().and_then(|stored| stored.start.clone()),
        };
        let (pattern, pattern_file) =
            match (&self.pattern, stored.as_ref().zip(self.scenario.as_ref())) {
                (Some(path), _) => (Pattern::load(path, self.formats.of_pattern())?, path),
                (None, Some((stored, path))) => (Pattern::Fixed(stored.pattern.clone()), path),
                (None, None) => {
                    let list = patterns::list();
                    return Err(Failure::new(format_args!(
                        "give a scenario or --pattern FILE. {list}"
                    )));
                }
            };
        let scatters = start.is_none() || matches!(pattern, Pattern::Shape(Shape::Scatter));
        if self.side.is_some() && !scatters {
            return Err(Failure::new(
                "--side has no effect, as neither start nor pattern is scattered",
            ));
        }
        let robots = self.robots.or(pattern.size()).or(start.as_ref().map(|start| start.len()));
        let robots = robots.unwrap_or(patterns::DEFAULT_ROBOTS);
        let seed = self.seed.or(stored.as_ref().map(|stored| stored.seed)).unwrap_or(0);
        let side = self.side.or(stored.as_ref().and_then(|stored| stored.side));
        let finite = self.finite.or(stored.as_ref().and_then(|stored| stored.finite));
        let room = side.or(finite.map(|(width, height)| width.min(height)));
        let room = room.unwrap_or_else(|| side_for_density(robots, Scenario::DEFAULT_DENSITY));
        let pattern = pattern.points(robots, room, seed)?;
        if pattern.len() != robots {
            let cause = format!("it has {} points, but --robots asks for {robots}", pattern.len());
            return Err(Failure::in_file(pattern_file, cause));
        }
        if let Some((start, file)) =
            start.as_ref().zip(self.start.as_ref().or(self.scenario.as_ref()))
        {
            patterns::equal_counts(start.len(), robots, [file, pattern_file])?;
        }

        let mut scenario = stored.unwrap_or_else(|| Scenario::new(pattern.clone()));
        (scenario.start, scenario.pattern) = (start, pattern);
        (scenario.seed, scenario.side, scenario.finite) = (seed, side, finite);
        scenario.algorithm = self.algorithm.unwrap_or(scenario.algorithm);
        scenario.scheduler = self.scheduler.unwrap_or(scenario.scheduler);
        scenario.fairness = self.fairness.unwrap_or(scenario.fairness);
        scenario.timed_moves |= self.timed_moves;
        match &self.name {
            Some(name) => scenario.name.clone_from(name),
            None if self.scenario.is_none() => scenario.name = title(pattern_file),
            None => {}
        }
        Ok(scenario)
    }
}

fn title(pattern: &Path) -> String {
    let stem = pattern.file_stem().filter(|_| !input::is_stdin(pattern));
    stem.unwrap_or_default().to_string_lossy().into_owned()
}

fn parse_size(text: &str) -> std::result::Result<(u32, u32), &'static str> {
    let sides = text.split_once(['x', 'X', '×']);
    sides
        .and_then(|(width, height)| width.trim().parse().ok().zip(height.trim().parse().ok()))
        .ok_or("write the width and the height, as in 8x6")
}
