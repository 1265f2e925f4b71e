//! What is said of a run: its header, its events and what came of it.

pub(crate) mod event;
pub(crate) mod header;
pub(crate) mod outcome;
pub(crate) mod summary;
pub(crate) mod transitions;
