//! `--watch`: the run as an animation in the terminal.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};
use std::{env, thread};

use apf_render::TextView;
use apf_runner::{Event, Header, Outcome};
use terminal_size::{Height, Width, terminal_size_of};

use crate::interrupt;
use crate::output::{note, print};
use crate::progress::RunProgress;

/// To the alternate screen, without the cursor; and back.
pub(crate) const ENTER: &str = "\x1b[?1049h\x1b[?25l";
pub(crate) const LEAVE: &str = "\x1b[0m\x1b[?25h\x1b[?1049l";

const FRAME: Duration = Duration::from_millis(70);
/// The first and the last picture stay for this many frames.
const PAUSE: u32 = 12;
/// Each frame shows this share of the moves that its phase has had, so a phase of a million moves
/// takes half a minute although its length is not known beforehand.
const QUICKENING: u64 = 40;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
#[group(skip)]
pub(crate) struct Arguments {
    /// Animate the run in the terminal
    #[arg(long)]
    watch: bool,
}

/// What a person sees while a run goes on.
pub(crate) enum Onlooker {
    Animation(Box<Animation>),
    Progress(Option<Box<RunProgress>>),
}

impl Onlooker {
    pub(crate) fn new(arguments: &Arguments, header: &Header) -> Self {
        let is_able = io::stdout().is_terminal() && env::var_os("TERM").is_none_or(|t| t != "dumb");
        if arguments.watch && is_able {
            return Self::Animation(Box::new(Animation::new(header)));
        } else if arguments.watch {
            note("--watch needs a terminal on standard output; going on without it");
        }
        Self::Progress(RunProgress::on_terminal(header).map(Box::new))
    }

    pub(crate) fn observe(&mut self, events: &[Event]) {
        match self {
            Self::Animation(animation) => events.iter().for_each(|&event| animation.see(event)),
            Self::Progress(Some(progress)) => progress.observe(events),
            Self::Progress(None) => {}
        }
    }

    /// Shows the end, and gives the terminal back. Dropping does the latter too.
    pub(crate) fn finish(self, outcome: &Outcome) {
        if let Self::Animation(mut animation) = self
            && animation.moves > 0
        {
            animation.view.end(outcome);
            animation.show(PAUSE);
        }
    }
}

pub(crate) struct Animation {
    view: TextView,
    colour: bool,
    moves: u64,
    phase_began: u64,
    /// The number of moves after which the next picture is drawn.
    due: u64,
    shown_at: Instant,
}

impl Animation {
    fn new(header: &Header) -> Self {
        interrupt::set_screen_taken(true);
        let _ = print(ENTER);
        let colour = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let (view, shown_at) = (TextView::new(header), Instant::now());
        Self { view, colour, moves: 0, phase_began: 0, due: 0, shown_at }
    }

    fn see(&mut self, event: Event) {
        match event {
            Event::Phase(_) => (self.phase_began, self.due) = (self.moves, self.moves),
            Event::Move { .. } => {
                // A run that is slower than the animation must not leave the picture standing.
                let is_late = self.moves.is_multiple_of(64) && self.shown_at.elapsed() > 2 * FRAME;
                if self.moves >= self.due || is_late {
                    self.show(if self.moves == 0 { PAUSE } else { 1 });
                    self.due = self.moves + 1 + (self.moves - self.phase_began) / QUICKENING;
                }
                self.moves += 1;
            }
            _ => {}
        }
        self.view.see(event);
    }

    fn show(&mut self, frames: u32) {
        for _ in (0..frames).take_while(|_| !interrupt::requested()) {
            let size = terminal_size_of(io::stdout());
            let (Width(columns), Height(rows)) = size.unwrap_or((Width(80), Height(24)));
            // Erasing after a character in the last column would erase that character.
            let lines = self.view.draw(columns.saturating_sub(1), rows, self.colour);
            // A terminal that has gone is no reason to lose the run and its files.
            let _ = print(format!("\x1b[H{}\x1b[J", lines.join("\x1b[K\r\n")));
            thread::sleep(FRAME.saturating_sub(self.shown_at.elapsed()));
            self.shown_at = Instant::now();
        }
    }
}

impl Drop for Animation {
    fn drop(&mut self) {
        let _ = print(LEAVE);
        interrupt::set_screen_taken(false);
    }
}
