//! Ctrl-C. It ends the program at once, unless a run has asked to stop by itself.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::failure::Exit;

static DEFERRED: AtomicBool = AtomicBool::new(false);
static REQUESTED: AtomicBool = AtomicBool::new(false);
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static FAREWELL: Mutex<&str> = Mutex::new("");

pub(crate) fn install() {
    // Without a handler Ctrl-C still ends the program, only less tidily.
    let _ = ctrlc::set_handler(|| {
        let again = REQUESTED.swap(true, Relaxed);
        if again || !DEFERRED.load(Relaxed) {
            for draft in DRAFTS.lock().iter().flat_map(|drafts| drafts.iter()) {
                let _ = std::fs::remove_file(draft);
            }
            let farewell = FAREWELL.lock().map_or("", |farewell| *farewell);
            // The lock is held to the end, so that no frame is drawn after the farewell.
            let mut out = (!farewell.is_empty()).then(|| io::stdout().lock());
            if let Some(out) = &mut out {
                let _ = out.write_all(farewell.as_bytes()).and_then(|()| out.flush());
            }
            std::process::exit(Exit::Interrupted as i32);
        }
    });
}

/// From now on the caller polls [`requested`], and only a second Ctrl-C ends the program at once.
pub(crate) fn defer() {
    DEFERRED.store(true, Relaxed);
}

pub(crate) fn requested() -> bool {
    REQUESTED.load(Relaxed)
}

/// Has the terminal restored with this text if the program is ended at once.
pub(crate) fn print_on_exit(text: &'static str) {
    if let Ok(mut farewell) = FAREWELL.lock() {
        *farewell = text;
    }
}

/// Has an unfinished file removed if the program is ended at once.
pub(crate) fn remove_on_exit(draft: PathBuf) {
    if let Ok(mut drafts) = DRAFTS.lock() {
        drafts.push(draft);
    }
}
