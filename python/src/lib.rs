//! `packspec._native`: the Rust library, as `python/packspec` needs it. `_native.pyi` has its types.

mod builder;
mod errors;
mod layout;
mod search;
mod spec;

use std::ffi::OsString;

use pyo3::prelude::*;

/// The status of a Rust program that panics.
const PANICKED: u8 = 101;

#[pyfunction]
fn run_command_line(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| std::panic::catch_unwind(|| packspec::run_command_line_with(arguments)).unwrap_or(PANICKED))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<spec::Spec>()?;
    module.add_class::<search::Search>()?;
    module.add_class::<layout::Layout>()?;
    module.add_function(wrap_pyfunction!(builder::build, module)?)?;
    module.add_function(wrap_pyfunction!(run_command_line, module)?)
}
