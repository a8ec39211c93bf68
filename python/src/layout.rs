use packspec::{Error, Export};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::{diagnostics, raised};

#[pyclass(frozen, module = "packspec._native")]
pub(crate) struct Layout(pub(crate) packspec::Layout<'static>);

/// Its bytes and its warnings.
type File = (Vec<u8>, Vec<String>);

fn file(export: Export) -> File {
    (export.bytes, export.warnings)
}

#[pymethods]
impl Layout {
    fn with_title(&self, title: String) -> Layout {
        Layout(self.0.clone().with_title(title))
    }

    fn is_complete(&self) -> bool {
        self.0.is_complete()
    }

    fn is_optimal(&self) -> bool {
        self.0.is_optimal()
    }

    fn utilization(&self) -> f64 {
        self.0.utilization()
    }

    fn cost(&self) -> f64 {
        self.0.cost()
    }

    fn unplaced(&self) -> Vec<(String, u64)> {
        self.0.unplaced()
    }

    fn shortfalls<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, py.detach(|| self.0.shortfalls()))
    }

    fn to_spec(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_spec())
    }

    fn export(&self, py: Python<'_>, extension: String) -> PyResult<File> {
        py.detach(|| Ok(file(self.0.export(extension.parse()?)))).map_err(|error: Error| raised(py, error))
    }

    fn export_sheets(&self, py: Python<'_>, extension: String) -> PyResult<Vec<File>> {
        // A pool of its own, for the threads of the global one would be missing in a forked process.
        let pool =
            rayon::ThreadPoolBuilder::new().build().map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let exports = py.detach(|| pool.install(|| self.0.export_sheets(extension.parse()?)));
        Ok(exports.map_err(|error| raised(py, error))?.into_iter().map(file).collect())
    }

    fn export_labels(&self, py: Python<'_>, paper: Option<String>) -> PyResult<File> {
        py.detach(|| self.0.export_labels(paper.as_deref())).map(file).map_err(|error| raised(py, error))
    }
}
