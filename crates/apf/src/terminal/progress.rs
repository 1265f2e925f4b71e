//! Progress bars. They draw on standard error, and only if it is a terminal.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use apf_runner::{Event, Header, Point, Protocol};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::words::printable;
use crate::work::sketch::scene_of;

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);
/// An algorithm may think long about the moves left, so a phase must have had this many moves.
const WORTH_ASKING: u64 = 100;

/// A bar for `total` pieces of work, with the time left. One piece gives nothing to estimate from.
pub(crate) fn bar(total: u64, unit: &str) -> ProgressBar {
    let bar = match total {
        0 | 1 => styled(total, "{msg}{spinner} working for {elapsed}"),
        _ => styled(
            total,
            &format!(
                "{{msg}}{{wide_bar}} {{human_pos}}/{{human_len}} {unit} in {{elapsed}}, about {{eta}} left"
            ),
        ),
    };
    bar.enable_steady_tick(PATIENCE);
    bar
}

fn styled(total: u64, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    ProgressBar::new(total).with_style(style).with_finish(ProgressFinish::AndClear)
}

/// Follows a run. A phase whose length the algorithm knows gets a bar; any other gets a counter.
pub(crate) struct RunProgress {
    algorithm: Option<Box<dyn Protocol + Send + Sync>>,
    robots: Vec<Point>,
    lights: Vec<u8>,
    phase: u8,
    /// In this phase.
    moves: u64,
    phase_began: Instant,
    has_asked: bool,
    bar: Option<ProgressBar>,
}

impl RunProgress {
    pub(crate) fn on_terminal(
        header: &Header,
        algorithm: impl FnOnce() -> Option<Box<dyn Protocol + Send + Sync>>,
    ) -> Option<Self> {
        std::io::stderr().is_terminal().then(|| Self {
            algorithm: algorithm(),
            robots: header.start().to_vec(),
            lights: header.lights().to_vec(),
            phase: 0,
            moves: 0,
            phase_began: Instant::now(),
            has_asked: false,
            bar: None,
        })
    }

    pub(crate) fn observe(&mut self, events: &[Event]) {
        for event in events {
            match *event {
                Event::Move { robot, to } => {
                    self.robots[robot as usize] = to;
                    self.moves += 1;
                }
                Event::Light { robot, colour } => self.lights[robot as usize] = colour,
                Event::Phase(phase) => {
                    (self.phase, self.moves, self.has_asked) = (phase, 0, false);
                    (self.phase_began, self.bar) = (Instant::now(), None);
                }
                _ => {}
            }
        }
        if self.phase_began.elapsed() < PATIENCE {
            return;
        }
        let is_due = !self.has_asked && self.moves >= WORTH_ASKING;
        if is_due || self.bar.is_none() {
            let left = if is_due { self.moves_left() } else { None };
            self.bar = None;
            self.bar = Some(self.new_bar(left));
        }
        self.bar.iter().for_each(|bar| bar.set_position(self.moves));
    }

    fn moves_left(&mut self) -> Option<u64> {
        let Some(algorithm) = &self.algorithm else {
            self.has_asked = true;
            return None;
        };
        let scene = scene_of(algorithm, &self.robots, &self.lights)?;
        self.has_asked = true;
        scene.moves_left
    }

    fn new_bar(&self, left: Option<u64>) -> ProgressBar {
        let bar = match left {
            Some(left) => bar(self.moves + left, "moves"),
            None => styled(0, "{msg}{spinner} {human_pos} moves in {elapsed}"),
        };
        let profile = self.algorithm.as_ref().map(|algorithm| algorithm.profile());
        match profile.as_ref().and_then(|profile| profile.phase(self.phase)) {
            Some(label) => bar.set_message(printable(&label.name) + " "),
            None if self.phase != 0 => bar.set_message(format!("phase {} ", self.phase)),
            None => {}
        }
        bar.set_position(self.moves);
        bar.reset_eta();
        bar.with_elapsed(self.phase_began.elapsed())
    }
}
