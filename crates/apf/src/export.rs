//! `apf export`.

use std::io::BufRead;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use apf_render::{MoveTable, Recorder};
use apf_runner::{Event, Outcome, Replay, Violation};

use crate::failure::{Exit, Failure, InFile, Result};
use crate::input;
use crate::output::{Guard, OutputFile, note};
use crate::progress::RunProgress;
use crate::report::count;

const EXAMPLES: &str = "\
Examples:
  apf run --pattern heart --trace heart.ron
  apf export heart.ron heart.html             a page that replays the run
  apf export heart.ron phases.tex --strip     a panel for each phase, in TikZ
  apf export heart.ron step.svg --step 40     the swarm after 40 moves
  apf export heart.ron heart.gif --upright    an animation that ends the right way up
  apf export heart.ron moves.csv              a row for each move";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// A trace from `apf run --trace`, `apf check` or the library, or `-`
    trace: PathBuf,
    /// The file to write; it ends in .html, .svg, .gif, .tex or .csv
    out: PathBuf,
    /// For SVG and TikZ: draw the swarm after this many moves [default: all of them]
    #[arg(long, value_name = "N")]
    step: Option<u64>,
    /// For SVG and TikZ: draw a panel for each phase
    #[arg(long, conflicts_with = "step")]
    strip: bool,
    /// Turn or mirror the picture so that the formed pattern stands as it was given
    #[arg(long)]
    upright: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Picture {
    Html,
    Svg,
    Gif,
    Tikz,
}

pub(crate) fn execute(arguments: &Arguments) -> Result<Exit> {
    let picture = arguments.picture()?;
    let replay = input::trace(&arguments.trace)?;
    let out = Guard::new([&arguments.trace]).create(&arguments.out)?;
    match picture {
        Some(picture) => out.save(draw(arguments, picture, replay)?)?,
        None => tabulate(&arguments.trace, replay, out)?,
    }
    Ok(Exit::Success)
}

impl Arguments {
    /// `None` is the table.
    fn picture(&self) -> Result<Option<Picture>> {
        let extension = self.out.extension().unwrap_or_default().to_ascii_lowercase();
        let refuse = |cause| Err(Failure::in_file(&self.out, cause));
        match extension.to_str().unwrap_or_default() {
            "svg" => Ok(Some(Picture::Svg)),
            "tex" | "tikz" => Ok(Some(Picture::Tikz)),
            "html" | "htm" | "gif" | "csv" if self.step.is_some() || self.strip => {
                refuse("this format holds the whole run; --step and --strip are for .svg and .tex")
            }
            "html" | "htm" => Ok(Some(Picture::Html)),
            "gif" => Ok(Some(Picture::Gif)),
            "csv" if self.upright => refuse("the table is in world coordinates; drop --upright"),
            "csv" => Ok(None),
            _ => refuse("end the name in .html, .svg, .gif, .tex or .csv to choose the format"),
        }
    }
}

fn draw(arguments: &Arguments, picture: Picture, replay: Replay<impl BufRead>) -> Result<Vec<u8>> {
    let mut recorder = Recorder::new(replay.header()).keep_step(arguments.step.unwrap_or(0));
    let outcome = play(&arguments.trace, replay, |events| {
        recorder.record(events);
        ControlFlow::Continue(())
    })?;
    let mut recording = recorder.finish(&outcome);
    if arguments.upright {
        recording = recording.upright();
    }
    let figure = || {
        if arguments.strip {
            return Ok(recording.strip());
        }
        let step = arguments.step.unwrap_or(recording.moves());
        recording.figure(step).ok_or_else(|| {
            let moves = count(recording.moves(), "move");
            Failure::in_file(&arguments.trace, format!("there is no step {step}; it has {moves}"))
        })
    };
    Ok(match picture {
        Picture::Html => recording.html().into(),
        Picture::Svg => figure()?.svg().into(),
        Picture::Tikz => figure()?.tikz().into(),
        Picture::Gif => recording.gif().in_file(&arguments.out)?,
    })
}

fn tabulate(trace: &Path, replay: Replay<impl BufRead>, out: OutputFile) -> Result<()> {
    let mut table = MoveTable::new(&out.file, replay.header()).in_file(&out.path)?;
    let mut written = Ok(());
    play(trace, replay, |events| {
        written = table.write(events);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written.and_then(|()| table.finish()).in_file(&out.path)?;
    out.commit()
}

/// A run that went wrong is worth drawing, but a trace that is no run at all is bad input.
fn play(
    trace: &Path,
    replay: Replay<impl BufRead>,
    mut observer: impl FnMut(&[Event]) -> ControlFlow<()>,
) -> Result<Outcome> {
    let mut progress = RunProgress::on_terminal(replay.header());
    let summary = replay.observe(|events| {
        progress.iter_mut().for_each(|progress| progress.observe(events));
        observer(events)
    });
    drop(progress);
    match summary.in_file(trace)?.outcome {
        Outcome::Violated(illegal @ Violation::Illegal(_)) => Err(Failure::in_file(trace, illegal)),
        outcome @ Outcome::Violated(_) => {
            note(&outcome);
            Ok(outcome)
        }
        outcome => Ok(outcome),
    }
}
