//! Progress bars. They draw on standard error, and only if it is a terminal.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use apf_phases::{Phase, PhaseMachine};
use apf_runner::{Event, Header, Point};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A run shorter than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// A bar for `total` pieces of work, with the time left. One piece gives nothing to estimate from.
pub(crate) fn bar(total: u64, unit: &str) -> ProgressBar {
    let bar = match total {
        0 | 1 => styled(total, "{spinner} working for {elapsed}"),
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

/// Follows a run. Phase 4, which is nearly all of a long one, gets a bar; the rest get a counter.
pub(crate) struct RunProgress {
    machine: Option<PhaseMachine>,
    robots: Vec<Point>,
    phase: u8,
    /// In this phase.
    moves: u64,
    phase_began: Instant,
    bar: Option<ProgressBar>,
}

impl RunProgress {
    pub(crate) fn on_terminal(header: &Header) -> Option<Self> {
        std::io::stderr().is_terminal().then(|| Self {
            machine: header.builtin().map(|builtin| builtin.build(header.pattern())),
            robots: header.start().to_vec(),
            phase: 0,
            moves: 0,
            phase_began: Instant::now(),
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
                Event::Phase(phase) => {
                    (self.phase, self.moves) = (phase, 0);
                    (self.phase_began, self.bar) = (Instant::now(), None);
                }
                _ => {}
            }
        }
        match &self.bar {
            Some(bar) => bar.set_position(self.moves),
            None if self.phase_began.elapsed() > PATIENCE => self.bar = Some(self.new_bar()),
            None => {}
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let machine = self.machine.as_ref().filter(|_| self.phase == Phase::Rearrange.number());
        let bar = match machine.and_then(|m| m.moves_left_in_phase_4(&self.robots)) {
            Some(left) => bar(self.moves + left, "moves"),
            None => styled(0, "{msg}{spinner} {human_pos} moves in {elapsed}"),
        };
        if self.phase != 0 {
            bar.set_message(format!("phase {} ", self.phase));
        }
        bar.set_position(self.moves);
        bar.reset_eta();
        bar.with_elapsed(self.phase_began.elapsed())
    }
}
