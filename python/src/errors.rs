//! The library's diagnostics and errors, as the classes of `packspec._errors`.

use packspec::{Diagnostic, Error, Severity};
use pyo3::prelude::*;

fn class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    py.import("packspec._errors")?.getattr(name)
}

pub(crate) fn diagnostics<'py>(py: Python<'py>, found: Vec<Diagnostic>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let class = class(py, "Diagnostic")?;
    let convert = |Diagnostic { code, severity, message, help, line, column, excerpt, .. }| {
        let severity = match severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            _ => "note",
        };
        class.call1((code, severity, message, help, line, column, excerpt))
    };
    found.into_iter().map(convert).collect()
}

pub(crate) fn raised(py: Python<'_>, error: Error) -> PyErr {
    let exception = || match error {
        Error::Spec(found) => class(py, "SpecError")?.call1(("the spec has errors", diagnostics(py, found)?)),
        Error::Value(message) => class(py, "SpecError")?.call1((message,)),
        error => class(py, "Error")?.call1((error.to_string(),)),
    };
    exception().map_or_else(|failure| failure, PyErr::from_value)
}
