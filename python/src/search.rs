//! A search on threads that never touch Python. Its caller polls it, and so stays free to take a signal.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use packspec::{Error, Options};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::raised;
use crate::layout::Layout;
use crate::spec::Spec;

/// How long Ctrl-C and the callbacks may wait.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

#[pyclass(frozen, module = "packspec._native")]
pub(crate) struct Search {
    shared: Arc<Shared>,
    result: Mutex<Receiver<Result<packspec::Layout<'static>, Error>>>,
}

#[derive(Default)]
struct Shared {
    cancel: AtomicBool,
    share: Mutex<f64>,
    improvement: Mutex<Option<packspec::Layout<'static>>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[pymethods]
impl Search {
    #[new]
    fn start(
        spec: &Spec,
        heuristic: String,
        time_limit: Option<f64>,
        effort: Option<u32>,
        seed: u64,
        threads: Option<usize>,
        wants_improvements: bool,
    ) -> PyResult<Search> {
        let mut options = Options::default();
        options.time_limit = time_limit.map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        options.effort = effort.unwrap_or(options.effort);
        (options.heuristic, options.seed, options.threads) = (heuristic, seed, threads);
        let (sender, result) = mpsc::channel();
        let search = Search { shared: Arc::default(), result: Mutex::new(result) };
        let (spec, shared) = (spec.0.clone(), Arc::clone(&search.shared));
        thread::Builder::new().name("packspec".into()).spawn(move || {
            let mut search = spec.search(&options).cancel_on(&shared.cancel);
            search = search.on_progress(|share| *locked(&shared.share) = share);
            if wants_improvements {
                search = search.on_improvement(|layout| *locked(&shared.improvement) = Some(layout));
            }
            // Nobody listens after Ctrl-C.
            let _ = sender.send(search.run());
        })?;
        Ok(search)
    }

    /// The result, unless it takes longer than a moment.
    fn poll(&self, py: Python<'_>) -> PyResult<Option<Layout>> {
        match py.detach(|| locked(&self.result).recv_timeout(POLL_INTERVAL)) {
            Ok(result) => result.map(|layout| Some(Layout(layout))).map_err(|error| raised(py, error)),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => Err(PyRuntimeError::new_err(
                "the search failed; this is a bug in packspec, so please report it with the spec",
            )),
        }
    }

    fn cancel(&self) {
        self.shared.cancel.store(true, Ordering::Relaxed);
    }

    fn share(&self) -> f64 {
        *locked(&self.shared.share)
    }

    fn take_improvement(&self) -> Option<Layout> {
        locked(&self.shared.improvement).take().map(Layout)
    }
}
