//! A layout as the pieces that come off the saw, with each blank parted into its members.

use rustc_hash::FxHashMap;

use super::{Layout, Placement, Problem, Sheet};
use crate::geometry::{Axis, Pose, Rect, Shape};

/// A piece that is no blank, where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub(crate) placement: Placement,
    /// The index, among its sheet's placements, of its own or of its blank's.
    pub(crate) source: usize,
    pub(crate) group: Option<Group>,
}

/// One copy of a blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Group {
    /// An index into [`Problem::pieces`].
    pub(crate) blank: usize,
    /// From 1, through the whole layout.
    pub(crate) copy: u64,
}

/// Parts a layout's sheets one after another, and numbers the copies of each blank as they come.
#[derive(Default)]
pub(crate) struct Parting {
    copies: FxHashMap<usize, u64>,
}

impl Parting {
    /// The parts of one more container cut as `sheet`. Call it once for each of its `times`.
    pub(crate) fn next(&mut self, problem: &Problem, sheet: &Sheet) -> Vec<Part> {
        let mut parts = Vec::with_capacity(sheet.placements.len());
        for (source, at) in sheet.placements.iter().enumerate() {
            let group = problem.pieces[at.piece].blank.as_ref().map(|_| {
                let copy = self.copies.entry(at.piece).or_insert(0);
                *copy += 1;
                Group { blank: at.piece, copy: *copy }
            });
            parts.extend(at.parted(problem).map(|placement| Part { placement, source, group }));
        }
        parts
    }
}

impl Placement {
    /// A blank's members as they lie, in the order of its `pieces`. Any other placement gives itself.
    pub(crate) fn parted(self, problem: &Problem) -> impl Iterator<Item = Placement> {
        let piece = &problem.pieces[self.piece];
        let whole = piece.shape.bounds().posed(self.pose);
        let members = piece.blank.iter().flat_map(|blank| blank.members.iter().map(|&member| (blank.axis, member)));
        let members = members.scan(0, move |passed, (axis, member)| {
            let (width, height) = problem.pieces[member].shape.size(Pose::default());
            let (within, length) = match axis {
                Axis::X => (Rect::sized(*passed, 0, width, height), width),
                Axis::Y => (Rect::sized(0, piece.shape.height() - *passed - height, width, height), height),
            };
            *passed += length + problem.kerf;
            let posed = within.posed(self.pose);
            Some(Placement { piece: member, x: self.x + posed.x0 - whole.x0, y: self.y + posed.y0 - whole.y0, ..self })
        });
        piece.blank.is_none().then_some(self).into_iter().chain(members)
    }
}

impl Sheet {
    /// The same sheet with its blanks parted.
    pub(crate) fn parted(&self, problem: &Problem) -> Sheet {
        Sheet { placements: self.placements.iter().flat_map(|at| at.parted(problem)).collect(), ..*self }
    }
}

impl Layout {
    /// For each sheet, the index of the first that is cut alike: the same pieces in the same places of one container.
    pub(crate) fn first_alike(&self, problem: &Problem) -> Vec<usize> {
        if self.sheets.len() < 2 {
            return vec![0; self.sheets.len()];
        }
        let mut outlines = Outlines::default();
        let mut first = FxHashMap::default();
        let alike = |(index, sheet): (usize, &Sheet)| {
            let parts = sheet.placements.iter().flat_map(|at| at.parted(problem));
            let mut cut: Vec<_> = parts.map(|at| (at.piece, at.bounds(problem), outlines.of(problem, &at))).collect();
            cut.sort_unstable();
            *first.entry((sheet.container, cut)).or_insert(index)
        };
        self.sheets.iter().enumerate().map(alike).collect()
    }

    /// Each piece that comes off the saw, and how many. Its time does not grow with the pieces that are not placed.
    pub(crate) fn placed_parts<'a>(&'a self, problem: &Problem) -> Vec<(usize, u64)> {
        let copies = |sheet: &'a Sheet| sheet.placements.iter().map(|at| (at.piece, u64::from(sheet.times)));
        as_parts(problem, self.sheets.iter().flat_map(copies))
    }

    /// Like [`Layout::unplaced`], with each blank counted as its members.
    pub(crate) fn unplaced_parts(&self, problem: &Problem) -> Vec<(usize, u64)> {
        as_parts(problem, self.unplaced(problem))
    }

    /// The metric `layouts`.
    pub(crate) fn distinct_sheets(&self, problem: &Problem) -> u64 {
        self.first_alike(problem).into_iter().enumerate().filter(|(index, first)| index == first).count() as u64
    }
}

/// Sums `copies` by piece, in the pieces' order, with each blank counted as its members.
fn as_parts(problem: &Problem, copies: impl IntoIterator<Item = (usize, u64)>) -> Vec<(usize, u64)> {
    let mut parts: Vec<(usize, u64)> = Vec::new();
    for (piece, count) in copies {
        let members = problem.pieces[piece].blank.as_ref().map(|blank| &blank.members[..]);
        parts.extend(members.unwrap_or(&[piece]).iter().map(|&part| (part, count)));
    }
    parts.sort_unstable_by_key(|&(part, _)| part);
    let total = |same: &[(usize, u64)]| same.iter().map(|&(_, count)| count).sum();
    parts.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, total(same))).collect()
}

/// Numbers the outlines of posed blocks, so that the poses of a symmetric one compare equal.
#[derive(Default)]
struct Outlines {
    by_pose: FxHashMap<(usize, Pose), usize>,
    by_shape: FxHashMap<Shape, usize>,
}

impl Outlines {
    fn of(&mut self, problem: &Problem, at: &Placement) -> Option<usize> {
        let shape = Some(&problem.pieces[at.piece].shape).filter(|shape| !shape.is_rect())?;
        let next = self.by_shape.len();
        let number = || *self.by_shape.entry(shape.posed(at.pose)).or_insert(next);
        Some(*self.by_pose.entry((at.piece, at.pose)).or_insert_with(number))
    }
}
