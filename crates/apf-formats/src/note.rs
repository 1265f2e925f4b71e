//! What a reader assumed, and the settings that undo it.

use std::fmt;

/// A setting that would change a reading or mend an error.
///
/// A message that has a remedy ends with it in words, so a program can append its own spelling,
/// such as ` with --invert`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Set [`Options::format`](crate::Options::format).
    Format,
    /// Set [`Options::invert`](crate::Options::invert).
    Invert,
    /// [`scale`](crate::scale) the points to this many.
    Scale(usize),
}

/// A guess that a reader made, or a sign that the file is not what was meant.
///
/// It displays as one line that says what was assumed and how to override it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// The robots look like the ground of a picture.
    Background,
}

impl Note {
    /// The setting that overrides the guess. With none, the message says what to edit.
    pub fn remedy(&self) -> Option<Remedy> {
        Some(Remedy::Invert)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the robots look like a background; for the rest, invert the picture")
    }
}
