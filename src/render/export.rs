//! Which files a layout is written as.

use std::path::Path;

use super::drawing::{Overview, Poster};
#[cfg(feature = "pdf")]
use super::labels::{self, LabelStock};
use super::pattern::Pattern;
#[cfg(feature = "pdf")]
use super::pdf;
use super::plot::Plot;
#[cfg(feature = "png")]
use super::png;
use super::report::{Report, SheetReport};
use super::{dxf, html, placements, svg};
use crate::atlas::Sprites;
use crate::diagnostic::counted;
use crate::model::{Layout, Problem};
use crate::notation::text::NUMBER_MARK;
use crate::plan::Plans;
use crate::slices::parallel_map;
use crate::wire::{Subject, solution};

/// A kind of file that a layout can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    #[cfg(feature = "png")]
    Png,
    #[cfg(feature = "pdf")]
    Pdf,
    Html,
    Dxf,
    Csv,
    Json,
}

/// What is made of a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Whole(Format),
    /// A file for each distinct sheet.
    EachSheet(Format),
    #[cfg(feature = "pdf")]
    Labels(LabelStock),
}

/// Why a form cannot be written.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Unfit {
    #[error("the extension picks the format; end the file's name in one of {}", Format::ALL.iter().map(|format| format!(".{}", format.extension())).collect::<Vec<_>>().join(", "))]
    UnknownFormat,
    #[error(
        "only drawings have a file for each sheet; end the name in .dxf, .svg, .pdf or .png, or leave `{NUMBER_MARK}` out"
    )]
    NoDrawing,
    #[error("labels are one PDF file; end its name in .pdf, and leave any `{NUMBER_MARK}` out")]
    NoLabelFile,
    #[error("the layout places no piece; pack again with `packspec solve --write`")]
    Empty,
    #[cfg(feature = "pdf")]
    #[error("there would be more than {} labels; split the job into smaller specs", labels::MOST_LABELS)]
    TooManyLabels,
}

pub(crate) struct Exported {
    pub(crate) bytes: Vec<u8>,
    /// What the file could not show, each as one sentence.
    pub(crate) warnings: Vec<String>,
}

impl Format {
    pub(crate) const ALL: &[Format] = &[
        Format::Svg,
        #[cfg(feature = "png")]
        Format::Png,
        #[cfg(feature = "pdf")]
        Format::Pdf,
        Format::Html,
        Format::Dxf,
        Format::Csv,
        Format::Json,
    ];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Format::Svg => "svg",
            #[cfg(feature = "png")]
            Format::Png => "png",
            #[cfg(feature = "pdf")]
            Format::Pdf => "pdf",
            Format::Html => "html",
            Format::Dxf => "dxf",
            Format::Csv => "csv",
            Format::Json => "json",
        }
    }

    /// `extension` has no dot, and may be in any letter case.
    pub(crate) fn from_extension(extension: &str) -> Result<Format, Unfit> {
        let is_meant = |format: &Format| format.extension().eq_ignore_ascii_case(extension);
        Format::ALL.iter().copied().find(is_meant).ok_or(Unfit::UnknownFormat)
    }
}

impl Form {
    /// What a file's `name` asks for.
    #[cfg(feature = "cli")]
    pub(crate) fn of(name: &str, labels: Option<LabelStock>) -> Result<Form, Unfit> {
        let format = Format::from_extension(&Path::new(name).extension().unwrap_or_default().to_string_lossy());
        match (labels, name.contains(NUMBER_MARK), format) {
            (Some(stock), false, Ok(Format::Pdf)) => Ok(Form::Labels(stock)),
            (Some(_), ..) => Err(Unfit::NoLabelFile),
            (None, true, Ok(Format::Html | Format::Csv | Format::Json)) => Err(Unfit::NoDrawing),
            (None, true, format) => format.map(Form::EachSheet),
            (None, false, format) => format.map(Form::Whole),
        }
    }

