//! `apf run`.

mod setup;

use std::ops::ControlFlow;
use std::path::PathBuf;

use apf_render::Recorder;
use apf_runner::{Simulation, TraceWriter};

use crate::failure::{Exit, Failure, InFile, Result};
use crate::output::Guard;
use crate::watch::{self, Onlooker};
use crate::{interrupt, report};

const EXAMPLES: &str = "\
Examples:
  apf run --pattern heart --html heart.html
  apf run --start swarm.csv --pattern logo.png --algorithm flow --json
  apf run --pattern block --robots 1000 --scheduler stale --yardstick
  apf run --pattern arrow --finite 8x6 --trace arrow.ron";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(flatten)]
    setup: setup::Arguments,
    /// Stop, with exit code 3, after this many moves
    #[arg(long, value_name = "N", default_value_t = Simulation::DEFAULT_MAX_MOVES, help_heading = "Rules")]
    max_moves: u64,
    /// Compute every Look from scratch: the same run, far more slowly
    #[arg(long, help_heading = "Rules")]
    reference: bool,
    #[command(flatten)]
    report: report::Arguments,
    /// Write every event to this RON file
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// Write a page that replays the run
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    watch: watch::Arguments,
}

pub(crate) fn execute(arguments: Arguments) -> Result<Exit> {
    let scenario = arguments.setup.scenario()?;
    let simulation = Simulation::new(&scenario).map_err(Failure::new)?;
    let simulation = simulation.reference(arguments.reference).max_moves(arguments.max_moves);
    let header = simulation.header().clone();

    let mut guard = Guard::new(arguments.setup.inputs());
    let trace = arguments.trace.map(|path| guard.create(&path)).transpose()?;
    let page = arguments.html.map(|path| guard.create(&path)).transpose()?;
    let mut page = page.map(|out| (out, Recorder::new(&header)));
    let writer = trace.as_ref().map(|out| TraceWriter::new(&out.file, &header).in_file(&out.path));
    let mut writer = writer.transpose()?;
    let mut written = Ok(());
    let mut onlooker = Onlooker::new(&arguments.watch, &header);

    interrupt::defer();
    let summary = simulation.observe(|events| {
        if let Some(writer) = &mut writer {
            written = writer.write(events);
        }
        if let Some((_, recorder)) = &mut page {
            recorder.record(events);
        }
        onlooker.observe(events);
        let stop = written.is_err() || interrupt::requested();
        if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    onlooker.finish(&summary.outcome);

    let finished = written.and_then(|()| writer.map(|w| w.finish(&summary.outcome)).transpose());
    let finished = finished.map(drop);
    if let Some(trace) = trace {
        finished.in_file(&trace.path)?;
        trace.commit()?;
    }
    if let Some((out, recorder)) = page {
        out.save(recorder.finish(&summary.outcome).html())?;
    }
    report::show(&arguments.report, &header, &summary)
}
