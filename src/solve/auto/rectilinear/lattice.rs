//! The densest ways to repeat one block, or two that interlock, over the plane.
//!
//! A beam only looks a few pieces ahead, and misses the staircases and zigzags in which many like blocks nest best.

use crate::geometry::{Area, Len, Rect, Shape};
use crate::slices::StableSort;
use crate::solve::job::Item;
use crate::solve::meter::Meter;

/// Blocks of more boxes have too many ways to touch.
const MAX_BOXES: usize = 6;

/// How many of the most compact pairs are repeated, and how many lattices are kept.
const PAIRS: usize = 24;
const KEPT: usize = 12;

/// Plain grids of the most compact pairs are kept too, for they lose least at the edges of a box.
const GRIDS: usize = 4;

pub(super) type Vector = (Len, Len);

/// A motif at every whole sum of two vectors.
pub(super) struct Lattice {
    /// Each block of the motif: its form and its place.
    pub(super) motif: Vec<(u8, Vector)>,
    pub(super) vectors: [Vector; 2],
    /// The area of the plane that each block takes.
    pub(super) footprint: f64,
}

/// The offsets at which one set of boxes overlaps another, as open rectangles.
struct NoFit {
    parts: Vec<Rect>,
    /// The offsets at which edges of the two line up.
    xs: Vec<Len>,
    ys: Vec<Len>,
}

impl NoFit {
    fn of(fixed: &[Rect], moving: &[Rect]) -> NoFit {
        let pairs = || fixed.iter().flat_map(|a| moving.iter().map(move |b| (a, b)));
        let sorted = |mut offsets: Vec<Len>| {
            offsets.sort_unstable();
            offsets.dedup();
            offsets
        };
        NoFit {
            parts: pairs().map(|(a, b)| Rect::new(a.x0 - b.x1, a.y0 - b.y1, a.x1 - b.x0, a.y1 - b.y0)).collect(),
            xs: sorted(pairs().flat_map(|(a, b)| [a.x0 - b.x1, a.x1 - b.x0, a.x0 - b.x0, a.x1 - b.x1]).collect()),
            ys: sorted(pairs().flat_map(|(a, b)| [a.y0 - b.y1, a.y1 - b.y0, a.y0 - b.y0, a.y1 - b.y1]).collect()),
        }
    }

    fn holds(&self, (x, y): Vector) -> bool {
        self.parts.iter().any(|part| (part.x0 < x) & (x < part.x1) & (part.y0 < y) & (y < part.y1))
    }

    /// The offsets at which edges line up both ways and the two touch.
    fn contacts(&self, meter: &mut Meter<'_>) -> Vec<Vector> {
        meter.spend((3 * self.xs.len() * self.ys.len() * self.parts.len()) as u64);
        let touches = |&(x, y): &Vector| {
            !self.holds((x, y))
                && [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].into_iter().any(|near| self.holds(near))
        };
        self.xs.iter().flat_map(|&x| self.ys.iter().map(move |&y| (x, y))).filter(touches).collect()
    }
}

pub(super) fn cross(a: Vector, b: Vector) -> Area {
    a.0 * b.1 - a.1 * b.0
}

