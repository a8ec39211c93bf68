//! A layout as the bytes of files.

use std::str::FromStr;

use super::{Error, Layout};
use crate::atlas::Sprites;
use crate::render::{self, Form};

/// A kind of file. It parses from an extension without its dot, in any letter case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A drawing.
    Svg,
    /// The drawing as pixels. It needs the feature `png`.
    #[cfg(feature = "png")]
    Png,
    /// A report to print, with a page for each distinct sheet. It needs the feature `pdf`.
    #[cfg(feature = "pdf")]
    Pdf,
    /// The report as one web page.
    Html,
    /// Outlines for CAD and CNC.
    Dxf,
    /// A row for each placement.
    Csv,
    /// What `packspec solve --format json` prints.
    Json,
}

/// The content of one file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// What to write.
    pub bytes: Vec<u8>,
    /// What the file could not show, each as one sentence.
    pub warnings: Vec<String>,
}

const FORMATS: &[(Format, render::Format)] = &[
    (Format::Svg, render::Format::Svg),
    #[cfg(feature = "png")]
    (Format::Png, render::Format::Png),
    #[cfg(feature = "pdf")]
    (Format::Pdf, render::Format::Pdf),
    (Format::Html, render::Format::Html),
    (Format::Dxf, render::Format::Dxf),
    (Format::Csv, render::Format::Csv),
    (Format::Json, render::Format::Json),
];

impl Format {
    fn inner(self) -> render::Format {
        FORMATS.iter().find(|(format, _)| *format == self).expect("every format is listed").1
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(extension: &str) -> Result<Format, Error> {
        let inner = render::Format::from_extension(extension).map_err(|unfit| Error::Export(unfit.to_string()))?;
        Ok(FORMATS.iter().find(|(_, format)| *format == inner).expect("every format is listed").0)
    }
}

impl Layout<'_> {
    /// The whole layout as one file.
    ///
    /// ```
    /// use packspec::{Format, Options, Spec};
    ///
    /// let spec = Spec::parse("container sheet 100 x 60\nrect shelf 50 x 30 { count 4 }\n");
    /// let table = spec.solve(&Options::default())?.export(Format::Csv);
    /// assert!(table.bytes.starts_with(b"sheet,container,material,piece,x,y"));
    /// # Ok::<(), packspec::Error>(())
    /// ```
    pub fn export(&self, format: Format) -> Export {
        self.exported(Form::Whole(format.inner()), render::export(format.inner(), self.subject()))
    }

    /// A drawing of each distinct sheet: SVG, PDF or DXF at true size, or PNG.
    pub fn export_sheets(&self, format: Format) -> Result<Vec<Export>, Error> {
        self.export_as(Form::EachSheet(format.inner()))
    }

    /// A PDF with a label for each piece, in the order that they leave the saw. It needs the feature `pdf`.
    ///
    /// `paper` is `a4`, `letter`, `roll`, or a roll's label in millimetres, such as `62x29`. `None` is `letter` for
    /// inches and feet, or else `a4`.
    #[cfg(feature = "pdf")]
    pub fn export_labels(&self, paper: Option<&str>) -> Result<Export, Error> {
        let stock = match paper {
            Some(paper) => paper.parse().map_err(Error::Export)?,
            None => render::LabelStock::usual(self.subject().problem.grid.unit),
        };
        Ok(self.export_as(Form::Labels(stock))?.remove(0))
    }

    fn export_as(&self, form: Form) -> Result<Vec<Export>, Error> {
        let files = render::export_as(form, self.subject(), &Sprites::default());
        let files = files.map_err(|unfit| Error::Export(unfit.to_string()))?;
        Ok(files.into_iter().map(|file| self.exported(form, file)).collect())
    }

    fn exported(&self, form: Form, render::Exported { bytes, mut warnings }: render::Exported) -> Export {
        if form.shows_images() && self.subject().problem.pieces.iter().any(|piece| piece.image.is_some()) {
            warnings
                .push("the library reads no file, so no piece shows its image; `packspec render` draws them".into());
        }
        Export { bytes, warnings }
    }
}
