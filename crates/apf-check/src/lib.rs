//! Checks an [`Algorithm`](apf_robot::Algorithm) for all starts, patterns and schedules.
//!
//! The search takes every interleaving of Looks and Moves, and every private frame that could
//! change a decision. It finds collisions, deadlocks, moves after the pattern is formed, and
//! livelocks that a fair scheduler can repeat.
//!
//! ```
//! use apf_check::{Checker, Instances, Verdict};
//! use apf_runner::{Algorithm, Builtin, Decision, Replay, View};
//!
//! // Every asymmetric start and every pattern of three robots in 4 x 4.
//! let checker = Checker::new(Instances::in_box(3, 4)?);
//! let report = checker.run(|pattern| Builtin::Paper.build(pattern));
//! assert_eq!((report.verdict, report.pairs), (Verdict::Verified, 693));
//!
//! // An algorithm of your own gets the same treatment.
//! struct Idle;
//!
//! impl Algorithm for Idle {
//!     fn name(&self) -> &str {
//!         "idle"
//!     }
//!
//!     fn decide(&self, _: &View) -> Decision {
//!         Decision::Stay
//!     }
//! }
//!
//! let found = checker.run(|_| Idle).violation.unwrap();
//! assert_eq!(found.kind, "deadlock");
//! assert_eq!(Replay::open(found.trace.as_bytes())?.run()?.outcome.name(), "violated");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checker;
mod counterexample;
mod cycles;
mod instances;
mod merge;
mod report;
mod search;
mod space;

pub use checker::{Checker, Limits};
pub use counterexample::Counterexample;
pub use instances::{Instances, InstancesError, Shard};
pub use merge::{MergeError, merge};
pub use report::{Limit, Report, Verdict};
