use super::text::Statement;
use crate::api::Direction;

/// A kind of container for a [`SpecBuilder`](super::SpecBuilder). There is one of it, unless a method says otherwise.
#[derive(Clone, Debug)]
#[must_use]
pub struct Stock {
    name: String,
    width: Option<f64>,
    height: Option<f64>,
    /// `None` is unlimited.
    count: Option<u32>,
    cost: Option<f64>,
    trim: Option<f64>,
    material: Option<String>,
    grain: Option<Direction>,
    max: Option<(f64, f64)>,
    power_of_two: bool,
    defects: Vec<[f64; 4]>,
}

impl Stock {
    /// A side is a number, or `None` to have it made as short as it can be.
    pub fn new(name: impl Into<String>, width: impl Into<Option<f64>>, height: impl Into<Option<f64>>) -> Stock {
        Stock {
            name: name.into(),
            width: width.into(),
            height: height.into(),
            count: Some(1),
            cost: None,
            trim: None,
            material: None,
            grain: None,
            max: None,
            power_of_two: false,
            defects: Vec::new(),
        }
    }

    /// How many there are.
    pub fn count(self, count: u32) -> Stock {
        Stock { count: Some(count), ..self }
    }

    /// There are as many as it takes.
    pub fn unlimited(self) -> Stock {
        Stock { count: None, ..self }
    }

    /// The price of one, in place of its area.
    pub fn cost(self, cost: f64) -> Stock {
        Stock { cost: Some(cost), ..self }
    }

    /// A margin on every side that pieces keep out of.
    pub fn trim(self, trim: f64) -> Stock {
        Stock { trim: Some(trim), ..self }
    }

    /// It takes only pieces of this material.
    pub fn material(self, material: impl Into<String>) -> Stock {
        Stock { material: Some(material.into()), ..self }
    }

    /// The way its grain runs, in place of along its longer side.
    pub fn grain(self, grain: Direction) -> Stock {
        Stock { grain: Some(grain), ..self }
    }

    /// The largest that its open sides may be.
    pub fn max(self, width: f64, height: f64) -> Stock {
        Stock { max: Some((width, height)), ..self }
    }

    /// Its open sides are rounded up to powers of two.
    pub fn power_of_two(self) -> Stock {
        Stock { power_of_two: true, ..self }
    }

    /// Adds a place that pieces keep a kerf from, by its bottom-left corner and its size.
    pub fn defect(mut self, x: f64, y: f64, width: f64, height: f64) -> Stock {
        self.defects.push([x, y, width, height]);
        self
    }

    pub(super) fn statement(&self) -> Statement {
        let properties = [
            match self.count {
                Some(1) => None,
                Some(count) => Some(Statement::new("count").word(count)),
                None => Some(Statement::new("count unlimited")),
            },
            self.cost.map(|cost| Statement::new("cost").number(cost)),
            self.trim.map(|trim| Statement::new("trim").number(trim)),
            self.material.as_ref().map(|material| Statement::new("material").name(material)),
            self.grain.map(|grain| Statement::new("grain").word(grain.word())),
            self.max.map(|(width, height)| Statement::new("max").size(Some(width), Some(height))),
            self.power_of_two.then(|| Statement::new("power_of_two")),
        ];
        let defects = self.defects.iter().map(|&[x, y, width, height]| {
            Some(Statement::new("defect").size(Some(width), Some(height)).word("at").point(x, y))
        });
        let head = Statement::new("container").name(&self.name).size(self.width, self.height);
        head.body(properties.into_iter().chain(defects))
    }
}
