//! The replay page. Its markup, style and script are in `page/`.

mod sentry;
mod stream;

use apf_grid::{Direction, Orientation, Rect};
use apf_phases::Conditions;
use apf_runner::Outcome;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use crate::{Recording, words};

/// Each module after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("../page/run.js"),
    include_str!("../page/tape.js"),
    include_str!("../page/camera.js"),
    include_str!("../page/motion.js"),
    include_str!("../page/pen.js"),
    include_str!("../page/painter.js"),
    include_str!("../page/panel.js"),
    include_str!("../page/timeline.js"),
    include_str!("../page/gestures.js"),
    include_str!("../page/main.js"),
];

impl Recording {
    /// One self-contained page that replays the run, and needs no network.
    ///
    /// It holds every move if they fit in 7 MB, as 1.6 million moves of 1,000 robots do. Otherwise
    /// it holds up to about 2,000 steps, and says so.
    pub fn html(&self) -> String {
        // With no `<` in it, no text can end the script element that holds the data.
        let data = self.data().to_string().replace('<', "\\u003c");
        include_str!("../page/page.html")
            .replacen("/* style */", include_str!("../page/page.css"), 1)
            .replacen("/* script */", &script(), 1)
            .replacen("/* data */", &data, 1)
    }

    /// The `Run` of `page/run.js`.
    fn data(&self) -> Value {
        let header = &self.header;
        let whole = self.log.as_ref().and_then(|log| Some((stream::whole(self, log)?, log)));
        let (stream, detail) = match whole {
            Some((stream, log)) => (stream, if log.has_stays { "looks" } else { "moves" }),
            None => (stream::thinned(self), "frames"),
        };
        let stages = self.stages.iter().map(|stage| {
            let frames = if detail == "frames" { stage.frames.len() as u64 } else { stage.moves };
            json!({
                "phase": stage.phase, "inCycle": stage.in_cycle, "moves": stage.moves,
                "frames": frames, "seconds": stage.seconds(),
            })
        });
        let axes =
            |axes: Orientation| [Direction::Right, Direction::Up].map(|d| axes.turn(d) as u8);
        let corners = |rect: Rect| [rect.min(), rect.max()];
        let has_conditions = self.analyst.is_some() && header.builtin().is_some();
        let (heading, sentence) = words::ending(&self.outcome);
        json!({
            "name": header.name(),
            "rules": format!(
                "{} · algorithm {} · scheduler {} · seed {}",
                words::count(header.start().len() as u64, "robot"),
                header.algorithm(), header.scheduler(), header.seed(),
            ),
            "moves": self.moves(),
            "detail": detail,
            "stages": Vec::from_iter(stages),
            "phases": Vec::from_iter((0..8).map(|number| words::phase(header, number))),
            "meanings": has_conditions.then_some(Conditions::MEANINGS),
            "ending": {
                "heading": heading, "sentence": sentence, "culprit": self.culprit(),
                "tone": match self.outcome {
                    Outcome::Formed => "good",
                    Outcome::Limit | Outcome::Interrupted => "plain",
                    _ => "bad",
                },
            },
            "cycle": self.cycle,
            "pattern": header.pattern(),
            "targets": self.analyst.as_ref().map_or(&[][..], |analyst| &analyst.targets),
            "privateAxes": Vec::from_iter(header.frames().iter().map(|frame| axes(frame.axes()))),
            "grid": header.finite_grid().map(corners),
            "bounds": corners(self.whole_bounds()),
            "view": axes(self.view),
            "upright": self.upright_view().map(axes),
            "stream": STANDARD.encode(stream),
        })
    }
}

/// The modules as one. They keep to one-line imports, and to names that differ across files.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines());
    let lines = lines.filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}
