//! The `apf` command.

use std::ffi::OsString;
use std::path::Path;

use apf::Catalogue;
use apf::internal::main_with;
use pyo3::prelude::*;

use crate::algorithm::Function;
use crate::escape::Escape;

/// Runs a command and gives its exit code. `load` runs a file that `--algorithm` names, and gives
/// its `apf.Algorithm`, or else says why not.
#[pyfunction]
pub(crate) fn main(
    py: Python<'_>,
    arguments: Vec<OsString>,
    load: Py<PyAny>,
    remembers: bool,
) -> PyResult<u8> {
    let loader = |path: &Path, catalogue: &mut Catalogue| {
        let function = Python::attach(|py| {
            let loaded = load.bind(py).call1((path,));
            let function = loaded.and_then(|algorithm| Function::new(&algorithm, remembers));
            function.map_err(|error| error.value(py).to_string())
        })?;
        function.add_to(catalogue, true);
        Ok(function.profile.name.clone())
    };
    Ok(Escape::catch(py, || main_with(arguments, Catalogue::built_in(), Some(&loader)))?)
}
