//! Holds the flow to independent solvers, and its steps to the promises of the rule.

mod input;
mod properties;
mod reference;
