//! What makes a run. A simulation and a replay both drive a stepper.

mod alternative;
mod cadence;
pub(crate) mod epochs;
mod referee;
pub(crate) mod replay;
pub(crate) mod simulation;
pub(crate) mod stepper;
mod world;
