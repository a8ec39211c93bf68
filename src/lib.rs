//! 2D packing as code: the text of a `.pack` spec in, diagnostics and a verified layout out.
//!
//! ```
//! use packspec::{Options, Spec};
//!
//! let spec = Spec::parse("container sheet 100 x 60 { count unlimited }\nrect shelf 50 x 30 { count 8 }\n");
//! assert!(spec.diagnostics().is_empty());
//!
//! let mut options = Options::default();
//! options.effort = 1;
//! let layout = spec.solve(&options)?;
//! assert!(layout.is_complete());
//! assert_eq!(layout.containers().len(), 2);
//! assert_eq!(layout.utilization(), 100.0);
//!
//! // The same spec with the layout written into it, as CI would check it.
//! assert!(Spec::parse(&layout.to_spec()).check().is_empty());
//!
//! let slip = &Spec::parse("container sheet 100 x 60\nrect shelf 50 x 30 { cuont 8 }\n").diagnostics()[0];
//! assert_eq!((slip.code, slip.line, slip.help.as_str()), ("unknown-word", 2, "did you mean `count`?"));
//! # Ok::<(), packspec::Error>(())
//! ```
//!
//! [`Spec::builder`] makes a spec from values, [`Spec::search`] follows and stops a search, and [`Layout::export`] writes
//! the other formats. The Cargo features `cli`, `pdf` and `png` are on by default; packing needs none of them.

// Much of the core serves only the front ends. The full build finds what is really unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
mod atlas;
#[cfg(feature = "cli")]
mod ci;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod diagnostic;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub mod fuzzing;
mod geometry;
#[cfg(feature = "cli")]
mod ide;
#[cfg(feature = "cli")]
mod import;
#[cfg(feature = "cli")]
mod lsp;
mod model;
mod notation;
mod plan;
mod render;
mod slices;
mod solve;
mod syntax;
mod verify;
mod wire;

pub use api::{
    Container, Cut, CutKind, Diagnostic, Direction, Edge, Error, Export, Format, Layout, Maximize, Options, Piece,
    Placement, Rect, Search, Severity, Spec, SpecBuilder, Stock, Unit,
};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{run as run_command_line, run_with as run_command_line_with};

/// Runs the manual's examples.
#[cfg(all(doctest, feature = "pdf"))]
#[doc = include_str!("../docs/library.md")]
struct Manual;
