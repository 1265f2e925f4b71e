//! Keys as they are pressed, without echo. Ctrl-C and Ctrl-Z stay signals.

#[cfg(unix)]
pub(super) use unix::Keyboard;

#[cfg(unix)]
mod unix {
    use std::fs::File;
    use std::io::Read;

    use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

    /// Dropping it puts the terminal's modes back.
    pub(crate) struct Keyboard {
        /// Not standard input, which may carry a pattern or a trace.
        terminal: File,
        before: Termios,
    }

    impl Keyboard {
        /// `None` in a background job, which would be stopped for touching the terminal.
        pub(crate) fn take() -> Option<Self> {
            let terminal = File::open("/dev/tty").ok()?;
            if termios::tcgetpgrp(&terminal).ok()? != rustix::process::getpgrp() {
                return None;
            }
            let before = termios::tcgetattr(&terminal).ok()?;
            let mut modes = before.clone();
            modes.local_modes -= LocalModes::ICANON | LocalModes::ECHO;
            // A read returns at once, with or without a key.
            modes.special_codes[SpecialCodeIndex::VMIN] = 0;
            modes.special_codes[SpecialCodeIndex::VTIME] = 0;
            termios::tcsetattr(&terminal, OptionalActions::Now, &modes).ok()?;
            Some(Self { terminal, before })
        }

        pub(crate) fn key(&mut self) -> Option<u8> {
            let mut key = [0];
            matches!(self.terminal.read(&mut key), Ok(1)).then_some(key[0])
        }
    }

    impl Drop for Keyboard {
        fn drop(&mut self) {
            let _ = termios::tcsetattr(&self.terminal, OptionalActions::Now, &self.before);
        }
    }
}

/// Keys are read on Unix only.
#[cfg(not(unix))]
pub(super) enum Keyboard {}

#[cfg(not(unix))]
impl Keyboard {
    pub(super) fn take() -> Option<Self> {
        None
    }

    pub(super) fn key(&mut self) -> Option<u8> {
        match *self {}
    }
}
