use std::io::{self, BufWriter, Write};

use apf_grid::Direction;
use apf_robot::{Goal, Model};

use super::trace::End;
use crate::{Event, Header, Outcome};

/// Writes a trace as the run goes, one event to a line. It does its own buffering.
///
/// ```
/// use std::ops::ControlFlow;
/// use apf_runner::{Replay, Scenario, Simulation, TraceWriter};
///
/// let simulation = Simulation::new(&Scenario::new("0,0 1,0 2,0".parse()?))?;
/// let mut writer = TraceWriter::new(Vec::new(), simulation.header())?;
/// let summary = simulation.observe(|events| match writer.write(events) {
///     Ok(()) => ControlFlow::Continue(()),
///     Err(_) => ControlFlow::Break(()),
/// });
/// let trace = writer.finish(&summary.outcome)?;
/// assert_eq!(Replay::open(&trace[..])?.run()?, summary);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct TraceWriter<W: Write> {
    out: BufWriter<W>,
}

impl<W: Write> TraceWriter<W> {
    /// Writes the header: in version 1, unless the run has another model or goal than the paper's,
    /// or [simultaneous rounds](Header::has_rounds).
    pub fn new(out: W, header: &Header) -> io::Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let quoted = |text: &str| ron::to_string(text).map_err(io::Error::other);
        let Header { model, goal, rounds, .. } = header;
        let is_wide = *model != Model::default() || *goal != Goal::Pattern || *rounds;
        writeln!(out, "Trace(")?;
        writeln!(out, "    version: {},", if is_wide { 2 } else { 1 })?;
        writeln!(out, "    name: {},", quoted(&header.name)?)?;
        writeln!(out, "    algorithm: {},", quoted(&header.algorithm)?)?;
        writeln!(out, "    scheduler: {},", quoted(&header.scheduler)?)?;
        writeln!(out, "    seed: {},", header.seed)?;
        writeln!(out, "    timed_moves: {},", header.timed_moves)?;
        writeln!(out, "    finite: {:?},", header.finite)?;
        if is_wide {
            let one_line = ron::ser::PrettyConfig::new().depth_limit(0);
            let model = ron::ser::to_string_pretty(model, one_line).map_err(io::Error::other)?;
            writeln!(out, "    model: {model},\n    goal: {:?},", goal.name())?;
            writeln!(out, "    rounds: {rounds},")?;
        }
        writeln!(out, "    pattern: [")?;
        for line in goal.pattern_shown(&header.pattern).chunks(8) {
            write!(out, "       ")?;
            line.iter().try_for_each(|point| write!(out, " {point},"))?;
            writeln!(out)?;
        }
        writeln!(out, "    ],\n    robots: [")?;
        for (robot, (at, frame)) in header.start.iter().zip(&header.frames).enumerate() {
            let light = Some(header.lights[robot]).filter(|&colour| colour != 0);
            let light = light.map(|colour| format!(", light: {colour}")).unwrap_or_default();
            writeln!(
                out,
                "        (at: {at}, origin: {}, x_axis: {:?}, mirrored: {}{light}), // {robot}",
                frame.origin(),
                frame.axes().turn(Direction::Right),
                frame.axes().is_mirrored(),
            )?;
        }
        writeln!(out, "    ],\n    events: [")?;
        Ok(Self { out })
    }

    /// Appends events.
    pub fn write(&mut self, events: &[Event]) -> io::Result<()> {
        events.iter().try_for_each(|event| writeln!(self.out, "        {},", event.spelled()))
    }

    /// Closes the trace. Without this it reads as cut off.
    pub fn finish(mut self, outcome: &Outcome) -> io::Result<W> {
        writeln!(self.out, "    ],\n    end: {:?},\n)", End::from(outcome))?;
        self.out.into_inner().map_err(io::IntoInnerError::into_error)
    }
}
