//! Collision-free moves of least total length from one set of grid points to another.
//!
//! Robots are interchangeable: any robot may end on any target.
//!
//! ```
//! use apf_flow::Flow;
//! use apf_grid::Point;
//!
//! let robots = [Point::new(0, 0), Point::new(1, 0)];
//! let targets = [Point::new(1, 0), Point::new(2, 1)];
//! let flow = Flow::new(&robots, &targets)?;
//! assert_eq!(flow.length(), 3);
//!
//! let plan: Vec<_> = flow.into_moves().map(|(from, to)| format!("{from} to {to}")).collect();
//! assert_eq!(plan, ["(1, 0) to (2, 0)", "(2, 0) to (2, 1)", "(0, 0) to (1, 0)"]);
//! # Ok::<(), apf_flow::FlowError>(())
//! ```
//!
//! A [`Flow`] depends on the two sets alone, and what is left of it after a move is the flow of the
//! new sets. Robots with no memory and no common clock can therefore follow [`Flow::step`], each
//! solving for itself, and never collide. [`least_moves`] gives the length without the moves.

mod circulation;
mod coarse;
mod error;
mod flow;
mod layout;
mod moves;
mod network;
mod shortest;
mod survey;
mod tiny;

pub use apf_grid::{Direction, Point};
pub use error::{FlowError, MAX_AREA};
pub use flow::{Flow, least_moves};
pub use moves::Moves;
#[doc(hidden)]
pub use survey::Survey;
