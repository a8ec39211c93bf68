//! An open text, and its analysis, which is made when it is first needed.

use std::cell::{OnceCell, RefCell};
use std::sync::Arc;

use lsp_types::{Range, TextDocumentContentChangeEvent};

use super::images::{Folder, Inspections};
use super::positions::{Encoding, Positions};
use super::uri::Uri;
use crate::compile::{Analysis, analyze};
use crate::syntax::{Span, TextEdit};

pub(super) struct Document {
    pub(super) uri: Uri,
    pub(super) version: i32,
    /// Whether the client has the diagnostics of this version.
    pub(super) is_published: bool,
    pub(super) folder: Folder,
    images: RefCell<Inspections>,
    text: String,
    encoding: Encoding,
    positions: OnceCell<Positions>,
    analysis: OnceCell<Arc<Analysis>>,
    /// That of an earlier text. Freeing a large one takes a while, so it waits until the diagnostics are out.
    retired: Option<Arc<Analysis>>,
}

impl Document {
    pub(super) fn new(uri: Uri, version: i32, text: String, encoding: Encoding) -> Document {
        Document {
            folder: Folder(uri.folder()),
            images: RefCell::default(),
            uri,
            version,
            is_published: false,
            text,
            encoding,
            positions: OnceCell::new(),
            analysis: OnceCell::new(),
            retired: None,
        }
    }

    pub(super) fn change(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        (self.version, self.is_published) = (version, false);
        self.retired = self.analysis.take().or(self.retired.take());
        // Editors list a batch of changes from the bottom up, so the index above the last one usually still holds.
        let mut stale_from = None;
        for change in changes {
            let Some(range) = change.range else {
                (self.text, self.positions, stale_from) = (change.text, OnceCell::new(), None);
                continue;
            };
            if stale_from.is_some_and(|stale| range.start.max(range.end) >= stale) {
                self.positions.take();
            }
            let offsets = self.positions().offsets(range);
            stale_from = Some(self.positions().position(offsets.start));
            self.text.replace_range(offsets, &change.text);
        }
        self.positions.take();
    }

    pub(super) fn analysis(&self) -> &Arc<Analysis> {
        self.analysis.get_or_init(|| {
            let mut analysis = analyze(self.text.clone());
            let about_images = self.images.borrow_mut().check(&self.folder, &analysis);
            if !about_images.is_empty() {
                analysis.diagnostics.extend(about_images);
                analysis.diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
            }
            Arc::new(analysis)
        })
    }

    pub(super) fn free_retired(&mut self) {
        self.retired = None;
    }

    /// Has the text analysed again if one of its images has changed.
    pub(super) fn look_at_images(&mut self) {
        if !self.images.get_mut().are_current(&self.folder) {
            self.analysis.take();
            self.is_published = false;
        }
    }

    pub(super) fn positions(&self) -> &Positions {
        self.positions.get_or_init(|| Positions::new(&self.text, self.encoding))
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.positions().position(span.start), self.positions().position(span.end))
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let offsets = self.positions().offsets(range);
        Span::new(offsets.start, offsets.end)
    }

    pub(super) fn text_edits(&self, edits: &[TextEdit]) -> Vec<lsp_types::TextEdit> {
        edits.iter().map(|edit| lsp_types::TextEdit::new(self.range(edit.span), edit.text.clone())).collect()
    }
}
