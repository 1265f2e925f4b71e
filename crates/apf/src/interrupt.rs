//! Ctrl-C. It ends the program at once, unless a run has asked to stop by itself.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::failure::Exit;

static DEFERRED: AtomicBool = AtomicBool::new(false);
static REQUESTED: AtomicBool = AtomicBool::new(false);
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(crate) fn install() {
    // Without a handler Ctrl-C still ends the program, only less tidily.
    let _ = ctrlc::set_handler(|| {
        let again = REQUESTED.swap(true, Relaxed);
        if again || !DEFERRED.load(Relaxed) {
            for draft in DRAFTS.lock().iter().flat_map(|drafts| drafts.iter()) {
                let _ = std::fs::remove_file(draft);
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

/// Has an unfinished file removed if the program is ended at once.
pub(crate) fn remove_on_exit(draft: PathBuf) {
    if let Ok(mut drafts) = DRAFTS.lock() {
        drafts.push(draft);
    }
}
