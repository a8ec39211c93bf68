//! A spec from values. It is written out as text and compiled, so it means just what that text would.

mod number;
mod piece;
mod stock;
mod text;

use super::{Error, Spec};
pub use piece::Piece;
pub use stock::Stock;
use text::Statement;

/// Makes a [`Spec`] without writing its text. Each method stands for the statement of its name.
///
/// A number is read as the decimal or simple fraction that it stands for: `0.1 + 0.2` is 0.3, and `1000.0 / 3.0` is
/// exactly a third of 1000.
///
/// ```
/// use packspec::{Direction, Piece, Spec, Stock, Unit};
///
/// let spec = Spec::builder()
///     .units(Unit::Mm)
///     .container(Stock::new("ply", 2440.0, 1220.0).unlimited().trim(10.0))
///     .piece(Piece::new("side", 1800.0, 300.0).count(2).grain(Direction::Horizontal))
///     .kerf(3.2)
///     .guillotine()
///     .build()?;
/// assert!(spec.text().contains("rect side 1800 x 300 { count 2, grain horizontal }"));
/// # Ok::<(), packspec::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SpecBuilder {
    units: Option<Unit>,
    containers: Vec<Stock>,
    pieces: Vec<Piece>,
    kerf: Option<f64>,
    guillotine: bool,
    stages: Option<u32>,
    offcut: Option<(f64, f64)>,
    maximize: Option<Maximize>,
    statements: Vec<String>,
}

/// What a spec's lengths are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Micrometres.
    Um,
    /// Millimetres.
    Mm,
    /// Centimetres.
    Cm,
    /// Metres.
    M,
    /// Inches.
    In,
    /// Feet.
    Ft,
    /// Pixels.
    Px,
}

/// What the best subset of the pieces has most of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Maximize {
    /// Their area.
    Area,
    /// Their [`Piece::value`].
    Value,
}

impl SpecBuilder {
    /// Without it, lengths have no unit.
    pub fn units(self, units: Unit) -> SpecBuilder {
        SpecBuilder { units: Some(units), ..self }
    }

    /// Adds stock to pack into.
    pub fn container(mut self, stock: Stock) -> SpecBuilder {
        self.containers.push(stock);
        self
    }

    /// Adds a piece.
    pub fn piece(mut self, piece: Piece) -> SpecBuilder {
        self.pieces.push(piece);
        self
    }

    /// The width of a cut, or the gap between pieces.
    pub fn kerf(self, kerf: f64) -> SpecBuilder {
        SpecBuilder { kerf: Some(kerf), ..self }
    }

    /// Every piece must come out by cuts from edge to edge.
    pub fn guillotine(self) -> SpecBuilder {
        SpecBuilder { guillotine: true, ..self }
    }

    /// Like [`SpecBuilder::guillotine`], in at most this many stages.
    pub fn stages(self, stages: u32) -> SpecBuilder {
        SpecBuilder { stages: Some(stages), ..self.guillotine() }
    }

    /// The smallest offcut worth keeping, either way round.
    pub fn offcut(self, width: f64, height: f64) -> SpecBuilder {
        SpecBuilder { offcut: Some((width, height)), ..self }
    }

    /// Makes the pieces optional, and asks for the best subset.
    pub fn maximize(self, what: Maximize) -> SpecBuilder {
        SpecBuilder { maximize: Some(what), ..self }
    }

    /// Adds any statement of the language, such as `require cost <= 68`.
    pub fn statement(mut self, text: impl Into<String>) -> SpecBuilder {
        self.statements.push(text.into());
        self
    }

    /// The spec, unless it has an error that would stop a search.
    pub fn build(&self) -> Result<Spec, Error> {
        let mut statements = Vec::from_iter(self.units.map(|unit| Statement::new("units").word(unit.symbol())));
        statements.extend(self.containers.iter().map(Stock::statement));
        statements.extend(self.pieces.iter().map(Piece::statement));
        let stages = self.stages.map(|stages| Statement::new("stages").word(stages));
        statements.extend(self.guillotine.then(|| Statement::new("guillotine").body([stages])));
        statements.extend(self.kerf.map(|kerf| Statement::new("kerf").number(kerf)));
        statements.extend(self.offcut.map(|(width, height)| Statement::new("offcut").size(Some(width), Some(height))));
        statements.extend(self.maximize.map(|what| match what {
            Maximize::Area => Statement::new("maximize area"),
            Maximize::Value => Statement::new("maximize value"),
        }));
        statements.extend(self.statements.iter().map(|text| Statement::new(text)));
        let spec = Spec::parse(&statements.into_iter().map(Statement::line).collect::<Result<String, Error>>()?);
        spec.refuse_if_faulty()?;
        Ok(spec)
    }
}

impl Unit {
    fn symbol(self) -> &'static str {
        match self {
            Unit::Um => "um",
            Unit::Mm => "mm",
            Unit::Cm => "cm",
            Unit::M => "m",
            Unit::In => "in",
            Unit::Ft => "ft",
            Unit::Px => "px",
        }
    }
}
