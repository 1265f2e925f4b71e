//! What a user's function is given.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use apf::internal::Sketch;
use apf::{MAX_COLOURS, Model, Point, Role};
use apf_grid::MAX_COORDINATE;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyList;

use crate::escape::refuse;
use crate::points::{Pair, pairs};

pub(crate) type Robot = (i32, i32, u8);

/// All that a robot learns from a Look, in its own axes and measured from itself.
///
/// It prints as a small grid, and can be a key. Make one by hand to try your function on it.
#[pyclass(frozen, eq, hash, str, module = "apf")]
pub(crate) struct View {
    seen: apf::View,
    pattern: Arc<[Point]>,
    /// Made once, as functions read it in their inner loops.
    others: PyOnceLock<Py<PyList>>,
}

#[pymethods]
impl View {
    #[new]
    #[pyo3(signature = (others, light=0, pattern=Vec::new()))]
    fn by_hand(others: Vec<Robot>, light: u8, pattern: Vec<Pair>) -> PyResult<Self> {
        let is_near = |c: i32| c.unsigned_abs() <= 2 * MAX_COORDINATE.unsigned_abs();
        let fits = |&(x, y, c): &Robot| is_near(x) && is_near(y) && usize::from(c) < MAX_COLOURS;
        if !others.iter().chain([&(0, 0, light)]).all(fits) {
            return Err(refuse("a coordinate or a colour of the view is out of range"));
        }
        let others = others.into_iter().map(|(x, y, colour)| (Point::new(x, y), colour));
        let pattern = pattern.into_iter().map(Point::from).collect();
        Ok(Self::new(apf::View::with_lights(others, light), pattern))
    }

    /// The other robots that are seen, as a sorted list of (x, y, light).
    #[getter]
    fn others(&self, py: Python<'_>) -> PyResult<Py<PyList>> {
        let list = || PyList::new(py, self.triples()).map(Bound::unbind);
        Ok(self.others.get_or_try_init(py, list)?.clone_ref(py))
    }

    /// Where robots are seen, this one at (0, 0) included, as a sorted list of (x, y).
    #[getter]
    fn points(&self) -> Vec<Pair> {
        pairs(self.seen.robots())
    }

    /// The number of this robot's colour; 0 if it has no light, or cannot see it.
    #[getter]
    fn light(&self) -> u8 {
        self.seen.light()
    }

    /// The pattern in its own coordinates, as a sorted list of (x, y). Empty toward other goals.
    #[getter]
    fn pattern(&self) -> Vec<Pair> {
        pairs(&self.pattern)
    }

    fn __getnewargs__(&self) -> (Vec<Robot>, u8, Vec<Pair>) {
        (self.triples(), self.light(), self.pattern())
    }

    fn __repr__(&self) -> String {
        let (others, light, pattern) = self.__getnewargs__();
        format!("View(others={others:?}, light={light}, pattern={pattern:?})")
    }
}

impl View {
    pub(crate) fn new(seen: apf::View, pattern: Arc<[Point]>) -> Self {
        Self { seen, pattern, others: PyOnceLock::new() }
    }

    fn triples(&self) -> Vec<Robot> {
        self.seen.others().map(|(at, colour)| (at.x, at.y, colour)).collect()
    }

    /// For an error: the grid, and how to make this view again if that is short.
    pub(crate) fn describe(&self, model: &Model) -> String {
        let call = (self.seen.robots().len() <= 24).then(|| format!("apf.{}", self.__repr__()));
        let key = format!("M is me, with light {}; x points right and y up", self.light());
        let text = format!("this view ({key}):\n{}{}", self.grid(model), call.unwrap_or_default());
        text.trim_end().into()
    }

    fn grid(&self, model: &Model) -> String {
        let me = (self.seen.me(), 0);
        let (robots, lights): (Vec<_>, Vec<_>) = [me].into_iter().chain(self.seen.others()).unzip();
        let (roles, lights) = (&[Role::new(0, "me")], Some((&*lights, model)));
        Sketch { roles, lights, ..Sketch::of(&robots) }.draw()
    }
}

impl fmt::Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = (0..MAX_COLOURS).map(|colour| format!("light {colour}"));
        f.write_str(self.grid(&Model::default().with_lights(names)).trim_end())
    }
}

impl PartialEq for View {
    fn eq(&self, other: &Self) -> bool {
        (&self.seen, &self.pattern) == (&other.seen, &other.pattern)
    }
}

impl Hash for View {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.seen, &self.pattern).hash(state);
    }
}
