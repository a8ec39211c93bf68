use super::text::Statement;
use crate::api::Direction;

/// A piece for a [`SpecBuilder`](super::SpecBuilder). There is one copy, which may be rotated, unless a method says
/// otherwise.
#[derive(Clone, Debug)]
#[must_use]
pub struct Piece {
    name: String,
    shape: Shape,
    count: u32,
    fixed: bool,
    grain: Option<Direction>,
    material: Option<String>,
    value: Option<f64>,
    required: bool,
}

#[derive(Clone, Debug)]
enum Shape {
    Rect(f64, f64),
    Outline(Vec<(f64, f64)>),
}

impl Piece {
    /// A rectangle.
    pub fn new(name: impl Into<String>, width: f64, height: f64) -> Piece {
        Piece::of(name.into(), Shape::Rect(width, height))
    }

    /// A block: its corners go once around it, and each edge is horizontal or vertical.
    pub fn outline(name: impl Into<String>, corners: impl IntoIterator<Item = (f64, f64)>) -> Piece {
        Piece::of(name.into(), Shape::Outline(corners.into_iter().collect()))
    }

    fn of(name: String, shape: Shape) -> Piece {
        Piece { name, shape, count: 1, fixed: false, grain: None, material: None, value: None, required: false }
    }

    /// How many copies there are.
    pub fn count(self, count: u32) -> Piece {
        Piece { count, ..self }
    }

    /// It is never rotated.
    pub fn fixed(self) -> Piece {
        Piece { fixed: true, ..self }
    }

    /// Its grain runs along its width or its height, and must lie along its container's.
    pub fn grain(self, grain: Direction) -> Piece {
        Piece { grain: Some(grain), ..self }
    }

    /// It goes only into stock of this material.
    pub fn material(self, material: impl Into<String>) -> Piece {
        Piece { material: Some(material.into()), ..self }
    }

    /// Its worth under [`Maximize::Value`](super::Maximize::Value), in place of its area.
    pub fn value(self, value: f64) -> Piece {
        Piece { value: Some(value), ..self }
    }

    /// Under [`SpecBuilder::maximize`](super::SpecBuilder::maximize), every copy must still be placed.
    pub fn required(self) -> Piece {
        Piece { required: true, ..self }
    }

    pub(super) fn statement(&self) -> Statement {
        let (head, outline) = match &self.shape {
            &Shape::Rect(width, height) => {
                (Statement::new("rect").name(&self.name).size(Some(width), Some(height)), None)
            }
            Shape::Outline(corners) => {
                let outline = corners.iter().fold(Statement::new("outline"), |outline, &(x, y)| outline.point(x, y));
                (Statement::new("block").name(&self.name), Some(outline))
            }
        };
        head.body([
            outline,
            (self.count != 1).then(|| Statement::new("count").word(self.count)),
            self.fixed.then(|| Statement::new("orientation fixed")),
            self.grain.map(|grain| Statement::new("grain").word(grain.word())),
            self.material.as_ref().map(|material| Statement::new("material").name(material)),
            self.value.map(|value| Statement::new("value").number(value)),
            self.required.then(|| Statement::new("required")),
        ])
    }
}
