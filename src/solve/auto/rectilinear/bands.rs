//! Lays lattices of the most numerous blocks in bands across a box, and leaves the edges to the beam.

use std::cmp::Reverse;

use num_integer::Integer;

use super::filler::Order;
use super::lattice::{self, Lattice, Vector, cross};
use super::pool::Want;
use crate::geometry::{Area, Axis, Len, Rect};
use crate::slices::StableSort;
use crate::solve::job::Job;
use crate::solve::meter::Meter;
use crate::solve::packing::Put;
use crate::solve::rng::Rng;

/// Fewer copies are all edge.
const LEAST_COPIES: u32 = 16;

/// How many items get lattices, and the steps to find those of one.
const MAX_ITEMS: usize = 6;
const SEARCH_STEPS: u64 = 30_000_000;

/// The most lattices and offsets that are tried for one band.
const MAX_TRIES: u64 = 32;

/// The lattices of each item that has some, the item of most area first.
pub(super) struct Bands(Vec<(u32, Vec<Lattice>)>);

impl Bands {
    pub(super) fn find(job: &Job, budget: u64, meter: &mut Meter<'_>) -> Bands {
        let total = job.total_area();
        let mut items: Vec<(Area, u32)> = (0..)
            .zip(&job.items)
            .filter(|(_, item)| item.count >= LEAST_COPIES && !item.forms[0].is_rect())
            .map(|(index, item)| (item.area * Area::from(item.count), index))
            .filter(|&(area, _)| area >= total / 10)
            .collect();
        items.sort_unstable_by_key(|&item| Reverse(item));
        items.truncate(MAX_ITEMS);
        let steps = SEARCH_STEPS.min(budget / 4 / items.len().max(1) as u64);
        let mut found =
            meter.parallel(items, steps, |(_, item), meter| (item, lattice::find(&job.items[item as usize], meter)));
        found.retain(|(_, lattices)| !lattices.is_empty());
        Bands(found)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes pieces from `wants` and lays them from the order's base, which must be at the origin's side.
    ///
    /// The order is left with them as obstacles.
    pub(super) fn lay(
        &self,
        job: &Job,
        order: &mut Order,
        wants: &mut [Want],
        meter: &mut Meter<'_>,
        rng: &mut Rng,
    ) -> Vec<Put> {
        let axis = if order.base.is_turned() { Axis::X } else { Axis::Y };
        let (mut rest, mut puts, mut obstacles) = (order.space, Vec::new(), Vec::new());
        for (item, lattices) in &self.0 {
            let Some(want) = wants.iter_mut().find(|want| want.item == *item && want.count >= LEAST_COPIES) else {
                continue;
            };
            if !puts.is_empty() && rng.chance(0.3) {
                continue;
            }
            let band = Band { job, want: *want, space: rest, axis, obstacles: &order.obstacles };
            let tries = MAX_TRIES.min(1 + 100_000 / u64::from(want.count));
            // The densest comes first and most often, but another may suit the box better.
            let draw = |number: u64| {
                let among = if number == 0 { 1 } else { 1 + rng.below(lattices.len()) };
                band.lay(&lattices[rng.below(among)], meter, rng)
            };
            let hull = |puts: &[Put]| puts.iter().map(|put| job.bounds_of(put)).reduce(|a, b| a.hull(&b));
            let rank = |puts: &Vec<Put>| (puts.len(), Reverse(hull(puts).map(|hull| hull.span(axis).1)));
            let laid = (0..tries).map(draw).max_by_key(rank).unwrap_or_default();
            let Some(hull) = hull(&laid) else { continue };
            obstacles.extend(outline(job, &laid, hull));
            rest = rest.with_span(axis, hull.span(axis).1, rest.span(axis).1);
            want.count -= laid.len() as u32;
            order.least_area -= job.items[*item as usize].area * laid.len() as Area;
            puts.extend(laid);
        }
        order.obstacles.extend(obstacles);
        puts
    }
}

/// Boxes that cover `puts`: their own near the edge of `hull`, and one for all the middle.
fn outline(job: &Job, puts: &[Put], hull: Rect) -> Vec<Rect> {
    let bounds = job.bounds_of(&puts[0]);
    let margin = bounds.width().max(bounds.height()) * 3 / 2;
    let middle = Rect::new(hull.x0 + margin, hull.y0 + margin, hull.x1 - margin, hull.y1 - margin);
    let boxes_of = |put: &Put| {
        let (form, (x, y)) = (&job.items[put.item as usize].forms[usize::from(put.form)], (put.x, put.y));
        form.boxes().iter().map(move |part| part.moved(x, y))
    };
    puts.iter().flat_map(boxes_of).filter(|part| !middle.contains(part)).chain([middle]).collect()
}

/// The place for one item's band, which grows along `axis`.
struct Band<'a> {
    job: &'a Job,
    want: Want,
    space: Rect,
    axis: Axis,
    obstacles: &'a [Rect],
}

