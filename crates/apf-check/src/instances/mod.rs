//! What is checked: a set of starts against a set of patterns.

mod error;
mod pairs;
mod shard;
mod start;
mod subsets;

pub use error::InstancesError;
pub use pairs::Instances;
pub use shard::Shard;
pub use start::{Start, Starts};
