//! A goal by its name, or a Python predicate as one.

use apf::internal::Sketch;
use apf::{Goal, Point};
use pyo3::prelude::*;

use crate::act::wrong;
use crate::escape::refuse;
use crate::memo::Memo;
use crate::points::pairs;
use crate::settings::truth;

/// `given` is a name, or an `apf.Goal`.
pub(crate) fn goal(given: &Bound<'_, PyAny>, remembers: bool) -> PyResult<Goal> {
    if let Ok(name) = given.extract::<String>() {
        let known: Vec<_> = Goal::NAMED.iter().map(Goal::name).collect();
        let known = known.join(", ");
        let unknown =
            || refuse(format_args!("there is no goal {name:?}; give a function, or {known}"));
        return Goal::named(&name).ok_or_else(unknown);
    }
    let (test, memo) = (given.getattr("test")?.unbind(), Memo::new(remembers));
    let goal = Goal::custom(move |points: &[Point]| {
        let ask = |py: Python<'_>| {
            let holds = test.bind(py).call1((pairs(points),))?;
            truth(&holds).ok_or_else(|| wrong("what a goal returns", &holds, "True or False"))
        };
        let given = || format!("The goal was given these points:\n{}", Sketch::of(points).draw());
        memo.answer(&points.to_vec(), points.len(), ask, given)
    });
    Ok(if given.getattr("symmetric")?.is_truthy()? { goal.symmetric() } else { goal })
}