impl Band<'_> {
    /// The first copies of `lattice` that fit, at a random offset where some touch each near side.
    fn lay(&self, lattice: &Lattice, meter: &mut Meter<'_>, rng: &mut Rng) -> Vec<Put> {
        let (Want { item, count, .. }, axis) = (self.want, self.axis);
        let forms = &self.job.items[item as usize].forms;
        let [a, b] = lattice.vectors;
        let mut some_block = || {
            let (_, (x, y)) = lattice.motif[rng.below(lattice.motif.len())];
            let (i, j) = (rng.below(8) as Len, rng.below(8) as Len);
            (x + i * a.0 + j * b.0, y + i * a.1 + j * b.1)
        };
        let origin = (self.space.x0 - some_block().0, self.space.y0 - some_block().1);

        let side = forms[0].width().max(forms[0].height());
        let ((low, high), (start, end)) = (self.space.span(axis.other()), self.space.span(axis));
        let length = f64::from(count) * lattice.footprint / (high - low - side).max(side / 2 + 1) as f64;
        let space = self.space.with_span(axis, start, end.min(start + 2 * side + length as Len));
        let mut puts: Vec<Put> = Vec::new();
        for &(form, (dx, dy)) in &lattice.motif {
            let shape = &forms[usize::from(form)];
            let (x0, y0) = (origin.0 + dx, origin.1 + dy);
            let corners = Rect { x1: space.x1 - shape.width(), y1: space.y1 - shape.height(), ..space }.moved(-x0, -y0);
            let is_clear = |put: &Put| {
                let meets =
                    |obstacle: &Rect| shape.boxes().iter().any(|part| part.moved(put.x, put.y).overlaps(obstacle));
                !self.obstacles.iter().any(meets)
            };
            let points = points_in(lattice.vectors, corners, 4 * count as usize + 1000);
            meter.spend(500 + points.len() as u64 * (60 + 4 * self.obstacles.len() as u64));
            puts.extend(points.into_iter().map(|(x, y)| Put { item, form, x: x0 + x, y: y0 + y }).filter(is_clear));
        }
        puts.order_by_cached_key(|put| (self.job.bounds_of(put).span(axis).1, put.x, put.y));
        puts.truncate(count as usize);
        puts
    }
}

/// The whole sums of the two vectors within `area`, its edges included, from at most `limit` rows and in all.
fn points_in([a, b]: [Vector; 2], area: Rect, limit: usize) -> Vec<Vector> {
    let corners = [(area.x0, area.y0), (area.x0, area.y1), (area.x1, area.y0), (area.x1, area.y1)];
    let rows = corners.map(|corner| Integer::div_floor(&cross(a, corner), &cross(a, b)));
    let (first, last) = rows.iter().fold((Len::MAX, Len::MIN), |(first, last), &row| (first.min(row), last.max(row)));
    // The whole `i` with `i * step` from `low` to `high`.
    let solve = |step: Len, low: Len, high: Len| match step.signum() {
        1 => (Integer::div_ceil(&low, &step), Integer::div_floor(&high, &step)),
        -1 => (Integer::div_ceil(&high, &step), Integer::div_floor(&low, &step)),
        _ if low <= 0 && 0 <= high => (Len::MIN, Len::MAX),
        _ => (1, 0),
    };
    let row = |j: Len| {
        let across = solve(a.0, area.x0 - j * b.0, area.x1 - j * b.0);
        let up = solve(a.1, area.y0 - j * b.1, area.y1 - j * b.1);
        (across.0.max(up.0)..=across.1.min(up.1)).map(move |i| (i * a.0 + j * b.0, i * a.1 + j * b.1))
    };
    (first..=last).take(limit).flat_map(row).take(limit).collect()
}
