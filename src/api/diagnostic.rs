use std::fmt;
use std::ops::Range;

use crate::compile::Analysis;
use crate::diagnostic;
use crate::notation::text::clipped;

const LONGEST_EXCERPT: usize = 160;

/// A message about a place in a spec. It displays as `line:column: error[code]: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// A name that never changes, and that `packspec explain` knows.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// The bytes of the text that are at fault.
    pub range: Range<usize>,
    /// The line where they start, from 1.
    pub line: usize,
    /// The column where they start, in characters and from 1.
    pub column: usize,
    /// That line of the text, cut short if it is long.
    pub excerpt: String,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// `packspec check` fails.
    Error,
    /// Likely a mistake.
    Warning,
    /// Worth knowing.
    Note,
}

impl Diagnostic {
    pub(super) fn of(diagnostic: &diagnostic::Diagnostic, analysis: &Analysis) -> Diagnostic {
        let (line, column) = analysis.lines.position(&analysis.text, diagnostic.span().start);
        Diagnostic {
            code: diagnostic.code.name(),
            severity: match diagnostic.severity {
                diagnostic::Severity::Error => Severity::Error,
                diagnostic::Severity::Warning => Severity::Warning,
                diagnostic::Severity::Note => Severity::Note,
            },
            message: diagnostic.message.clone(),
            help: diagnostic.help.clone(),
            range: diagnostic.span().range(),
            line,
            column,
            excerpt: clipped(&analysis.text[analysis.lines.line(line - 1).range()], LONGEST_EXCERPT),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        };
        write!(formatter, "{}:{}: {severity}[{}]: {}", self.line, self.column, self.code, self.message)
    }
}
