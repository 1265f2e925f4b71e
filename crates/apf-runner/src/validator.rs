//! Checks a run against its model. It knows no algorithm, and shares no state with the world.

mod cycle;
mod floor;
mod goal;
mod occupancy;
mod rules;

pub(crate) use rules::Validator;
