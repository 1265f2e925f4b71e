use std::fmt;
use std::str::FromStr;

use apf_grid::Point;
use apf_phases::PhaseMachine;

use crate::ScenarioError;

/// The phase machines that come with apf. It parses from, displays as and is stored as its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(try_from = "String")]
#[non_exhaustive]
pub enum Builtin {
    /// The paper's algorithm, exactly.
    #[default]
    Paper,
    /// The paper's algorithm with the fewest possible moves in phase 4.
    Flow,
}

impl Builtin {
    /// Every built-in algorithm.
    pub const ALL: &[Self] = &[Self::Paper, Self::Flow];

    /// The algorithm for one pattern.
    pub fn build(self, pattern: &[Point]) -> PhaseMachine {
        match self {
            Self::Paper => PhaseMachine::paper(pattern),
            Self::Flow => PhaseMachine::flow(pattern),
        }
    }

    /// `paper` or `flow`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Flow => "flow",
        }
    }
}

impl FromStr for Builtin {
    type Err = ScenarioError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.iter().find(|builtin| builtin.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| ScenarioError::UnknownAlgorithm(name.into()))
    }
}

impl TryFrom<String> for Builtin {
    type Error = ScenarioError;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        name.parse()
    }
}

impl fmt::Display for Builtin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
