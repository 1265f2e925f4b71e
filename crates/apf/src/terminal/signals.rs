//! Ctrl-C, SIGTERM and a hang-up end the program at once, unless its work stops by itself. Either
//! way the terminal is restored and no draft is left. A signal that the program's parent has it
//! ignore, as `nohup` and a script's `&` do, stays ignored.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::failure::Exit;
use crate::files::write::abandon_drafts;
use crate::terminal::screen::off_screen;

static DEFERRED: AtomicBool = AtomicBool::new(false);
static REQUESTED: AtomicBool = AtomicBool::new(false);

/// Without handlers the signals still end the program, only less tidily, so errors are dropped.
pub(crate) fn install() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        // This refuses to replace anything but the default action.
        let _ = ctrlc::try_set_handler(stop);
        #[cfg(unix)]
        let _ = unix::install();
    });
}

/// While this lives, the work polls [`requested`], and only a second signal ends it at once.
#[must_use]
pub(crate) struct Deferral(());

pub(crate) fn defer() -> Deferral {
    DEFERRED.store(true, Relaxed);
    Deferral(())
}

impl Drop for Deferral {
    fn drop(&mut self) {
        DEFERRED.store(false, Relaxed);
    }
}

pub(crate) fn requested() -> bool {
    REQUESTED.load(Relaxed)
}

/// Asks the work to stop, as a first Ctrl-C does.
pub(super) fn request() {
    REQUESTED.store(true, Relaxed);
}

fn stop() {
    // Work that is not deferred must not see a request, or it might save what it has so far.
    if !DEFERRED.load(Relaxed) || REQUESTED.swap(true, Relaxed) {
        abandon_drafts(|| off_screen(|| std::process::exit(Exit::Interrupted as i32)));
    }
}

#[cfg(unix)]
mod unix {
    use std::io::{self, IsTerminal};

    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM, SIGTSTP};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    use super::{abandon_drafts, off_screen, stop};

    pub(super) fn install() -> io::Result<()> {
        let mut signals = Signals::new([0; 0])?;
        let handle = signals.handle();
        // The thread comes first: a signal that is caught and never read would be lost.
        std::thread::Builder::new().spawn(move || {
            for signal in signals.forever() {
                let as_usual = || off_screen(|| _ = emulate_default_handler(signal));
                match signal {
                    SIGTSTP => as_usual(),
                    SIGQUIT => abandon_drafts(as_usual),
                    _ => stop(),
                }
            }
        })?;
        let ignored = ignored();
        let heeded = |signal: &i32| ignored >> (signal - 1) & 1 == 0;
        let mut wanted = [SIGTERM, SIGHUP, SIGQUIT, SIGTSTP].into_iter().filter(heeded);
        wanted.try_for_each(|signal| handle.add_signal(signal))
    }

    /// A bit for each ignored signal, from signal 1. Safe Rust can ask only Linux. Elsewhere a
    /// hang-up counts as ignored unless standard error is a terminal, which `nohup` never leaves it.
    fn ignored() -> u128 {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
            .unwrap_or_else(|| u128::from(!io::stderr().is_terminal()) << (SIGHUP - 1))
    }
}
