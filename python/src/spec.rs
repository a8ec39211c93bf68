use pyo3::prelude::*;

use crate::errors::diagnostics;
use crate::layout::Layout;

#[pyclass(frozen, module = "packspec._native")]
pub(crate) struct Spec(pub(crate) packspec::Spec);

#[pymethods]
impl Spec {
    #[new]
    fn new(py: Python<'_>, text: String) -> Spec {
        Spec(py.detach(|| packspec::Spec::parse(&text)))
    }

    fn text(&self) -> &str {
        self.0.text()
    }

    fn formatted(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.formatted())
    }

    fn diagnostics<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, self.0.diagnostics())
    }

    fn check<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        diagnostics(py, py.detach(|| self.0.check()))
    }

    fn layout(&self, py: Python<'_>) -> Option<Layout> {
        py.detach(|| self.0.layout().map(|layout| Layout(layout.into_owned())))
    }
}
