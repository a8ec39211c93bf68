use std::borrow::Cow;
use std::sync::OnceLock;

use super::assemble::assemble;
use super::evaluate::{Constants, Evaluator};
use super::number::to_exact;
use super::resolved::{Origin, Resolved};
use super::written::{ResolvedLayout, SheetOrigin, excuse_slips};
use super::{faults, goal, stock};
use crate::diagnostic::{Diagnostic, Subject};
use crate::model::{Exact, Layout, Metrics, Problem};
use crate::slices::StableSort;
use crate::syntax::{
    self, Declaration, Expr, Keyword, LineIndex, MAX_DIAGNOSTICS, PlacementEntry, Property, PropertyValue, SheetEntry,
    Span, Statement, StatementKind, Tree,
};

/// All that is known about a spec without a search.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub(crate) text: String,
    pub(crate) lines: LineIndex,
    pub(crate) tree: Tree,
    /// In the order of the text.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// As much as the good lines allow. Give it to a solver only if [`Analysis::is_solvable`].
    pub(crate) problem: Problem,
    /// The entries of the `layout` block that make sense. It may be partial or invalid.
    pub(crate) layout: Option<Layout>,
    pub(super) pieces: Vec<Origin>,
    pub(super) containers: Vec<Origin>,
    bandings: Vec<Origin>,
    /// The statement of each of the problem's requirements.
    requirements: Vec<usize>,
    sheets: Vec<SheetOrigin>,
    layout_statement: Option<usize>,
    guillotine_statement: Option<usize>,
    constants: Constants,
    metrics: OnceLock<Metrics>,
}

/// Reads a spec and verifies its written layout. It never fails, and packs only to size a fix.
pub(crate) fn analyze(text: impl Into<String>) -> Analysis {
    let mut analysis = Analysis::read(text.into());
    let mut found = goal::check(&analysis);
    analysis.diagnostics.append(&mut found);
    let is_sound = analysis.is_solvable();
    found.extend(stock::check(&analysis));
    found.extend(faults::check(&analysis, is_sound));
    let diagnostics = &mut analysis.diagnostics;
    diagnostics.extend(found);
    diagnostics.order_by_key(|diagnostic| (!diagnostic.stops_solving(), diagnostic.severity));
    // The parser's last word, that it read no further, is one more.
    diagnostics.truncate(MAX_DIAGNOSTICS + 1);
    diagnostics.order_by_key(|diagnostic| diagnostic.span().start);
    analysis
}

