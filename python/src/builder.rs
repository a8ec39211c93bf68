//! From the values that `packspec._values` has checked to a spec.

use packspec::{Direction, Piece, SpecBuilder, Stock};
use pyo3::prelude::*;

use crate::errors::raised;
use crate::spec::Spec;

#[derive(FromPyObject)]
pub(crate) struct PieceValues {
    name: String,
    width: f64,
    height: f64,
    count: u32,
    rotate: bool,
    grain: Option<String>,
    material: Option<String>,
    value: Option<f64>,
    required: bool,
}

#[derive(FromPyObject)]
pub(crate) struct StockValues {
    name: String,
    width: Option<f64>,
    height: Option<f64>,
    count: Option<u32>,
    cost: Option<f64>,
    trim: Option<f64>,
    material: Option<String>,
}

/// `target`, changed by `method` if there is a `value`.
fn with<T, V>(target: T, value: Option<V>, method: fn(T, V) -> T) -> T {
    match value {
        Some(value) => method(target, value),
        None => target,
    }
}

fn piece(values: PieceValues) -> Piece {
    let grain = values.grain.map(|word| if word == "vertical" { Direction::Vertical } else { Direction::Horizontal });
    let piece = Piece::new(values.name, values.width, values.height).count(values.count);
    let piece = if values.rotate { piece } else { piece.fixed() };
    let piece = if values.required { piece.required() } else { piece };
    let piece = with(piece, grain, Piece::grain);
    let piece = with(piece, values.material, Piece::material);
    with(piece, values.value, Piece::value)
}

fn stock(values: StockValues) -> Stock {
    let stock = Stock::new(values.name, values.width, values.height).unlimited();
    let stock = with(stock, values.count, Stock::count);
    let stock = with(stock, values.cost, Stock::cost);
    let stock = with(stock, values.trim, Stock::trim);
    with(stock, values.material, Stock::material)
}

#[pyfunction]
pub(crate) fn build(
    py: Python<'_>,
    pieces: Vec<PieceValues>,
    stocks: Vec<StockValues>,
    kerf: Option<f64>,
    statements: Vec<String>,
) -> PyResult<Spec> {
    let builder = stocks.into_iter().map(stock).fold(packspec::Spec::builder(), SpecBuilder::container);
    let builder = pieces.into_iter().map(piece).fold(builder, SpecBuilder::piece);
    let builder = statements.into_iter().fold(with(builder, kerf, SpecBuilder::kerf), SpecBuilder::statement);
    py.detach(|| builder.build()).map(Spec).map_err(|error| raised(py, error))
}
