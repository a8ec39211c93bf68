//! Diagnostics for a terminal, drawn by miette.

use std::collections::BTreeMap;
use std::io::IsTerminal;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, MietteError, MietteSpanContents, Report,
    SourceCode, SourceSpan, SpanContents,
};

use super::console::harmless;
use crate::diagnostic::{Diagnostic, Severity, Span, counted};
use crate::slices::StableSort;
use crate::syntax::LineIndex;

/// The most diagnostics drawn for one file.
const MAX_SHOWN: usize = 50;

/// The most bytes shown of one line. miette cannot draw under a very long one.
const MAX_WIDTH: usize = 160;

/// A spec's name and text, to place diagnostics in.
#[derive(Clone, Copy)]
pub(crate) struct Page<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    pub(crate) lines: &'a LineIndex,
}

impl Page<'_> {
    /// `path:line:column: error[code]: message`.
    pub(crate) fn short(self, diagnostic: &Diagnostic) -> String {
        let (line, column) = self.lines.position(self.text, diagnostic.span().start);
        let (severity, code) = (diagnostic.severity.name(), diagnostic.code.name());
        harmless(&format!("{}:{line}:{column}: {severity}[{code}]: {}", self.name, diagnostic.message)) + "\n"
    }

    /// Each diagnostic under its lines, in colour if `stream` is a terminal that wants it.
    pub(crate) fn drawn<'d>(
        self,
        diagnostics: impl IntoIterator<Item = &'d Diagnostic>,
        stream: &impl IsTerminal,
    ) -> String {
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        let theme = if stream.is_terminal() && !is_plain {
            GraphicalTheme::unicode()
        } else {
            GraphicalTheme::unicode_nocolor()
        };
        let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).with_links(false);
        let mut diagnostics: Vec<&Diagnostic> = diagnostics.into_iter().collect();
        if diagnostics.len() > MAX_SHOWN {
            diagnostics.order_by_key(|diagnostic| diagnostic.severity);
        }
        let mut output = String::new();
        for diagnostic in diagnostics.iter().take(MAX_SHOWN) {
            if handler.render_report(&mut output, self.report(diagnostic).as_ref()).is_err() {
                output += &self.short(diagnostic);
            }
            output.push('\n');
        }
        if diagnostics.len() > MAX_SHOWN {
            let more = counted((diagnostics.len() - MAX_SHOWN) as u64, "more diagnostic");
            output += &format!("{more} in {}; `packspec check --format short` lists them\n\n", harmless(self.name));
        }
        output
    }

    fn report(self, diagnostic: &Diagnostic) -> Report {
        let excerpt = Excerpt::of(self, diagnostic);
        let labels = diagnostic.labels.iter().enumerate().map(|(index, label)| {
            let words = (!label.message.is_empty()).then(|| harmless(&label.message));
            let span = excerpt.locate(self, label.span);
            match index {
                0 => LabeledSpan::new_primary_with_span(words, span.range()),
                _ => LabeledSpan::new_with_span(words, span.range()),
            }
        });
        let report = MietteDiagnostic::new(harmless(&diagnostic.message))
            .with_code(format!("{}[{}]", diagnostic.severity.name(), diagnostic.code.name()))
            .with_help(harmless(&diagnostic.help))
            .with_labels(labels)
            .with_severity(match diagnostic.severity {
                Severity::Error => miette::Severity::Error,
                Severity::Warning => miette::Severity::Warning,
                Severity::Note => miette::Severity::Advice,
            });
        Report::new(report).with_source_code(excerpt)
    }
}

/// The few lines that one diagnostic shows, clipped. miette would otherwise scan the whole file for each label.
struct Excerpt {
    name: String,
    text: String,
    rows: Vec<Row>,
}

struct Row {
    /// In the file, from 0.
    line: usize,
    /// The part of the file that is shown.
    original: Span,
    /// Where that part starts in the excerpt's text.
    offset: usize,
    /// The characters of the line before that part.
    skipped: usize,
    /// The whole row in the excerpt's text, with its line end.
    span: Span,
}

impl Excerpt {
    fn of(page: Page<'_>, diagnostic: &Diagnostic) -> Excerpt {
        // Each line to show, and the offset in it that must be seen.
        let mut wanted: BTreeMap<usize, usize> = BTreeMap::new();
        for label in diagnostic.labels.iter().rev() {
            wanted.insert(page.lines.line_of(label.span.start), label.span.start);
        }
        for line in wanted.keys().flat_map(|&line| [line.saturating_sub(1), line + 1]).collect::<Vec<_>>() {
            if line < page.lines.line_count() && page.lines.line(line).start < page.text.len() {
                wanted.entry(line).or_insert(page.lines.line(line).start);
            }
        }
        let mut excerpt = Excerpt { name: harmless(page.name), text: String::new(), rows: Vec::new() };
        wanted.into_iter().for_each(|(line, focus)| excerpt.push(page, line, focus));
        excerpt
    }

    fn push(&mut self, page: Page<'_>, line: usize, focus: usize) {
        let whole = page.lines.line(line);
        let from = if focus - whole.start < MAX_WIDTH * 3 / 4 { whole.start } else { focus - MAX_WIDTH / 4 };
        let from = page.text.floor_char_boundary(from).min(whole.end);
        let original = Span::new(from, page.text.floor_char_boundary(whole.end.min(from + MAX_WIDTH)));
        let start = self.text.len();
        self.text.extend((original.start > whole.start).then_some('…'));
        let offset = self.text.len();
        for character in original.of(page.text).chars() {
            // What stands for a control character is as long, so that offsets hold.
            match character.is_control() && character != '\t' {
                true => self.text.push(if character.is_ascii() { '?' } else { '¿' }),
                false => self.text.push(character),
            }
        }
        self.text.extend((original.end < whole.end).then_some('…'));
        self.text.push('\n');
        let skipped = page.text[whole.start..original.start].chars().count();
        self.rows.push(Row { line, original, offset, skipped, span: Span::new(start, self.text.len()) });
    }

    /// The part of `span` on its first line, in the excerpt's text.
    fn locate(&self, page: Page<'_>, span: Span) -> Span {
        let line = page.lines.line_of(span.start);
        let row = &self.rows[self.rows.partition_point(|row| row.line < line)];
        let moved =
            |offset: usize| row.offset + offset.clamp(row.original.start, row.original.end) - row.original.start;
        Span::new(moved(span.start), moved(span.end))
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        before: usize,
        after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let row_at = |offset: usize| self.rows.iter().find(|row| offset < row.span.end).ok_or(MietteError::OutOfBounds);
        let (first, last) = (row_at(span.offset())?, row_at(span.offset() + span.len())?);
        let is_shown = |row: &&Row| first.line <= row.line + before && row.line <= last.line + after;
        let mut shown = self.rows.iter().filter(is_shown);
        let top = shown.next().unwrap_or(first);
        let bottom = shown.next_back().unwrap_or(top);
        let within = self.text.get(first.offset..span.offset()).map_or(0, |start| start.chars().count());
        let column = if before == 0 { first.skipped + within } else { 0 };
        let range = top.span.to(bottom.span).range();
        let (data, count) = (self.text[range.clone()].as_bytes(), bottom.line - top.line + 1);
        Ok(Box::new(MietteSpanContents::new_named(self.name.clone(), data, range.into(), top.line, column, count)))
    }
}
