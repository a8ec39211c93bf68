//! Inlay hints: what expressions come to, and how full each used container is.

use super::condition::written;
use super::figures::{self, number, share};
use crate::compile::Analysis;
use crate::model::{Layout, Problem, Sheet, SheetSize};
use crate::slices::StableSort;
use crate::syntax::{Declaration, Expr, ExprKind, PropertyValue, Side, Span, StatementKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Hint {
    pub(crate) offset: usize,
    pub(crate) label: String,
}

/// The hints within `range`, in order.
pub(crate) fn hints(analysis: &Analysis, range: Span) -> Vec<Hint> {
    let mut hints = Hints { analysis, range, found: Vec::new() };
    for statement in analysis.tree.statements.iter().filter(|statement| meets(statement.span, range)) {
        match &statement.kind {
            StatementKind::Let { value, .. } | StatementKind::Kerf(value) => hints.value(value),
            StatementKind::Container(declaration)
            | StatementKind::Piece(declaration)
            | StatementKind::Banding(declaration) => hints.declaration(declaration),
            _ => {}
        }
    }
    hints.derived_sizes();
    if let Some(layout) = written(analysis) {
        hints.containers(layout);
        hints.sheets(layout);
        hints.requirements();
    }
    hints.found.order_by_key(|hint| hint.offset);
    hints.found
}

pub(super) fn meets(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

struct Hints<'a> {
    analysis: &'a Analysis,
    range: Span,
    found: Vec<Hint>,
}

impl Hints<'_> {
    fn add(&mut self, offset: usize, label: impl FnOnce(&Analysis) -> Option<String>) {
        if self.range.touches(offset) {
            self.found.extend(label(self.analysis).map(|label| Hint { offset, label }));
        }
    }

    /// A number in the spec's own unit says it all already.
    fn is_plain(&self, expr: &Expr) -> bool {
        let own = self.analysis.problem.grid.unit;
        expr.is_literal() || matches!(expr.kind, ExprKind::Number { unit, .. } if unit == own)
    }

    fn value(&mut self, expr: &Expr) {
        if !self.is_plain(expr) {
            self.add(expr.span.end, |analysis| Some(equals(&number(&analysis.value(expr)?))));
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        match declaration.size.as_ref().map(|size| (&size.width, &size.height)) {
            Some((Side::Length(width), Side::Length(height))) if !self.is_plain(width) || !self.is_plain(height) => {
                self.add(height.span.end, |it| {
                    Some(format!("= {}", figures::size(&it.value(width)?, &it.value(height)?)))
                });
            }
            Some((Side::Length(side), Side::Auto(_)) | (Side::Auto(_), Side::Length(side))) => self.value(side),
            _ => {}
        }
        for property in declaration.properties() {
            if let PropertyValue::Number(value) = &property.value {
                self.value(value);
            }
        }
    }

    /// The sizes of blocks and blanks, and those of pieces that are cut to another size than they are declared.
    fn derived_sizes(&mut self) {
        let problem = &self.analysis.problem;
        for (index, piece) in problem.pieces.iter().enumerate() {
            let (statement, declaration) = self.analysis.piece_syntax(index);
            let cut = (piece.shape.width(), piece.shape.height());
            let size = || figures::size(&problem.grid.length(cut.0), &problem.grid.length(cut.1));
            if declaration.size.is_none() {
                self.add(declaration.name.span.end, |_| Some(size()));
            } else if problem.finished_size(piece) != cut {
                self.add(statement.span.end, |_| Some(format!("cut {}", size())));
            }
        }
    }

    fn containers(&mut self, layout: &Layout) {
        let problem = &self.analysis.problem;
        let mut uses: Vec<Vec<&Sheet>> = vec![Vec::new(); problem.containers.len()];
        layout.sheets.iter().for_each(|sheet| uses[sheet.container].push(sheet));
        for (index, own) in uses.into_iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let (statement, _) = self.analysis.container_syntax(index);
            self.add(statement.span.end, |_| {
                let (placed, whole) = figures::areas(problem, own.iter().copied());
                let size = match own[..] {
                    [only] => open_size(problem, only),
                    _ => String::new(),
                };
                Some(format!("{size}{} used", share(&placed, &whole)))
            });
        }
    }

    fn sheets(&mut self, layout: &Layout) {
        for (index, sheet) in layout.sheets.iter().enumerate() {
            let entry = self.analysis.sheet_syntax(index);
            self.add(entry.body.span.start + 1, |analysis| {
                Some(open_size(&analysis.problem, sheet) + &figures::sheet_usage(&analysis.problem, sheet))
            });
            for point in entry.body.entries.iter().map(|placement| &placement.point) {
                if !self.is_plain(&point.x) || !self.is_plain(&point.y) {
                    self.add(point.span.end, |it| {
                        Some(format!("= ({}, {})", number(&it.value(&point.x)?), number(&it.value(&point.y)?)))
                    });
                }
            }
        }
    }

    fn requirements(&mut self) {
        for (index, requirement) in self.analysis.problem.requirements.iter().enumerate() {
            self.add(self.analysis.requirement_syntax(index).span.end, |analysis| {
                Some(format!("is {}", figures::metric(analysis.metrics()?, requirement.metric)))
            });
        }
    }
}

/// The size that a sheet comes to, where its container does not say.
fn open_size(problem: &Problem, sheet: &Sheet) -> String {
    let size = problem.containers[sheet.container].is_auto().then(|| SheetSize::of(problem, sheet));
    size.map_or(String::new(), |size| figures::size(&size.width, &size.height) + ", ")
}

fn equals(number: &str) -> String {
    number.strip_prefix('≈').map_or_else(|| format!("= {number}"), |rounded| format!("≈ {rounded}"))
}
