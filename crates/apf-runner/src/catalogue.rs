//! What can be run: algorithms by name, shapes of any size, and the judgement of a start.

pub(crate) mod algorithms;
pub(crate) mod builtin;
pub(crate) mod finite;
pub(crate) mod judge;
pub(crate) mod shapes;
