use std::iter::repeat_n;
use std::marker::PhantomData;
use std::sync::Arc;

use super::container::{Container, nearest};
use super::{Diagnostic, Format};
use crate::compile::{self, Analysis};
use crate::model::{self, Metrics};
use crate::plan::CutPlan;
use crate::solve::Solution;
use crate::wire::Subject;

/// A verified layout of a [`Spec`](super::Spec). [`Layout::into_owned`] frees it of the spec's lifetime.
#[derive(Clone, Debug)]
pub struct Layout<'a> {
    analysis: Arc<Analysis>,
    origin: Arc<Origin>,
    title: String,
    spec: PhantomData<&'a ()>,
}

#[derive(Debug)]
enum Origin {
    Written,
    /// From a search that has not ended.
    Interim(model::Layout),
    Solved(Solution),
}

impl Layout<'static> {
    fn new(analysis: &Arc<Analysis>, origin: Origin) -> Layout<'static> {
        Layout { analysis: Arc::clone(analysis), origin: Arc::new(origin), title: String::new(), spec: PhantomData }
    }

    /// `analysis` has a valid layout.
    pub(super) fn written(analysis: &Arc<Analysis>) -> Layout<'static> {
        Layout::new(analysis, Origin::Written)
    }

    pub(super) fn interim(analysis: &Arc<Analysis>, layout: model::Layout) -> Layout<'static> {
        Layout::new(analysis, Origin::Interim(layout))
    }

    pub(super) fn solved(analysis: &Arc<Analysis>, solution: Solution) -> Layout<'static> {
        Layout::new(analysis, Origin::Solved(solution))
    }
}

impl<'a> Layout<'a> {
    /// The same layout, which may outlive its spec. Nothing is copied.
    pub fn into_owned(self) -> Layout<'static> {
        Layout { analysis: self.analysis, origin: self.origin, title: self.title, spec: PhantomData }
    }

    /// The same layout, with a heading for its drawings, reports and labels.
    #[must_use]
    pub fn with_title(self, title: impl Into<String>) -> Layout<'a> {
        Layout { title: title.into(), ..self }
    }

    /// Whether every piece that must be placed is.
    pub fn is_complete(&self) -> bool {
        self.subject().layout.is_complete(&self.analysis.problem)
    }

    /// Whether the search proved that no layout is better by the goal's first criterion.
    pub fn is_optimal(&self) -> bool {
        self.subject().solved.is_some_and(|solution| solution.optimal)
    }

    /// The pieces' share of the used containers' area, in percent.
    pub fn utilization(&self) -> f64 {
        nearest(&Metrics::of(&self.analysis.problem, self.subject().layout).utilization)
    }

    /// The price of the used containers. One without a `cost` costs its area.
    pub fn cost(&self) -> f64 {
        nearest(&Metrics::of(&self.analysis.problem, self.subject().layout).cost)
    }

    /// Every used container, repeats too. Each call plans their cuts anew, so keep the result.
    pub fn containers(&self) -> Vec<Container> {
        let Subject { problem, layout, .. } = self.subject();
        let sheets = layout.sheets.iter().zip(CutPlan::all(problem, layout));
        sheets.flat_map(|(sheet, plan)| repeat_n(Container::of(problem, sheet, &plan), sheet.times as usize)).collect()
    }

    /// The name of each piece with copies left out, and how many.
    pub fn unplaced(&self) -> Vec<(String, u64)> {
        let Subject { problem, layout, .. } = self.subject();
        let left = layout.unplaced_parts(problem).into_iter();
        left.map(|(piece, count)| (problem.pieces[piece].name.clone(), count)).collect()
    }

    /// Why `packspec solve` would fail with this result: it leaves required pieces out, or misses a `require`.
    ///
    /// Only the result of a search is judged here. [`Spec::diagnostics`](super::Spec::diagnostics) judges a written
    /// layout.
    pub fn shortfalls(&self) -> Vec<Diagnostic> {
        let analysis = &self.analysis;
        let found = self.subject().solved.map(|solution| analysis.shortfalls(solution)).unwrap_or_default();
        // Such an error names the cause, as that a piece is too large.
        let causes = analysis.diagnostics.iter().filter(|it| it.is_error() && it.subject == compile::Subject::Stock);
        let causes: Vec<_> = causes.filter(|_| !found.is_empty()).collect();
        let shown = if causes.is_empty() { found.iter().collect() } else { causes };
        shown.into_iter().map(|diagnostic| Diagnostic::of(diagnostic, analysis)).collect()
    }

    /// The spec's text with this layout as its `layout` block.
    pub fn to_spec(&self) -> String {
        self.analysis.layout_edit(self.subject().layout).apply(&self.analysis.text)
    }

    /// What `packspec solve --format json` prints.
    pub fn to_json(&self) -> String {
        self.text(Format::Json)
    }

    /// A drawing.
    pub fn to_svg(&self) -> String {
        self.text(Format::Svg)
    }

    fn text(&self, format: Format) -> String {
        String::from_utf8(self.export(format).bytes).expect("JSON and SVG are text")
    }

    pub(super) fn subject(&self) -> Subject<'_> {
        let (layout, solved) = match &*self.origin {
            Origin::Written => (self.analysis.layout.as_ref().expect("the spec has a layout"), None),
            Origin::Interim(layout) => (layout, None),
            Origin::Solved(solution) => (&solution.layout, Some(solution)),
        };
        Subject { problem: &self.analysis.problem, layout, title: &self.title, solved }
    }
}
