//! The library's public face. Its types stand apart from the working ones, which are then free to change.

mod builder;
mod container;
mod diagnostic;
mod export;
mod layout;
mod search;

use std::sync::Arc;
use std::time::Duration;

use crate::compile::{Analysis, analyze};
use crate::{solve, syntax, verify};
pub use builder::{Maximize, Piece, SpecBuilder, Stock, Unit};
pub use container::{Container, Cut, CutKind, Direction, Edge, Placement, Rect};
pub use diagnostic::{Diagnostic, Severity};
pub use export::{Export, Format};
pub use layout::Layout;
pub use search::Search;

/// The text of a `.pack` file, and what it means. A clone shares both.
#[derive(Clone, Debug)]
pub struct Spec {
    analysis: Arc<Analysis>,
}

/// How to search. Start from [`Options::default`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// One of the names that `packspec heuristics` lists. The default is `auto`.
    pub heuristic: String,
    /// Stop after this long, in place of `effort`. The first whole layout is always finished.
    pub time_limit: Option<Duration>,
    /// A fixed amount of work, which gives the same layout on any machine. At 0 the first layout is the result.
    pub effort: u32,
    /// The start of the search's random numbers.
    pub seed: u64,
    /// `None` is one for each core.
    pub threads: Option<usize>,
}

/// Why there is no spec, layout or file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The spec or one of its pins has these errors.
    #[error("the spec has errors: {}", .0.first().map(Diagnostic::to_string).unwrap_or_default())]
    Spec(Vec<Diagnostic>),
    /// There is no such heuristic, or it cannot honour the spec.
    #[error("{0}")]
    Heuristic(String),
    /// The search could not run to its end.
    #[error("{0}")]
    Search(String),
    /// A [`SpecBuilder`] was given a number or a name that no spec can hold.
    #[error("{0}")]
    Value(String),
    /// The layout cannot be written in that form.
    #[error("{0}")]
    Export(String),
}

impl Default for Options {
    fn default() -> Options {
        let solve::Options { heuristic, time_limit, effort, seed, threads, .. } = solve::Options::default();
        Options { heuristic: heuristic.name.to_owned(), time_limit, effort, seed, threads }
    }
}

impl Spec {
    /// Reads all that it can of `text` and verifies its `layout` block. It never fails, and never searches.
    pub fn parse(text: &str) -> Spec {
        Spec { analysis: Arc::new(analyze(text)) }
    }

    /// Starts a spec that is made from values.
    pub fn builder() -> SpecBuilder {
        SpecBuilder::default()
    }

    /// The text that was parsed, or that the builder wrote. Diagnostics point into it.
    pub fn text(&self) -> &str {
        &self.analysis.text
    }

    /// What is wrong with the text, in its order.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.analysis.diagnostics.iter().map(|diagnostic| Diagnostic::of(diagnostic, &self.analysis)).collect()
    }

    /// What `packspec check` reports: the diagnostics and, where no layout is written, a short search's verdict.
    pub fn check(&self) -> Vec<Diagnostic> {
        let searched = self.analysis.search_for_layout();
        let all = self.analysis.diagnostics.iter().chain(&searched);
        all.map(|diagnostic| Diagnostic::of(diagnostic, &self.analysis)).collect()
    }

    /// The text as `packspec fmt` leaves it.
    pub fn formatted(&self) -> String {
        syntax::format(&self.analysis.text, &self.analysis.tree)
    }

    /// The written layout, if there is one and it is valid. It may leave pieces out.
    pub fn layout(&self) -> Option<Layout<'_>> {
        let analysis = &self.analysis;
        let layout = analysis.layout.as_ref().filter(|_| analysis.is_solvable() && analysis.is_layout_whole())?;
        verify::is_valid(&analysis.problem, layout).then(|| Layout::written(analysis))
    }

    /// Packs the pieces. Where they do not all fit, the result is the best partial layout.
    pub fn solve(&self, options: &Options) -> Result<Layout<'_>, Error> {
        self.search(options).run()
    }

    /// Like [`Spec::solve`], with a way to follow and to stop the search.
    pub fn search(&self, options: &Options) -> Search<'_> {
        Search::new(self, options.clone())
    }

    fn refuse_if_faulty(&self) -> Result<(), Error> {
        let errors = self.analysis.diagnostics.iter().filter(|diagnostic| diagnostic.stops_solving());
        let errors: Vec<Diagnostic> = errors.map(|diagnostic| Diagnostic::of(diagnostic, &self.analysis)).collect();
        if errors.is_empty() { Ok(()) } else { Err(Error::Spec(errors)) }
    }
}
