//! `apf replay`.

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::failure::{Exit, InFile, Result};
use crate::output::{note, printable};
use crate::watch::{self, Onlooker};
use crate::{input, report};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  apf run --pattern heart --trace heart.ron\n  apf replay heart.ron"
)]
pub(crate) struct Arguments {
    /// A trace from `apf run --trace`, `apf check` or the library, or `-`
    trace: PathBuf,
    #[command(flatten)]
    report: report::Arguments,
    #[command(flatten)]
    watch: watch::Arguments,
}

pub(crate) fn execute(arguments: &Arguments) -> Result<Exit> {
    let replay = input::trace(&arguments.trace)?;
    let header = replay.header().clone();
    if !replay.knows_algorithm() {
        let name = printable(header.algorithm());
        note(format_args!("`{name}` is not built in, so its decisions are taken from the trace"));
    }
    let mut onlooker = Onlooker::new(&arguments.watch, &header);
    let summary = replay.observe(|events| {
        onlooker.observe(events);
        ControlFlow::Continue(())
    });
    let summary = summary.in_file(&arguments.trace)?;
    onlooker.finish(&summary.outcome);
    report::show(&arguments.report, &header, &summary)
}
