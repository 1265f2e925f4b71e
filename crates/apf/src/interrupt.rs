//! Ctrl-C and SIGTERM end the program at once, unless a run has asked to stop by itself.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::failure::Exit;
use crate::watch::{ENTER, LEAVE};

static DEFERRED: AtomicBool = AtomicBool::new(false);
static REQUESTED: AtomicBool = AtomicBool::new(false);
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static SCREEN_TAKEN: AtomicBool = AtomicBool::new(false);

pub(crate) fn install() {
    // Without handlers the signals still end the program, only less tidily.
    let _ = ctrlc::set_handler(stop);
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGTERM, SIGTSTP};
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGTERM, SIGTSTP]) else {
            return;
        };
        std::thread::spawn(move || {
            for signal in signals.forever() {
                match signal {
                    SIGTERM => stop(),
                    _ => off_screen(|| _ = signal_hook::low_level::emulate_default_handler(signal)),
                }
            }
        });
    }
}

fn stop() {
    let again = REQUESTED.swap(true, Relaxed);
    if again || !DEFERRED.load(Relaxed) {
        for draft in DRAFTS.lock().iter().flat_map(|drafts| drafts.iter()) {
            let _ = std::fs::remove_file(draft);
        }
        off_screen(|| std::process::exit(Exit::Interrupted as i32));
    }
}

/// Gives the terminal back for the time of `action`, during which no frame is drawn.
fn off_screen(action: impl FnOnce()) {
    if !SCREEN_TAKEN.load(Relaxed) {
        return action();
    }
    let mut out = io::stdout().lock();
    let mut say = |text: &str| _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    say(LEAVE);
    action();
    say(ENTER);
}

/// From now on the caller polls [`requested`], and only a second Ctrl-C ends the program at once.
pub(crate) fn defer() {
    DEFERRED.store(true, Relaxed);
}

pub(crate) fn requested() -> bool {
    REQUESTED.load(Relaxed)
}

/// Says whether the terminal is taken over, so that it is restored on a stop or a suspension.
pub(crate) fn set_screen_taken(taken: bool) {
    SCREEN_TAKEN.store(taken, Relaxed);
}

/// Has an unfinished file removed if the program is ended at once.
pub(crate) fn remove_on_exit(draft: PathBuf) {
    if let Ok(mut drafts) = DRAFTS.lock() {
        drafts.push(draft);
    }
}
