//! Sheets at true size, in layers, for a CNC, a laser or a plotter. DXF, SVG and PDF only write them out.

use super::drawing::{SheetDrawing, label_room};
use super::font::{Font, Weight};
use super::outline;
use super::pattern::Pattern;
use crate::atlas::{Bitmap, Sprites};
use crate::geometry::{Axis, Pose, Rect};
use crate::model::{Edge, Grid, Placement, Problem, Unit};
use crate::notation::number::Ruler;
use crate::plan::Plans;

/// The gap between sheets, and the largest text, as shares of the largest sheet's longer side.
const GAP: f64 = 0.1;
const TEXT: f64 = 0.015;

/// A text's width in a CAD program's usual font, for its height, over that in the font that measures it.
const TEXT_STRETCH: f64 = 1.9;

/// In the spec's units, with y pointing up.
pub(super) type Point = (f64, f64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Layer {
    Stock,
    Defects,
    Pieces,
    Labels,
    Cuts,
    Bands,
}

pub(super) enum Mark {
    Ring(Vec<Point>),
    Line([Point; 2]),
    Text(Lettering),
}

pub(super) struct Lettering {
    pub(super) content: String,
    pub(super) centre: Point,
    /// Of its capitals.
    pub(super) height: f64,
    /// Whether it reads from the bottom up.
    pub(super) is_turned: bool,
}

/// A piece's image where it lies.
pub(super) struct Print<'a> {
    pub(super) piece: usize,
    pub(super) bitmap: &'a Bitmap,
    pub(super) pose: Pose,
    pub(super) top_left: Point,
    pub(super) size: (f64, f64),
}

pub(super) struct Plot<'a> {
    pub(super) unit: Option<Unit>,
    /// What to cut it from, and how often.
    pub(super) title: String,
    /// In the order for a machine to follow.
    pub(super) marks: Vec<(Layer, Mark)>,
    pub(super) prints: Vec<Print<'a>>,
    /// It reaches from the origin to here.
    pub(super) reach: Point,
}

struct Plotter<'a> {
    problem: &'a Problem,
    sprites: &'a Sprites,
    plot: Plot<'a>,
    /// Where the current sheet starts. This and the rest are in steps of the grid.
    left: f64,
    text_height: f64,
}

impl Layer {
    pub(super) const ALL: [Layer; 6] =
        [Layer::Stock, Layer::Defects, Layer::Pieces, Layer::Labels, Layer::Cuts, Layer::Bands];

    pub(super) fn name(self) -> &'static str {
        ["STOCK", "DEFECTS", "PIECES", "LABELS", "CUTS", "BANDS"][self as usize]
    }

    /// As `0xrrggbb`. Laser software tells the layers of an SVG or a PDF by their colours.
    pub(super) fn colour(self) -> u32 {
        [0x808080, 0xff8000, 0x000000, 0x008000, 0xff0000, 0x0000ff][self as usize]
    }
}

impl Lettering {
    /// The size of type whose capitals are about that high.
    pub(super) fn type_size(&self) -> f64 {
        self.height / 0.73
    }
}

impl<'a> Plot<'a> {
    /// In a row from the origin, each under its title.
    pub(super) fn of_all(problem: &'a Problem, patterns: &[Pattern<'_>], sprites: &'a Sprites) -> Plot<'a> {
        let extents: Vec<Point> = patterns.iter().map(|pattern| SheetDrawing::extent(problem, pattern)).collect();
        let longest = extents.iter().map(|&(width, height)| width.max(height)).fold(0.0, f64::max);
        let (mut plotter, plans) = (Plotter::new(problem, sprites, longest), Plans::new(problem));
        for (pattern, (width, height)) in patterns.iter().zip(extents) {
            let top = height + 3.0 * plotter.text_height;
            plotter.label(&title(&problem.grid, pattern), [0.0, height, width, top]);
            plotter.sheet(&plans, pattern, width, height);
            let corner = plotter.point(width, top);
            plotter.plot.reach = (corner.0, corner.1.max(plotter.plot.reach.1));
            plotter.left += (width + longest * GAP).ceil();
        }
        plotter.plot
    }

    /// With nothing outside the sheet, so that it fits the machine's bed.
    pub(super) fn of_one(
        problem: &'a Problem,
        plans: &Plans<'_>,
        pattern: &Pattern<'_>,
        sprites: &'a Sprites,
    ) -> Plot<'a> {
        let (width, height) = SheetDrawing::extent(problem, pattern);
        let mut plotter = Plotter::new(problem, sprites, width.max(height));
        plotter.sheet(plans, pattern, width, height);
        Plot { title: title(&problem.grid, pattern), reach: plotter.point(width, height), ..plotter.plot }
    }

    /// How long one of its units is on paper. A pixel is that of CSS, 96 to the inch.
    pub(super) fn millimetres_per_unit(&self) -> f64 {
        let physical = |unit: Unit| unit.micrometres().map_or(25.4 / 96.0, |micrometres| micrometres as f64 / 1000.0);
        self.unit.map_or(1.0, physical)
    }

    /// For the formats that must state a unit.
    pub(super) fn warnings(&self) -> Vec<String> {
        let warning = "the spec has no `units`, so its lengths are drawn as millimetres";
        Vec::from_iter(self.unit.is_none().then(|| warning.into()))
    }
}

