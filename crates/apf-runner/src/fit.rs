//! Which models, goals and rules go together.

use apf_robot::{Goal, Model};

use crate::ScenarioError;

/// Whether `robots` robots of this model can be run, or checked, toward this goal.
pub fn fit(model: &Model, goal: &Goal, robots: usize) -> Result<(), ScenarioError> {
    model.check()?;
    if *goal == Goal::Gathering && robots > 1 && !model.stacks() {
        return unfit(
            "robots can gather only in a model with stacking, where they may share a point",
        );
    }
    Ok(())
}

/// The same for the two rules that a scenario or a trace adds.
pub(crate) fn fit_rules(
    model: &Model,
    goal: &Goal,
    timed_moves: bool,
    finite: bool,
) -> Result<(), ScenarioError> {
    if timed_moves && (model.sight.is_some() || model.opaque || model.stacks()) {
        unfit(
            "under timed moves every robot waits for one on an edge, and none may pass it, so they \
             cannot be combined with limited sight, opacity or stacking",
        )
    } else if finite && (*model != Model::default() || *goal != Goal::Pattern) {
        unfit("a finite grid is for forming a pattern in the paper's model, and for nothing else")
    } else {
        Ok(())
    }
}

/// The goal that a file names.
pub(crate) fn named_goal(name: &str) -> Result<Goal, String> {
    Goal::named(name).ok_or_else(|| {
        let known: Vec<_> = Goal::NAMED.iter().map(Goal::name).collect();
        format!("there is no goal {name:?}; choose one of {}", known.join(", "))
    })
}

fn unfit(reason: &str) -> Result<(), ScenarioError> {
    Err(ScenarioError::Unfit(reason.into()))
}
