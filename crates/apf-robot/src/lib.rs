//! What a robot is: a private frame, a view, and a decision that depends on the view alone.
//!
//! Implement [`Algorithm`], and the simulator and the model checker both run it. For lights,
//! coins, limited sight or any other [`Model`], implement the wider [`Protocol`]. The `serde`
//! feature stores a model.
//!
//! ```
//! use apf_grid::{Direction, Orientation, Point};
//! use apf_robot::{Algorithm, Decision, PrivateFrame, View};
//!
//! /// Steps away from a neighbour.
//! struct Shy;
//!
//! impl Algorithm for Shy {
//!     fn name(&self) -> &str {
//!         "shy"
//!     }
//!
//!     fn decide(&self, view: &View) -> Decision {
//!         let crowded = Direction::ALL.into_iter().find(|&d| view.is_occupied(view.me().step(d)));
//!         crowded.map(Direction::opposite).into()
//!     }
//! }
//!
//! let robots = [Point::new(0, 0), Point::new(1, 0)];
//! let frame = PrivateFrame::new(Point::new(9, 9), Orientation::new(Direction::Down, true));
//! assert_eq!(frame.look(&Shy, &robots, robots[0]), Some(Direction::Left));
//! ```

mod algorithm;
mod cache;
mod choice;
mod frame;
mod goal;
mod model;
mod profile;
mod protocol;
mod scene;
mod sight;
mod view;

pub use algorithm::{Algorithm, Decision};
pub use apf_grid::{Direction, Isometry, Orientation, Point};
pub use cache::Cache;
pub use choice::{Act, Choice, MAX_OPTIONS};
pub use frame::PrivateFrame;
pub use goal::{Goal, Predicate};
pub use model::{Audience, Axes, MAX_COLOURS, Model, ModelError, Stacking};
pub use profile::{PhaseLabel, Profile};
pub use protocol::{Protocol, Refusal};
pub use scene::{Fact, Path, Role, Scene, Sentry, Sequel, Value};
pub use view::View;
