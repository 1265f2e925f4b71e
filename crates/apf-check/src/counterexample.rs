use apf_grid::Configuration;
use serde::{Deserialize, Serialize};

/// A failing run. The simulator made its trace, and the validator found the fault in it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// [`Violation::name`](apf_runner::Violation::name): `collision`, `deadlock`, `livelock` or
    /// `move-after-formed`. It is `illegal` if the algorithm breaks a [`contract`](Self::contract).
    pub kind: String,
    /// The violation in words.
    pub description: String,
    /// Where the robots start. Their lights are in the trace.
    pub start: Configuration,
    /// The pattern; toward any other goal, the start again.
    pub pattern: Configuration,
    /// The text of a trace file, for [`Replay`](apf_runner::Replay) or `apf replay`. The way to
    /// the fault is shortest. For a broken contract it is only the way to where that showed.
    pub trace: String,
    /// The promise that the algorithm broke, if that is the fault.
    #[serde(default)]
    pub contract: Option<Contract>,
}

impl Counterexample {
    pub(crate) fn is_illegal(&self) -> bool {
        self.kind == "illegal"
    }

    /// Orders by the robots' steps, and then as a sweep would come to them.
    pub(crate) fn size(&self) -> impl Ord {
        let steps = self.trace.lines().filter(|line| !line.trim_start().starts_with("Phase("));
        (steps.count(), &self.pattern, &self.start)
    }
}

/// A promise that every algorithm makes, and on which a verdict rests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Contract {
    /// Its [`Cache`](apf_robot::Cache) gives what a Look gives.
    Cache,
    /// The same view always gives the same choice.
    Purity,
    /// It uses only the colours and coins of its model.
    Model,
}
