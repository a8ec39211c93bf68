//! Holds a spec's pieces to their images.

use std::cmp::Reverse;

use super::bitmap::Size;
use super::inspection::{BadImage, Inspection};
use super::sprites::{Flaw, declared_size};
use crate::compile::Analysis;
use crate::diagnostic::{Code, Diagnostic, Subject, TextEdit};
use crate::slices::StableSort;

/// `inspect` tells of the file at a path as the spec writes it.
pub(crate) fn check_images(
    analysis: &Analysis,
    mut inspect: impl FnMut(&str) -> Result<Inspection, BadImage>,
) -> Vec<Diagnostic> {
    let problem = &analysis.problem;
    let mut flaws = Vec::new();
    // How many more pieces leave out their image's transparent border than keep it.
    let mut cropping = 0i64;
    for (index, piece) in problem.pieces.iter().enumerate() {
        let Some(image) = &piece.image else { continue };
        let size = declared_size(problem, piece);
        match inspect(&image.path) {
            Ok(found) if size == Some(found.size) => {
                cropping -= i64::from(found.visible.is_some_and(|it| it != found.size))
            }
            Ok(found) if size.is_some() && size == found.visible => cropping += 1,
            Ok(found) => flaws.push((index, Flaw::WrongSize(found))),
            Err(reason) => flaws.push((index, Flaw::Bad(reason))),
        }
    }
    let mended = |(index, flaw): &(usize, Flaw)| {
        let mut diagnostic = diagnose(analysis, *index, flaw);
        if let (Flaw::WrongSize(found), Some(written)) = (flaw, &analysis.piece_syntax(*index).1.size) {
            for size in likely_sizes(found, declared_size(problem, &problem.pieces[*index]), cropping) {
                let whose = if size == found.size { "the image's size" } else { "the image's cropped size" };
                let edit = TextEdit::replace(written.span(), size.to_string());
                diagnostic = diagnostic.fix(format!("Change to {whose}, {size}"), edit);
            }
        }
        diagnostic
    };
    flaws.iter().map(mended).collect()
}

/// The error for `flaw` in the image of `piece`, without a fix.
pub(crate) fn diagnose(analysis: &Analysis, piece: usize, flaw: &Flaw) -> Diagnostic {
    let code = match flaw {
        Flaw::Bad(BadImage::Missing) => Code::MissingImage,
        Flaw::Bad(BadImage::TooLarge(_) | BadImage::TooLong) | Flaw::NoRoom => Code::ImageTooLarge,
        Flaw::Bad(_) => Code::DamagedImage,
        Flaw::WrongSize(_) => Code::WrongImageSize,
    };
    let (statement, declaration) = analysis.piece_syntax(piece);
    let size = declaration.size.as_ref().filter(|_| code == Code::WrongImageSize).map(|size| size.span());
    let span = size.or(analysis.image_span(piece)).unwrap_or(statement.span);
    let message = flaw.message(&analysis.problem, &analysis.problem.pieces[piece]);
    Diagnostic::new(code, span, message).about(Subject::Image)
}

/// The sizes that would mend a piece: first that which is like the other pieces', or else nearer its own.
fn likely_sizes(found: &Inspection, declared: Option<Size>, cropping: i64) -> Vec<Size> {
    let mut sizes = vec![found.size];
    sizes.extend(found.visible.filter(|&visible| visible != found.size));
    sizes.order_by_key(|&size| {
        let kinship = if size == found.size { -cropping } else { cropping };
        (Reverse(kinship), declared.map(|declared| declared.pixels().abs_diff(size.pixels())))
    });
    sizes
}
