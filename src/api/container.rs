//! What lies in one used container, and how it is cut.

use num_traits::ToPrimitive;

use crate::geometry::{self, Axis, Len};
use crate::model::{Exact, Part, Parting, Problem, Sheet, SheetSize};
use crate::plan::{self, CutPlan, Side};
use crate::wire::solution::freed_parts;

/// One used container. Lengths are in the spec's units; [`Layout::to_json`](super::Layout::to_json) has them exactly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Container {
    /// The name that the spec gives it.
    pub name: String,
    /// Its final width, if that was `auto`.
    pub width: f64,
    /// Its final height, if that was `auto`.
    pub height: f64,
    /// Its material, if it has one.
    pub material: Option<String>,
    /// The pieces in it. A row or a column is listed as its pieces.
    pub placements: Vec<Placement>,
    /// Under `guillotine`: the cuts, in an order that a saw can follow.
    pub cuts: Vec<Cut>,
    /// What is left over and worth keeping, largest first.
    pub offcuts: Vec<Rect>,
}

/// One copy of a piece, by its bounding box as placed. The origin is the container's bottom-left corner.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The piece's name.
    pub piece: String,
    /// The left edge.
    pub x: f64,
    /// The bottom edge.
    pub y: f64,
    /// The extent along x.
    pub width: f64,
    /// The extent along y.
    pub height: f64,
    /// Anticlockwise, in degrees: 0, 90, 180 or 270.
    pub rotation: u16,
    /// Whether it is flipped left to right before it is rotated.
    pub mirrored: bool,
}

/// A part of a container.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The bottom edge.
    pub y: f64,
    /// The extent along x.
    pub width: f64,
    /// The extent along y.
    pub height: f64,
}

/// One pass of the saw through a whole panel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// What it is for.
    pub kind: CutKind,
    /// For a [`CutKind::Stage`], which one, from 1.
    pub stage: Option<u32>,
    /// What is on the saw.
    pub panel: Rect,
    /// The way that the blade runs.
    pub direction: Direction,
    /// The x or y of the blade's left or bottom side. The blade takes from there to a kerf further.
    pub at: f64,
    /// The panel's edge that runs along the fence.
    pub fence_edge: Edge,
    /// From that edge to the near side of the blade.
    pub fence: f64,
    /// The pieces that it finishes, as indices into [`Container::placements`].
    pub frees: Vec<usize>,
}

/// What a [`Cut`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CutKind {
    /// It takes off the container's trim.
    Trim,
    /// It divides a panel.
    Stage,
    /// It takes waste off a single piece.
    Finish,
    /// It takes waste off several pieces at once.
    Waste,
    /// It parts a row or a column.
    Part,
}

/// The way that a cut or a grain runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// Along x.
    Horizontal,
    /// Along y.
    Vertical,
}

/// A side of a [`Rect`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// At the least x.
    Left,
    /// At the greatest x.
    Right,
    /// At the least y.
    Bottom,
    /// At the greatest y.
    Top,
}

impl Direction {
    pub(super) fn word(self) -> &'static str {
        match self {
            Direction::Horizontal => "horizontal",
            Direction::Vertical => "vertical",
        }
    }
}

pub(super) fn nearest(number: &Exact) -> f64 {
    number.to_f64().unwrap_or(f64::NAN)
}

fn length(problem: &Problem, steps: Len) -> f64 {
    steps as f64 * problem.grid.numerator as f64 / problem.grid.denominator as f64
}

impl Container {
    pub(super) fn of(problem: &Problem, sheet: &Sheet, plan: &CutPlan) -> Container {
        let (stock, size) = (&problem.containers[sheet.container], SheetSize::of(problem, sheet));
        let parts = Parting::default().next(problem, sheet);
        Container {
            name: stock.name.clone(),
            width: nearest(&size.width),
            height: nearest(&size.height),
            material: stock.material.map(|material| problem.materials[material].clone()),
            placements: parts.iter().map(|part| Placement::of(problem, part)).collect(),
            cuts: plan.cuts.iter().map(|cut| Cut::of(problem, cut, &parts)).collect(),
            offcuts: plan.offcuts.iter().map(|offcut| Rect::of(problem, offcut)).collect(),
        }
    }
}

impl Placement {
    fn of(problem: &Problem, Part { placement: at, .. }: &Part) -> Placement {
        let Rect { x, y, width, height } = Rect::of(problem, &at.bounds(problem));
        let (piece, rotation) = (problem.pieces[at.piece].name.clone(), at.pose.rotation.degrees());
        Placement { piece, x, y, width, height, rotation, mirrored: at.pose.mirrored }
    }
}

impl Rect {
    fn of(problem: &Problem, rect: &geometry::Rect) -> Rect {
        let [x, y, width, height] = [rect.x0, rect.y0, rect.width(), rect.height()].map(|steps| length(problem, steps));
        Rect { x, y, width, height }
    }
}

impl Cut {
    fn of(problem: &Problem, cut: &plan::Cut, parts: &[Part]) -> Cut {
        let (direction, fence_edge) = match (cut.axis, cut.fence_side) {
            (Axis::X, Side::Low) => (Direction::Vertical, Edge::Left),
            (Axis::X, Side::High) => (Direction::Vertical, Edge::Right),
            (Axis::Y, Side::Low) => (Direction::Horizontal, Edge::Bottom),
            (Axis::Y, Side::High) => (Direction::Horizontal, Edge::Top),
        };
        Cut {
            kind: match cut.kind {
                plan::CutKind::Trim => CutKind::Trim,
                plan::CutKind::Stage(_) => CutKind::Stage,
                plan::CutKind::Finish => CutKind::Finish,
                plan::CutKind::Waste => CutKind::Waste,
                plan::CutKind::Part => CutKind::Part,
            },
            stage: cut.kind.stage(),
            panel: Rect::of(problem, &cut.panel),
            direction,
            at: length(problem, cut.at),
            fence_edge,
            fence: length(problem, cut.fence),
            frees: freed_parts(cut, parts),
        }
    }
}