/// The best lattices for `item` that the meter allows, the densest first.
pub(super) fn find(item: &Item, meter: &mut Meter<'_>) -> Vec<Lattice> {
    // Beyond this, sums of a few vectors and their products would not fit an `Area`.
    const MAX_SIDE: Len = 10_000_000;
    let is_simple = |form: &Shape| form.boxes().len() <= MAX_BOXES && form.width().max(form.height()) <= MAX_SIDE;
    if !item.forms.iter().all(is_simple) {
        return Vec::new();
    }
    let singles = (0..item.forms.len() as u8).map(|form| vec![(form, (0, 0))]);
    let (mut lattices, mut grids): (Vec<Lattice>, Vec<Lattice>) = (Vec::new(), Vec::new());
    for motif in singles.chain(pairs(item, meter)) {
        if !meter.spend(1_000) {
            break;
        }
        let boxes_of = |&(form, (x, y)): &(u8, Vector)| {
            item.forms[usize::from(form)].boxes().iter().map(move |part| part.moved(x, y))
        };
        let Some(shape) = Shape::from_boxes(motif.iter().flat_map(boxes_of)) else { continue };
        if motif.len() > 1 && grids.len() < GRIDS {
            let (vectors, footprint) = ([(shape.width(), 0), (0, shape.height())], shape.bounds().area() as f64 / 2.0);
            grids.push(Lattice { motif: motif.clone(), vectors, footprint });
        }
        let vectors = densest(&shape, meter);
        let footprint = cross(vectors[0], vectors[1]).abs() as f64 / motif.len() as f64;
        lattices.push(Lattice { motif, vectors, footprint });
    }
    lattices.order_by(|a, b| a.footprint.total_cmp(&b.footprint));
    lattices.truncate(KEPT);
    lattices.append(&mut grids);
    lattices
}

/// The pairs of forms in contact that have the smallest bounding boxes.
fn pairs(item: &Item, meter: &mut Meter<'_>) -> Vec<Vec<(u8, Vector)>> {
    let mut pairs: Vec<(Area, Vec<(u8, Vector)>)> = Vec::new();
    for (a, fixed) in (0..).zip(&item.forms) {
        for (b, moving) in (0..).zip(&item.forms).skip(usize::from(a) + 1) {
            // A pair repeats best when each is the other turned by half.
            if fixed.bounds() != moving.bounds() {
                continue;
            }
            for (x, y) in NoFit::of(fixed.boxes(), moving.boxes()).contacts(meter) {
                pairs.push((fixed.bounds().hull(&moving.bounds().moved(x, y)).area(), vec![(a, (0, 0)), (b, (x, y))]));
            }
        }
    }
    pairs.sort_unstable();
    pairs.into_iter().take(PAIRS).map(|(_, motif)| motif).collect()
}

/// The first vector is a contact. The second lines up with edges of the copies at either end of the first.
fn densest(shape: &Shape, meter: &mut Meter<'_>) -> [Vector; 2] {
    let no_fit = NoFit::of(shape.boxes(), shape.boxes());
    let (least, mut best) = (shape.area(), [(shape.width(), 0), (0, shape.height())]);
    let mut cell = shape.bounds().area();
    for first in no_fit.contacts(meter).into_iter().filter(|&(x, y)| (y, x) > (0, 0)) {
        let mut steps = 6 * (no_fit.xs.len() * no_fit.ys.len()) as u64;
        for x in no_fit.xs.iter().flat_map(|&x| [x, x + first.0]) {
            for y in no_fit.ys.iter().flat_map(|&y| [y, y + first.1]) {
                let area = cross(first, (x, y));
                if least <= area && area < cell && is_packing(shape, &no_fit, [first, (x, y)], &mut steps) {
                    (best, cell) = ([first, (x, y)], area);
                }
            }
        }
        if !meter.spend(steps) {
            break;
        }
    }
    best
}

/// Whether no copy near enough to matter overlaps the one at the origin.
fn is_packing(shape: &Shape, no_fit: &NoFit, [a, b]: [Vector; 2], steps: &mut u64) -> bool {
    /// Vectors that are nearly parallel need more sums than they are worth.
    const MAX_REACH: Len = 12;
    let mut is_free = |offset: Vector| {
        *steps += no_fit.parts.len() as u64;
        !no_fit.holds(offset)
    };
    if !is_free(b) {
        return false;
    }
    let reach = |other: Vector| (shape.width() * other.1.abs() + shape.height() * other.0.abs()) / cross(a, b);
    let (along, across) = (reach(b), reach(a));
    let mut sums = (0..=across).flat_map(|j| (-along..=along).map(move |i| (i, j))).filter(|&(i, j)| (j, i) > (0, 0));
    along.max(across) <= MAX_REACH && sums.all(|(i, j)| is_free((i * a.0 + j * b.0, i * a.1 + j * b.1)))
}