    pub(crate) fn shows_images(self) -> bool {
        match self {
            Form::Whole(format) | Form::EachSheet(format) => {
                !matches!(format, Format::Dxf | Format::Csv | Format::Json)
            }
            #[cfg(feature = "pdf")]
            Form::Labels(_) => false,
        }
    }
}

impl From<String> for Exported {
    fn from(text: String) -> Exported {
        Exported { bytes: text.into_bytes(), warnings: Vec::new() }
    }
}

/// The whole layout as one file, without its images.
pub(crate) fn export(format: Format, subject: Subject<'_>) -> Exported {
    whole(format, Subject { layout: &used_sheets(subject.layout), ..subject }, &Sprites::default())
}

/// At least one file, in the order of the distinct sheets.
pub(crate) fn export_as(form: Form, subject: Subject<'_>, sprites: &Sprites) -> Result<Vec<Exported>, Unfit> {
    let subject = Subject { layout: &used_sheets(subject.layout), ..subject };
    let mut files = match form {
        Form::Whole(format) => vec![whole(format, subject, sprites)],
        _ if subject.layout.sheets.is_empty() => return Err(Unfit::Empty),
        Form::EachSheet(format) => each_sheet(format, subject, sprites)?,
        #[cfg(feature = "pdf")]
        Form::Labels(stock) => vec![labels::write(subject, stock)?],
    };
    files[0].warnings.extend(lacking_images(subject.problem, sprites).filter(|_| form.shows_images()));
    Ok(files)
}

/// A container with nothing in it need not be bought or cut.
fn used_sheets(layout: &Layout) -> Layout {
    Layout { sheets: layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty()).cloned().collect() }
}

fn whole(format: Format, subject: Subject<'_>, sprites: &Sprites) -> Exported {
    let overview = || Overview::new(subject.problem, subject.layout, sprites, subject.title, None);
    match format {
        Format::Svg => svg::document(&overview()).into(),
        #[cfg(feature = "png")]
        Format::Png => png::write(&overview()),
        #[cfg(feature = "pdf")]
        Format::Pdf => pdf::write(&Report::of(subject, sprites)),
        Format::Html => html::write(&Report::of(subject, sprites)).into(),
        Format::Dxf => {
            let patterns = Pattern::distinct(subject.problem, subject.layout);
            dxf::write(&Plot::of_all(subject.problem, &patterns, sprites)).into()
        }
        Format::Csv => Exported { bytes: placements::write(subject), warnings: Vec::new() },
        Format::Json => solution::write(subject).into(),
    }
}

fn each_sheet(format: Format, subject: Subject<'_>, sprites: &Sprites) -> Result<Vec<Exported>, Unfit> {
    let plotted = |write: fn(&Plot<'_>) -> Exported| {
        let patterns = Pattern::distinct(subject.problem, subject.layout);
        let plans = Plans::new(subject.problem);
        Ok(parallel_map(&patterns, |pattern| write(&Plot::of_one(subject.problem, &plans, pattern, sprites))))
    };
    match format {
        Format::Dxf => plotted(|plot| dxf::write(plot).into()),
        Format::Svg => plotted(svg::write_plot),
        #[cfg(feature = "pdf")]
        Format::Pdf => plotted(pdf::write_plot),
        #[cfg(feature = "png")]
        Format::Png => {
            let picture =
                |sheet: &SheetReport<'_>| png::write(&Poster::new(&sheet.heading, &sheet.detail, sheet.drawing()));
            Ok(parallel_map(&Report::of(subject, sprites).sheets, picture))
        }
        Format::Html | Format::Csv | Format::Json => Err(Unfit::NoDrawing),
    }
}

fn lacking_images(problem: &Problem, sprites: &Sprites) -> Option<String> {
    let flaws = sprites.flaws();
    let (piece, flaw) = flaws.first()?;
    let reason = flaw.message(problem, &problem.pieces[*piece]);
    Some(match flaws.len() {
        1 => format!("a piece is drawn without its image: {reason}"),
        count => format!(
            "{} are left out, as `packspec check` lists them; the first: {reason}",
            counted(count as u64, "image")
        ),
    })
}
