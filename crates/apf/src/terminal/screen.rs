//! Taking the terminal over, so that it is given back however the program ends.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::terminal::keyboard::Keyboard;
use crate::terminal::print::print;

/// To the alternate screen, without the cursor; and back.
const ENTER: &str = "\x1b[?1049h\x1b[?25l";
const LEAVE: &str = "\x1b[0m\x1b[?25h\x1b[?1049l";

/// Shared with the thread that handles signals.
static TAKEN: Mutex<Option<Taken>> = Mutex::new(None);

struct Taken(Option<Keyboard>);

// A terminal that has gone is no reason to lose a run and its files, so no write here can fail.
impl Taken {
    fn new() -> Self {
        let _ = print(ENTER);
        Self(Keyboard::take())
    }
}

impl Drop for Taken {
    fn drop(&mut self) {
        let _ = print(LEAVE);
    }
}

/// The whole terminal, until this is dropped.
pub(super) struct Screen(());

impl Screen {
    pub(super) fn take() -> Self {
        taken().get_or_insert_with(Taken::new);
        Self(())
    }

    pub(super) fn draw(&self, lines: &[String]) {
        let _held = taken();
        let _ = print(format!("\x1b[H{}\x1b[J", lines.join("\x1b[K\r\n")));
    }

    pub(super) fn has_keys(&self) -> bool {
        matches!(*taken(), Some(Taken(Some(_))))
    }

    /// The next key that has been pressed, if any has.
    pub(super) fn key(&self) -> Option<u8> {
        taken().as_mut()?.0.as_mut()?.key()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        *taken() = None;
    }
}

/// Gives the terminal back for the time of `action`, during which no frame is drawn.
pub(super) fn off_screen(action: impl FnOnce()) {
    let mut taken = taken();
    let was_taken = taken.take().is_some();
    action();
    *taken = was_taken.then(Taken::new);
}

fn taken() -> MutexGuard<'static, Option<Taken>> {
    TAKEN.lock().unwrap_or_else(PoisonError::into_inner)
}
