//! Edits to the statements of a spec, and a line about each.

use crate::compile::Analysis;
use crate::ide::applied;
use crate::slices::StableSort;
use crate::syntax::{Body, Keyword, Property, Span, Statement, StatementKind, TextEdit, is_space, line_ending};

pub(super) struct Patch<'a> {
    pub(super) spec: &'a Analysis,
    newline: &'static str,
    edits: Vec<TextEdit>,
    /// Whole lines. They come after any other edit at their offset.
    insertions: Vec<TextEdit>,
    erased: Vec<Span>,
    changes: Vec<String>,
}

impl<'a> Patch<'a> {
    pub(super) fn new(spec: &'a Analysis) -> Patch<'a> {
        let (edits, insertions, erased, changes) = Default::default();
        Patch { spec, newline: line_ending(&spec.text), edits, insertions, erased, changes }
    }

    pub(super) fn tell(&mut self, change: String) {
        self.changes.push(change);
    }

    pub(super) fn replace(&mut self, span: Span, text: &str) {
        self.edits.push(TextEdit::replace(span, text));
    }

    /// Its comments stay.
    pub(super) fn erase(&mut self, span: Span) {
        self.erased.push(span);
    }

    /// The last statement that declares one of `keywords`.
    pub(super) fn last_declared(&self, keywords: &[Keyword]) -> Option<&'a Statement> {
        self.spec.tree.statements.iter().rfind(|it| it.declaration().is_some_and(|it| keywords.contains(&it.keyword)))
    }

    /// Puts `statement` on the line after `anchor`. With none, it goes after the last statement but the layout.
    pub(super) fn add_after(&mut self, anchor: Option<&Statement>, statement: &str) {
        let Analysis { text, lines, tree, .. } = self.spec;
        let anchor = anchor.or_else(|| tree.statements.iter().rfind(|it| !matches!(it.kind, StatementKind::Layout(_))));
        let next_line = anchor.map_or(lines.line_count(), |anchor| lines.line_of(anchor.span.end) + 1);
        self.insertions.push(match next_line < lines.line_count() {
            true => TextEdit::insert(lines.line(next_line).start, [statement, self.newline].concat()),
            false if text.is_empty() || text.ends_with(['\r', '\n']) => {
                TextEdit::insert(text.len(), [statement, self.newline].concat())
            }
            false => TextEdit::insert(text.len(), [self.newline, statement].concat()),
        });
    }

    /// Takes the properties at `gone` out of a statement's `body`, and puts `new` ones in.
    pub(super) fn exchange(
        &mut self,
        statement: &Statement,
        body: Option<&Body<Property>>,
        gone: &[Span],
        new: &[&str],
    ) {
        gone.iter().zip(new).for_each(|(&span, text)| self.replace(span, text));
        let paired = gone.len().min(new.len());
        let (gone, new) = (&gone[paired..], &new[paired..]);
        let text = &self.spec.text;
        let is_on_one_line = |span: Span| !span.of(text).contains(['\r', '\n']);
        match (body, body.and_then(|body| body.entries.last())) {
            (Some(body), Some(_)) if gone.len() == body.entries.len() && is_on_one_line(body.span) => {
                self.replace(Span::new(text[..body.span.start].trim_end_matches(is_space).len(), body.span.end), "");
            }
            _ if new.is_empty() => self.erased.extend(gone),
            (None, _) => self.replace(Span::at(statement.span.end), &format!(" {{ {} }}", new.join(", "))),
            (Some(body), None) => self.replace(Span::at(body.span.start + 1), &format!(" {} ", new.join(", "))),
            (Some(body), Some(last)) if is_on_one_line(Span::new(last.span.end, body.span.end)) => {
                self.replace(Span::at(last.span.end), &format!(", {}", new.join(", ")));
            }
            (Some(body), Some(last)) => {
                let line = |offset: usize| self.spec.lines.line(self.spec.lines.line_of(offset));
                let above = line(last.span.start).of(text);
                let indent = &above[..above.len() - above.trim_start_matches(is_space).len()];
                let lines: String = new.iter().flat_map(|property| [indent, property, self.newline]).collect();
                self.insertions.push(TextEdit::insert(line(body.span.end).start, lines));
            }
        }
    }

    /// The new text, and what changed.
    pub(super) fn finish(mut self) -> (String, Vec<String>) {
        self.edits.extend(self.spec.erase(self.erased));
        self.edits.extend(self.insertions);
        self.edits.order_by_key(|edit| edit.span);
        (applied(&self.spec.text, &self.edits), self.changes)
    }
}
