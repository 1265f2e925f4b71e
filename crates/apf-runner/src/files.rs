//! The scenario and trace files.

pub(crate) mod read;
mod scanner;
mod scenario;
pub(crate) mod trace;
pub(crate) mod version;
pub(crate) mod write;
