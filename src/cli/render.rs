//! `packspec render`, which draws the written layout and never searches.

use std::path::PathBuf;

use clap::Args;

use super::arguments::output_help;
use super::input::Input;
use super::output::Output;
use super::{Outcome, Status};
use crate::diagnostic::Diagnostic;
use crate::model::Unit;
use crate::render::LabelStock;
use crate::wire::Subject;

#[derive(Debug, Args)]
pub(super) struct Render {
    /// A spec with a `layout` block; `-` reads standard input
    spec: PathBuf,
    #[arg(short, long, value_name = "FILE", required = true, help = output_help("The file to write"))]
    output: Vec<PathBuf>,
    /// Write a PDF with a label for each piece, in the order that they leave the saw
    #[arg(long)]
    labels: bool,
    /// What the labels print on: `a4` (Avery L7160), `letter` (Avery 5160), `roll` (89 x 36 mm), or a roll's label in
    /// millimetres, such as `62x29` [default: `letter` for inches and feet, or else `a4`]
    #[arg(long, requires = "labels")]
    paper: Option<LabelStock>,
}

pub(super) fn run(arguments: &Render) -> Outcome {
    let outputs = |unit: Option<Unit>| {
        let labels = arguments.labels.then(|| arguments.paper.unwrap_or(LabelStock::usual(unit)));
        arguments
            .output
            .iter()
            .map(|path| Output::on_labels(path, &arguments.spec, labels))
            .collect::<Result<Vec<_>, _>>()
    };
    // A wrong call is refused before the spec is read.
    outputs(None)?;
    let input = Input::read(&arguments.spec)?;
    input.show(input.diagnostics());
    input.refuse_if("draw", Diagnostic::stops_solving)?;
    let (problem, layout) = (input.problem(), input.valid_layout()?);
    for output in outputs(problem.grid.unit)? {
        output.write(&input, Subject { problem, layout, title: &input.title, solved: None })?;
    }
    let is_faulty = input.diagnostics().iter().any(Diagnostic::is_error) || !layout.is_complete(problem);
    Ok(if is_faulty { Status::Faulty } else { Status::Fine })
}
