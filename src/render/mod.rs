//! A layout as a file: drawings, reports, labels and tables.

mod drawing;
mod dxf;
mod export;
mod finish;
mod font;
mod html;
#[cfg(feature = "pdf")]
mod labels;
mod outline;
mod pattern;
#[cfg(feature = "pdf")]
mod pdf;
mod placements;
mod plot;
#[cfg(feature = "png")]
mod png;
mod report;
pub(crate) mod svg;
#[cfg(any(feature = "pdf", feature = "png"))]
mod typeface;

pub(crate) use export::{Exported, Form, Format, export, export_as};
#[cfg(feature = "pdf")]
pub(crate) use labels::LabelStock;
pub(crate) use outline::rings;

use crate::wire::Subject;
