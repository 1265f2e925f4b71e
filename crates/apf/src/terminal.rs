//! All that touches the terminal or the process's signals.

mod keyboard;
pub(crate) mod print;
pub(crate) mod progress;
mod screen;
pub(crate) mod signals;
pub(crate) mod watch;
