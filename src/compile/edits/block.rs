//! The steps that a change to a written `layout` block is made of.

use std::collections::BTreeMap;

use super::eraser::{Eraser, deletion, is_separator};
use crate::compile::writer::{INDENT, pose_text, times_text};
use crate::compile::{Analysis, spell_length};
use crate::geometry::Len;
use crate::model::Placement;
use crate::slices::StableSort;
use crate::syntax::{Body, Expr, PlacementEntry, Span, TextEdit, is_space, line_ending};

/// Sheets and placements are indices into the written layout.
pub(super) struct BlockEditor<'a> {
    analysis: &'a Analysis,
    eraser: Eraser<'a>,
    edits: Vec<TextEdit>,
    /// By the span of the braces that they go into.
    additions: BTreeMap<Span, Addition>,
}

struct Addition {
    indent: String,
    lines: Vec<String>,
}

impl<'a> BlockEditor<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> BlockEditor<'a> {
        BlockEditor { analysis, eraser: Eraser::new(analysis), edits: Vec::new(), additions: BTreeMap::new() }
    }

    pub(super) fn rewrite(&mut self, entry: &PlacementEntry, old: Placement, new: Placement) {
        if old != new {
            self.edits.push(TextEdit::replace(entry.span, self.respelt(entry, old, new)));
        }
    }

    /// Takes a placement off its sheet, and returns its line for another. A comment that is its own goes with it.
    pub(super) fn lift(&mut self, entry: &PlacementEntry, old: Placement, new: Placement) -> String {
        let text = &self.analysis.text;
        let mut line = self.respelt(entry, old, new);
        self.eraser.code(entry.span);
        if let Some(comment) = self.analysis.comment_on_line(entry.span.end)
            && text[entry.span.end..comment.start].chars().all(is_separator)
            && self.indent_before(entry.span.start).is_some()
        {
            self.eraser.comment(comment);
            line.extend([" ", comment.of(text)]);
        }
        line
    }

    pub(super) fn remove(&mut self, span: Span) {
        self.eraser.code(span);
    }

    /// Removes all between the braces of `body` but `kept`, which is in order. Slips and stale entries go too.
    pub(super) fn keep_only<T>(&mut self, body: &Body<T>, kept: impl Iterator<Item = Span>) {
        let mut start = body.span.start + 1;
        for span in kept.chain([Span::at(body.span.end - 1)]) {
            self.eraser.code(Span::new(start, span.start));
            start = span.end;
        }
    }

    pub(super) fn set_times(&mut self, sheet: usize, times: u32) {
        let entry = self.analysis.sheet_syntax(sheet);
        let end = entry.times.as_ref().map_or(entry.name.span.end, |times| times.span.end);
        self.edits.push(TextEdit::replace(Span::new(entry.name.span.end, end), times_text(times)));
    }

    /// Adds lines at the end of `body`, indented as the entry at `last` is.
    pub(super) fn add<T>(&mut self, body: &Body<T>, last: Option<Span>, lines: impl IntoIterator<Item = String>) {
        let mut lines = lines.into_iter().peekable();
        if lines.peek().is_some() {
            let indent = last.and_then(|last| self.indent_before(last.start)).map(str::to_owned);
            let indent = indent.unwrap_or_else(|| format!("{}{INDENT}", self.indent_of_line(body.span.start)));
            self.additions.entry(body.span).or_insert(Addition { indent, lines: Vec::new() }).lines.extend(lines);
        }
    }

    /// In order, and not overlapping.
    pub(super) fn finish(mut self) -> Vec<TextEdit> {
        let runs = std::mem::replace(&mut self.eraser, Eraser::new(self.analysis)).runs();
        let mut deletions: BTreeMap<usize, Span> = runs.into_iter().map(|run| (run.end, run)).collect();
        for (braces, addition) in std::mem::take(&mut self.additions) {
            let edit = self.insertion(braces, &addition, &mut deletions);
            self.edits.push(edit);
        }
        self.edits.extend(deletions.into_values().map(|run| deletion(self.analysis, run)));
        self.edits.order_by_key(|edit| edit.span);
        self.edits
    }

    /// `deletions` are by their ends. One that the insertion overwrites is taken out of them.
    fn insertion(&self, braces: Span, addition: &Addition, deletions: &mut BTreeMap<usize, Span>) -> TextEdit {
        let (text, Addition { indent, lines }) = (&self.analysis.text, addition);
        let (newline, close) = (line_ending(text), braces.end - 1);
        let line_start = self.analysis.line_at(close).start;
        let end_before = |offset: usize| line_start + text[line_start..offset].trim_end_matches(is_separator).len();
        let last = end_before(close);
        let last_kept = deletions.get(&last).map_or(last, |run| end_before(run.start));
        let block: String = lines.iter().flat_map(|line| [indent, line, newline]).collect();
        if last_kept == line_start {
            return TextEdit::insert(line_start, block);
        }
        deletions.remove(&last);
        let words = match &lines[..] {
            [only] if last_kept > braces.start + 1 && !only.contains('#') => format!(", {only} "),
            _ => [newline, &block, self.indent_of_line(braces.start)].concat(),
        };
        TextEdit::replace(Span::new(last_kept, close), words)
    }

    /// What stays the same keeps its spelling, expressions included.
    fn respelt(&self, entry: &PlacementEntry, old: Placement, new: Placement) -> String {
        let (text, point) = (&self.analysis.text, &entry.point);
        let coordinate = |expr: &Expr, old: Len, new: Len| match old == new {
            true => expr.span.of(text).to_owned(),
            false => spell_length(&self.analysis.problem.grid, new),
        };
        let angle = entry.rotated.as_ref().filter(|_| old.pose.rotation == new.pose.rotation);
        let pose = match (old.pose, old.pinned) == (new.pose, new.pinned) {
            true => text[point.span.end..entry.span.end].to_owned(),
            false => pose_text(&new, angle.map(|(_, angle)| angle.span.of(text))),
        };
        [
            &text[entry.span.start..point.x.span.start],
            &coordinate(&point.x, old.x, new.x),
            &text[point.x.span.end..point.y.span.start],
            &coordinate(&point.y, old.y, new.y),
            &text[point.y.span.end..point.span.end],
            &pose,
        ]
        .concat()
    }

    fn indent_of_line(&self, offset: usize) -> &'a str {
        let line = self.analysis.line_at(offset).of(&self.analysis.text);
        &line[..line.len() - line.trim_start_matches(is_space).len()]
    }

    /// `None` unless `offset` is the first thing on its line.
    fn indent_before(&self, offset: usize) -> Option<&'a str> {
        Some(self.indent_of_line(offset)).filter(|indent| self.analysis.line_at(offset).start + indent.len() == offset)
    }
}
