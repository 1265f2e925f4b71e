//! Another algorithm for a start that one refuses.

use std::fmt;

use apf_runner::{Catalogue, Goal, Judgement, Model, Outcome, Scenario, Simulation, judge};

use crate::words::printable;
use crate::work::setup::start_of;

/// With no light or coin, judging a symmetric start can take as long as running it.
const MAX_ROBOTS_TO_SEARCH: usize = 256;

/// An algorithm that takes a start. It displays as a sentence.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// Its name in the catalogue.
    pub name: String,
    model: Model,
}

impl Alternative {
    /// Asks the other pattern-forming algorithms whether they take `scenario`. Those in the paper's
    /// model are asked first, or last if the swarm is large.
    pub fn find(scenario: &Scenario, catalogue: &Catalogue) -> Option<Self> {
        let own = catalogue.get(scenario.algorithm_name()).ok()?.profile();
        if *scenario.goal.as_ref().unwrap_or(&own.goal) != Goal::Pattern {
            return None;
        }
        let judgement = judge(&start_of(scenario).ok()?, &scenario.pattern);
        let is_impossible =
            scenario.finite.is_none() && matches!(judgement, Judgement::Impossible(_));
        let mut others: Vec<_> = catalogue.entries().iter().map(|entry| entry.profile()).collect();
        others.retain(|other| other.name != own.name && other.goal == Goal::Pattern);
        // An algorithm that has no test of its starts would take an impossible one too.
        others.retain(|other| !is_impossible || other.model != Model::default());
        let is_large = scenario.pattern.len() > MAX_ROBOTS_TO_SEARCH;
        others.sort_by_key(|other| (other.model == Model::default()) == is_large);
        let found = others.into_iter().find(|other| {
            let mut scenario = scenario.clone();
            scenario.set_algorithm(&other.name);
            Simulation::from_catalogue(&scenario, catalogue)
                .is_ok_and(|run| run.refusal().is_none())
        })?;
        Some(Self { name: found.name.clone(), model: found.model.clone() })
    }
}

impl fmt::Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, model) = (printable(&self.name), &self.model);
        write!(f, "The algorithm `{name}` takes this start")?;
        let mut rest = model.clone();
        (rest.lights, rest.coins) = (Vec::new(), false);
        let needs = match (model.colours() > 1, model.coins) {
            _ if rest != Model::default() => return write!(f, ", but in another model: {model}."),
            (false, false) => return write!(f, ", and needs no light or coin."),
            (true, true) => "a light and a coin",
            (true, false) => "a light",
            (false, true) => "a coin",
        };
        write!(f, ". It needs {needs}, which the paper's robots lack.")
    }
}

pub(crate) fn is_refusal(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Impossible(_) | Outcome::Unsupported(_))
}
