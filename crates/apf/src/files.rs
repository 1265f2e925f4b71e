//! Reading and writing files.

pub(crate) mod read;
pub(crate) mod source;
pub(crate) mod write;
