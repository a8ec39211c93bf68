//! The one kind of message about a spec, for the terminal, the editor and CI.

use crate::slices::StableSort;

mod code;
mod span;
mod wording;

pub(crate) use code::Code;
pub(crate) use span::{Span, TextEdit};
pub(crate) use wording::{code_span, counted, likely, listed};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// Never empty. The first is on the word at fault.
    pub(crate) labels: Vec<Label>,
    /// What to do about it.
    pub(crate) help: String,
    /// Alternatives, the likeliest first.
    pub(crate) fixes: Vec<Fix>,
    pub(crate) subject: Subject,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

/// What a diagnostic finds fault with, which decides whether a solver may run in spite of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    /// The problem's statement. An error stops `solve`.
    Spec,
    /// A pinned placement. An error stops `solve`.
    Pin,
    /// The stock cannot hold the pieces. `solve` places what it can.
    Stock,
    /// The written layout, which `solve` replaces.
    Layout,
    /// A piece's picture, which no solver reads.
    Image,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) span: Span,
    /// May be empty on the first label.
    pub(crate) message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    pub(crate) title: String,
    /// In order, and not overlapping.
    pub(crate) edits: Vec<TextEdit>,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

impl Diagnostic {
    /// With the code's usual severity and help.
    pub(crate) fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            severity: code.severity(),
            message: message.into(),
            labels: vec![Label { span, message: String::new() }],
            help: code.advice().to_owned(),
            fixes: Vec::new(),
            subject: Subject::Spec,
        }
    }

    /// Words for the first label.
    pub(crate) fn label(mut self, message: impl Into<String>) -> Diagnostic {
        self.labels[0].message = message.into();
        self
    }

    /// One more label.
    pub(crate) fn also(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = help.into();
        self
    }

    /// The help without commands to type, for an editor has actions in their place.
    pub(crate) fn help_in_editor(&self) -> String {
        match self.help.split_once(" with `packspec ") {
            Some((before, command)) => [before, command.split_once('`').map_or("", |(_, after)| after)].concat(),
            None => self.help.clone(),
        }
    }

    pub(crate) fn fix(self, title: impl Into<String>, edit: TextEdit) -> Diagnostic {
        self.fix_all(title, vec![edit])
    }

    /// One fix of several edits.
    pub(crate) fn fix_all(mut self, title: impl Into<String>, mut edits: Vec<TextEdit>) -> Diagnostic {
        edits.order_by_key(|edit| edit.span);
        edits.dedup();
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Offers `text` in place of `span`.
    pub(crate) fn rewrite(self, span: Span, text: impl Into<String>) -> Diagnostic {
        let text = text.into();
        self.fix(format!("Change to {}", code_span(&text)), TextEdit::replace(span, text))
    }

    /// Names the likely word, if there is one, and offers it in place of the word at fault.
    pub(crate) fn suggest(self, word: Option<&str>) -> Diagnostic {
        let Some(word) = word else { return self };
        let span = self.span();
        self.help(format!("did you mean {}?", code_span(word))).rewrite(span, word)
    }

    pub(crate) fn about(mut self, subject: Subject) -> Diagnostic {
        self.subject = subject;
        self
    }

    pub(crate) fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.severity = severity;
        self
    }

    /// The word at fault.
    pub(crate) fn span(&self) -> Span {
        self.labels[0].span
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub(crate) fn stops_solving(&self) -> bool {
        self.is_error() && matches!(self.subject, Subject::Spec | Subject::Pin)
    }
}