impl Analysis {
    fn read(text: String) -> Analysis {
        let (tree, mut diagnostics) = syntax::parse(&text);
        excuse_slips(&mut diagnostics, &tree, &text);
        let unit = tree.statements.iter().find_map(|statement| match statement.kind {
            StatementKind::Units(unit) => Some(unit),
            _ => None,
        });
        let unit_is_broken = unit.is_none() && has_broken(&tree, &[Keyword::Units]);
        let constants = Cow::Owned(Constants::default());
        let mut evaluator = Evaluator { text: &text, unit, unit_is_broken, constants, diagnostics: Vec::new() };
        evaluator.define_constants(&tree);
        let resolved = Resolved::of(&tree, &mut evaluator);
        let body = tree.layout().map(|(_, body)| body);
        let written = body.map(|body| ResolvedLayout::of(body, &resolved, &mut evaluator)).unwrap_or_default();
        let assembly = assemble(&resolved, written.positions(), unit);
        let (layout, sheets) = body.map(|body| written.on_grid(&tree, body, &assembly, &mut evaluator)).unzip();
        diagnostics.extend(evaluator.diagnostics.into_iter().chain(assembly.diagnostics));
        Analysis {
            lines: LineIndex::new(&text),
            diagnostics,
            problem: assembly.problem,
            layout,
            pieces: assembly.pieces,
            containers: assembly.containers,
            bandings: assembly.bandings,
            requirements: resolved.requirements.iter().map(|&(_, statement)| statement).collect(),
            sheets: sheets.unwrap_or_default(),
            layout_statement: tree.statements.iter().position(|it| matches!(it.kind, StatementKind::Layout(_))),
            guillotine_statement: tree.statements.iter().position(|it| matches!(it.kind, StatementKind::Guillotine(_))),
            constants: evaluator.constants.into_owned(),
            metrics: OnceLock::new(),
            tree,
            text,
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Whether the problem is as the text means it, and its pins are valid.
    pub(crate) fn is_solvable(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::stops_solving)
    }

    /// Whether the problem is as the text means it, whatever its pins and layout.
    pub(crate) fn is_well_stated(&self) -> bool {
        !self.diagnostics.iter().any(|diagnostic| diagnostic.is_error() && diagnostic.subject == Subject::Spec)
    }

    /// Whether every entry of the `layout` block is in [`Analysis::layout`].
    pub(crate) fn is_layout_whole(&self) -> bool {
        self.tree.layout().is_some_and(|(_, body)| {
            let is_whole = |(entry, origin): (&SheetEntry, &SheetOrigin)| {
                !entry.body.damaged && entry.body.entries.len() == origin.placements.len()
            };
            !body.damaged
                && body.entries.len() == self.sheets.len()
                && body.entries.iter().zip(&self.sheets).all(is_whole)
        })
    }

    /// The written layout's figures.
    pub(crate) fn metrics(&self) -> Option<&Metrics> {
        self.layout.as_ref().map(|layout| self.metrics.get_or_init(|| Metrics::of(&self.problem, layout)))
    }

    /// The value of any expression in the tree, in the spec's units.
    pub(crate) fn value(&self, expr: &Expr) -> Option<Exact> {
        let (text, unit, constants) = (self.text.as_str(), self.problem.grid.unit, Cow::Borrowed(&self.constants));
        let mut evaluator = Evaluator { text, unit, unit_is_broken: true, constants, diagnostics: Vec::new() };
        evaluator.quantity(expr).map(|quantity| to_exact(quantity.number))
    }

    pub(crate) fn constant(&self, name: &str) -> Option<Exact> {
        self.constants.get(name).copied().flatten().map(|quantity| to_exact(quantity.number))
    }

    pub(crate) fn piece_named(&self, name: &str) -> Option<usize> {
        self.problem.pieces.iter().position(|piece| piece.name == name)
    }

    pub(crate) fn container_named(&self, name: &str) -> Option<usize> {
        self.problem.containers.iter().position(|container| container.name == name)
    }

    /// The statement behind an index into the problem's pieces.
    pub(crate) fn piece_syntax(&self, piece: usize) -> (&Statement, &Declaration) {
        self.declaration(self.pieces[piece])
    }

    pub(crate) fn container_syntax(&self, container: usize) -> (&Statement, &Declaration) {
        self.declaration(self.containers[container])
    }

    pub(crate) fn banding_syntax(&self, banding: usize) -> (&Statement, &Declaration) {
        self.declaration(self.bandings[banding])
    }

    /// The quoted path of a piece's `image`.
    pub(crate) fn image_span(&self, piece: usize) -> Option<Span> {
        match self.piece_syntax(piece).1.property(Keyword::Image)?.value {
            PropertyValue::Path(path) => Some(path.span),
            _ => None,
        }
    }

    fn declaration(&self, origin: Origin) -> (&Statement, &Declaration) {
        let statement = &self.tree.statements[origin.statement];
        (statement, statement.declaration().expect("an origin is a declaration"))
    }

    /// A property in the braces of `guillotine`.
    pub(super) fn saw_rule(&self, keyword: Keyword) -> Option<&Property> {
        let StatementKind::Guillotine(body) = &self.tree.statements[self.guillotine_statement?].kind else {
            return None;
        };
        body.as_ref()?.entries.iter().find(|property| property.keyword == keyword)
    }

    pub(crate) fn requirement_syntax(&self, requirement: usize) -> &Statement {
        &self.tree.statements[self.requirements[requirement]]
    }

    /// The entry behind an index into the written layout's sheets.
    pub(crate) fn sheet_syntax(&self, sheet: usize) -> &SheetEntry {
        match self.layout_statement.map(|index| &self.tree.statements[index].kind) {
            Some(StatementKind::Layout(body)) => &body.entries[self.sheets[sheet].entry],
            _ => unreachable!("a sheet comes from a `layout` block"),
        }
    }

    pub(crate) fn placement_syntax(&self, sheet: usize, placement: usize) -> &PlacementEntry {
        &self.sheet_syntax(sheet).body.entries[self.sheets[sheet].placements[placement]]
    }

    /// Whether a statement with a slip was, or may have been, one of `keywords`.
    pub(super) fn has_broken(&self, keywords: &[Keyword]) -> bool {
        has_broken(&self.tree, keywords)
    }
}

fn has_broken(tree: &Tree, keywords: &[Keyword]) -> bool {
    tree.statements.iter().any(|statement| match statement.kind {
        StatementKind::Broken { keyword, .. } => keyword.is_some_and(|keyword| keywords.contains(&keyword)),
        _ => false,
    })
}
