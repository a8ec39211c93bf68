use std::fmt;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::{Error, Layout, Options, Spec};
use crate::model;
use crate::solve::{self, Heuristic, Observer, SolveError};

/// A longer time limit is as good as none, and arithmetic on it could overflow.
const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);

/// A search that can be followed and stopped. [`Spec::search`] sets it up.
///
/// The callbacks run on the search's threads and hold it up, so keep them short. They do not change its result.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use packspec::{Options, Spec};
///
/// let spec = Spec::parse("container roll 100 x auto\nrect a 37 x 23 { count 9 }\nrect b 41 x 17 { count 7 }\n");
/// let stop = AtomicBool::new(false);
/// let layout = spec
///     .search(&Options::default())
///     .cancel_on(&stop)
///     .on_improvement(|layout| stop.store(layout.utilization() > 80.0, Ordering::Relaxed))
///     .run()?;
/// assert!(layout.is_complete());
/// # Ok::<(), packspec::Error>(())
/// ```
#[must_use = "nothing happens until `run`"]
pub struct Search<'a> {
    spec: &'a Spec,
    options: Options,
    cancel: Option<&'a AtomicBool>,
    progress: Option<Callback<'a, f64>>,
    improvement: Option<Callback<'a, Layout<'static>>>,
}

type Callback<'a, T> = Box<dyn Fn(T) + Send + Sync + 'a>;

impl<'a> Search<'a> {
    pub(super) fn new(spec: &'a Spec, options: Options) -> Search<'a> {
        Search { spec, options, cancel: None, progress: None, improvement: None }
    }

    /// Once `flag` is set, the search returns its best layout so far. The first whole layout is always finished.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Search<'a> {
        Search { cancel: Some(flag), ..self }
    }

    /// `callback` takes the share of the effort or time that is spent, from 0 to 1. A search may end before 1.
    pub fn on_progress(self, callback: impl Fn(f64) + Send + Sync + 'a) -> Search<'a> {
        Search { progress: Some(Box::new(callback)), ..self }
    }

    /// `callback` takes better and better verified layouts, a few a second at most. The result may be better still.
    pub fn on_improvement(self, callback: impl Fn(Layout<'static>) + Send + Sync + 'a) -> Search<'a> {
        Search { improvement: Some(Box::new(callback)), ..self }
    }

    /// Searches, and blocks until it ends. Where the pieces do not all fit, the result is the best partial layout.
    pub fn run(self) -> Result<Layout<'static>, Error> {
        self.spec.refuse_if_faulty()?;
        let analysis = &self.spec.analysis;
        let Options { ref heuristic, time_limit, effort, seed, threads } = self.options;
        let heuristic = Heuristic::named(heuristic).ok_or_else(|| {
            let names: Vec<&str> = Heuristic::all().map(|heuristic| heuristic.name).collect();
            Error::Heuristic(format!("no heuristic is called `{heuristic}`; there are {}", names.join(", ")))
        })?;
        let time_limit = time_limit.map(|limit| limit.min(LONGEST));
        let options = solve::Options { heuristic, as_published: false, time_limit, effort, seed, threads };
        let improved = (self.improvement.as_ref())
            .map(|callback| |layout: &model::Layout| callback(Layout::interim(analysis, layout.clone())));
        let observer = Observer {
            cancel: self.cancel,
            progress: self.progress.as_ref().map(|callback| callback as _),
            improved: improved.as_ref().map(|callback| callback as _),
        };
        match solve::solve(&analysis.problem, analysis.layout.as_ref(), &options, observer) {
            Ok(solution) => Ok(Layout::solved(analysis, solution)),
            Err(error @ SolveError::Declined { .. }) => Err(Error::Heuristic(error.to_string())),
            Err(error) => Err(Error::Search(error.to_string())),
        }
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Search").field("options", &self.options).finish_non_exhaustive()
    }
}