fn title(grid: &Grid, pattern: &Pattern<'_>) -> String {
    let size = pattern.size_text(&Ruler::new(*grid)).replace('×', "x");
    format!("{} x {} ({size})", pattern.times, pattern.container.name)
}

impl<'a> Plotter<'a> {
    fn new(problem: &'a Problem, sprites: &'a Sprites, longest: f64) -> Plotter<'a> {
        let plot = Plot {
            unit: problem.grid.unit,
            title: String::new(),
            marks: Vec::new(),
            prints: Vec::new(),
            reach: (0.0, 0.0),
        };
        Plotter { problem, sprites, plot, left: 0.0, text_height: longest * TEXT }
    }

    /// One division, so that a length that a decimal holds is written as that decimal.
    fn length(&self, steps: f64) -> f64 {
        steps * self.problem.grid.numerator as f64 / self.problem.grid.denominator as f64
    }

    fn point(&self, x: f64, y: f64) -> Point {
        (self.length(self.left + x), self.length(y))
    }

    fn sheet(&mut self, plans: &Plans<'_>, pattern: &Pattern<'_>, width: f64, height: f64) {
        self.rect(Layer::Stock, [0.0, 0.0, width, height]);
        for defect in &pattern.container.defects {
            let [x0, y0, x1, y1] = sides(defect);
            if x0 < width && y0 < height {
                self.rect(Layer::Defects, [x0, y0, x1.min(width), y1.min(height)]);
            }
        }
        pattern.parts(self.problem).for_each(|at| self.piece(&at));
        if self.problem.guillotine.is_some() {
            for cut in plans.of(pattern.sheet).cuts {
                let (middle, [x0, y0, x1, y1]) = (cut.at as f64 + self.problem.kerf as f64 / 2.0, sides(&cut.panel));
                let ends =
                    if cut.axis == Axis::X { [(middle, y0), (middle, y1)] } else { [(x0, middle), (x1, middle)] };
                self.line(Layer::Cuts, ends);
            }
        }
    }

    fn piece(&mut self, at: &Placement) {
        let piece = &self.problem.pieces[at.piece];
        let (shape, [x0, y0, x1, y1]) = (piece.shape.posed(at.pose), sides(&at.bounds(self.problem)));
        // Holes come first: a machine that cuts in the file's order must not free the piece before them.
        for ring in outline::rings(&shape).iter().rev() {
            let corners = ring.iter().map(|&(x, y)| self.point((at.x + x) as f64, (at.y + y) as f64)).collect();
            self.plot.marks.push((Layer::Pieces, Mark::Ring(corners)));
        }
        for (edge, _) in at.edges(self.problem).banded() {
            let ends = match edge {
                Edge::Top => [(x0, y1), (x1, y1)],
                Edge::Right => [(x1, y0), (x1, y1)],
                Edge::Bottom => [(x0, y0), (x1, y0)],
                Edge::Left => [(x0, y0), (x0, y1)],
            };
            self.line(Layer::Bands, ends);
        }
        // A name would spoil a print.
        match self.sprites.get(at.piece) {
            Some(sprite) => self.plot.prints.push(Print {
                piece: at.piece,
                bitmap: &sprite.bitmap,
                pose: at.pose,
                top_left: self.point(x0, y1),
                size: (self.length(x1 - x0), self.length(y1 - y0)),
            }),
            None => self.label(&piece.name, sides(&label_room(&shape).moved(at.x, at.y))),
        }
    }

    fn rect(&mut self, layer: Layer, [x0, y0, x1, y1]: [f64; 4]) {
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|(x, y)| self.point(x, y));
        self.plot.marks.push((layer, Mark::Ring(corners.into())));
    }

    fn line(&mut self, layer: Layer, ends: [Point; 2]) {
        self.plot.marks.push((layer, Mark::Line(ends.map(|(x, y)| self.point(x, y)))));
    }

    fn label(&mut self, text: &str, [x0, y0, x1, y1]: [f64; 4]) {
        let long = Font::of(Weight::Regular).width(text) * TEXT_STRETCH + 1.0;
        let height_within = |along: f64, across: f64| self.text_height.min(along / long).min(across / 2.0);
        let (level, upright) = (height_within(x1 - x0, y1 - y0), height_within(y1 - y0, x1 - x0));
        let lettering = Lettering {
            content: text.into(),
            centre: self.point(x0.midpoint(x1), y0.midpoint(y1)),
            height: self.length(level.max(upright)),
            is_turned: upright > level,
        };
        self.plot.marks.push((Layer::Labels, Mark::Text(lettering)));
    }
}

fn sides(rect: &Rect) -> [f64; 4] {
    [rect.x0, rect.y0, rect.x1, rect.y1].map(|side| side as f64)
}
