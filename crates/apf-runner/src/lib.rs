//! Runs a swarm: the world, the simulation loop, traces, replay, and a validator that knows no
//! algorithm.
//!
//! ```
//! use apf_runner::{Outcome, Scenario, Simulation, Strategy};
//!
//! let mut scenario = Scenario::new("0,0 1,0 2,0".parse()?);
//! scenario.start = Some("0,0 0,1 2,0".parse()?);
//! scenario.scheduler = Strategy::Stale;
//!
//! let summary = Simulation::new(&scenario)?.run();
//! assert_eq!(summary.outcome, Outcome::Formed);
//! assert_eq!(summary.moves, summary.moves_by_phase.iter().sum());
//!
//! // Small grids, one for each phase: pass this to `insta::assert_snapshot!`.
//! let story = summary.transitions().to_string();
//! assert!(story.starts_with("1 > "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Simulation::with_algorithm`] runs an [`Algorithm`] of your own. [`TraceWriter`] stores a run,
//! and [`Replay`] plays it back.

mod builtin;
mod event;
mod finite;
mod header;
mod judge;
mod outcome;
mod referee;
mod replay;
mod scenario;
mod shapes;
mod simulation;
mod summary;
mod trace;
mod transitions;
mod validator;
mod world;

pub use apf_grid::{Configuration, Direction, Orientation, Point, Rect};
pub use apf_robot::{Algorithm, Cache, Decision, PrivateFrame, View};
pub use apf_scheduler::{Activity, Scheduler, Scripted, Strategy};
pub use apf_symmetry::Symmetry;
pub use builtin::Builtin;
pub use event::Event;
pub use header::Header;
pub use judge::{Judgement, judge};
pub use outcome::{Outcome, Violation};
pub use replay::Replay;
pub use scenario::{Scenario, ScenarioError};
pub use shapes::{Shape, side_for_density};
pub use simulation::Simulation;
pub use summary::{Stage, Summary};
pub use trace::{TraceError, TraceWriter};
pub use transitions::{Transitions, sketch};

/// The most robots that a scenario or a trace may have.
pub const MAX_ROBOTS: usize = 4_000_000;

/// The version of the scenario and trace formats that this release writes, and the newest it reads.
pub const FORMAT_VERSION: u32 = 1;
