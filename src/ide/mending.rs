//! Brings a spec's pieces up to date with their images. Repair does that first.

use rustc_hash::FxHashSet;

use super::changes::applied;
use super::names::statement_at;
use super::transplant::{shifted, transplant};
use crate::compile::{Analysis, Code, Diagnostic, Subject, analyze};
use crate::model::{Layout, Problem};
use crate::slices::StableSort;
use crate::syntax::TextEdit;

/// How many of the pieces that change are named.
const MAX_NAMED: usize = 5;

/// The diagnostics that [`Mended`] clears.
///
/// Where no image at all is found, it is the spec that has moved, and its pieces are not to be removed for that.
pub(super) fn mendable(analysis: &Analysis) -> impl Iterator<Item = &Diagnostic> {
    let about_images = analysis.diagnostics.iter().filter(|diagnostic| diagnostic.subject == Subject::Image);
    let missing = about_images.clone().filter(|diagnostic| diagnostic.code == Code::MissingImage).count();
    let is_any_found = missing > 0 && analysis.problem.pieces.iter().filter(|it| it.image.is_some()).count() > missing;
    about_images.filter(move |diagnostic| match diagnostic.code {
        Code::MissingImage => is_any_found,
        _ => !diagnostic.fixes.is_empty(),
    })
}

/// A spec in which each piece has its image's size, and those whose images are gone are removed.
pub(crate) struct Mended {
    pub(crate) analysis: Analysis,
    pub(crate) changes: ImageChanges,
    edits: Vec<TextEdit>,
}

/// Pieces, by name.
#[derive(Clone, Default)]
pub(crate) struct ImageChanges {
    resized: Vec<String>,
    removed: Vec<String>,
}

impl Mended {
    /// `None` if there is nothing to mend.
    pub(crate) fn of(analysis: &Analysis) -> Option<Mended> {
        let (mut changes, mut edits, mut gone) = (ImageChanges::default(), Vec::new(), Vec::new());
        for diagnostic in mendable(analysis) {
            let statement = statement_at(&analysis.tree, diagnostic.span().start)?;
            let name = statement.declaration()?.name.text(&analysis.text).into_owned();
            if diagnostic.code == Code::MissingImage {
                changes.removed.push(name);
                gone.push(statement.span);
            } else {
                changes.resized.push(name);
                edits.extend(diagnostic.fixes[0].edits.clone());
            }
        }
        edits.extend(analysis.erase(gone));
        edits.order_by_key(|edit| edit.span);
        (!edits.is_empty()).then(|| Mended { analysis: analyze(applied(&analysis.text, &edits)), changes, edits })
    }

    /// Its own edits and those of [`transplant`], all for the text before it was mended.
    pub(crate) fn transplant(self, origin: &Analysis, layout: &Layout) -> Result<Vec<TextEdit>, String> {
        let in_block = transplant(origin, layout, &self.analysis)?;
        // Each mend's end in the mended text, and in the text before.
        let ends = self.edits.iter().scan((0, 0), |(mended, before), edit| {
            *mended += edit.span.start - *before + edit.text.len();
            *before = edit.span.end;
            Some((*mended, *before))
        });
        let ends: Vec<(usize, usize)> = std::iter::once((0, 0)).chain(ends).collect();
        let mut edits = shifted(in_block, |offset| {
            let (mended, before) = ends[ends.partition_point(|&(mended, _)| mended <= offset) - 1];
            offset - mended + before
        });
        edits.extend(self.edits);
        edits.order_by_key(|edit| edit.span);
        Ok(edits)
    }
}

impl ImageChanges {
    pub(crate) fn is_empty(&self) -> bool {
        self.resized.is_empty() && self.removed.is_empty()
    }

    pub(crate) fn resized_in(&self, problem: &Problem) -> Vec<usize> {
        let names = FxHashSet::from_iter(&self.resized);
        (0..problem.pieces.len()).filter(|&piece| names.contains(&problem.pieces[piece].name)).collect()
    }

    pub(crate) fn sentences(&self) -> impl Iterator<Item = String> {
        let kinds = [("Resized to match the image", &self.resized), ("Removed, as the image is gone", &self.removed)];
        kinds.into_iter().filter(|(_, names)| !names.is_empty()).map(|(what, names)| {
            let (named, others) = names.split_at(names.len().min(MAX_NAMED));
            let others = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
            format!("{what}: {}{others}.", named.join(", "))
        })
    }
}
