//! How the program ends.

use std::fmt::{self, Display};
use std::path::Path;

use apf_runner::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Success = 0,
    Violation = 1,
    BadInput = 2,
    Limit = 3,
    /// What a shell reports for a program that Ctrl-C ended.
    Interrupted = 130,
}

impl From<&Outcome> for Exit {
    fn from(outcome: &Outcome) -> Self {
        match outcome {
            Outcome::Formed => Self::Success,
            Outcome::Interrupted if crate::interrupt::requested() => Self::Interrupted,
            Outcome::Limit | Outcome::Interrupted => Self::Limit,
            _ => Self::Violation,
        }
    }
}

/// Bad input or usage, in words.
#[derive(Debug)]
pub(crate) struct Failure(String);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    pub(crate) fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", crate::input::label(path)))
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Names the file in an error.
pub(crate) trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: Display> InFile<T> for std::result::Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Failure::in_file(path, cause))
    }
}
