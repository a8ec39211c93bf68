//! The least area: a strip at each of many widths, and more work at those that do best.

use rustc_hash::FxHashSet;

use super::strip::{Allowance, FIRST_ALLOWANCE, Strips};
use super::{DEEPENING, Depth, Driver};
use crate::geometry::Len;
use crate::slices::StableSort;
use crate::solve::job::Job;
use crate::solve::meter::Meter;
use crate::solve::packing::Packing;
use crate::solve::rng::Rng;
use crate::solve::sizing::largest_where;

/// How many widths are drawn.
const DRAWS: u32 = 400;

/// The last draws are up to this many times wider or narrower than a square.
const SPREAD: f64 = 4.0;

/// Widths that are packed at once. It is fixed, so that results do not depend on the threads.
const BATCH: usize = 8;

/// How many of the best widths get a search.
const FINALISTS: usize = 48;

pub(super) fn first(driver: &mut Driver<'_, '_, '_>) -> Option<Packing> {
    let job = driver.job;
    let strips = Strips::new(job, driver.packer);
    let (width, widest) = (square_width(job), job.bins[0].width);
    let puts = strips.first(width, &mut driver.meter, &mut driver.rng)?;
    if strips.is_whole(&puts) || width == widest {
        return Some(Packing::single(puts));
    }
    let wide = strips.first(widest, &mut driver.meter, &mut driver.rng);
    [puts].into_iter().chain(wide).map(Packing::single).min_by_key(|packing| job.score(packing))
}

pub(super) fn improve(driver: &mut Driver<'_, '_, '_>) {
    let job = driver.job;
    let strips = Strips::new(job, driver.packer);
    let widths = driver.packer.widths.map_or_else(|| draw_widths(job, &mut driver.rng), |widths| widths(job));
    let mut widths = distinct(job, widths);
    let mut allowance = Allowance::FIRST_LAYOUT;
    let mut steps = FIRST_ALLOWANCE;
    while !widths.is_empty() && steps < Meter::UNLIMITED / DEEPENING {
        widths = sweep(driver, &strips, &widths, allowance);
        widths.truncate(if allowance.depth == Depth::First { FINALISTS } else { BATCH.max(widths.len() / 2) });
        allowance = Allowance { depth: Depth::Search, steps };
        steps *= DEEPENING;
    }
}

/// `widths` as the pieces and the container's limits round them, each once.
pub(in crate::solve::papers) fn distinct(job: &Job, widths: Vec<Len>) -> Vec<Len> {
    let (narrowest, mut seen) = (narrowest(job), FxHashSet::default());
    widths.into_iter().map(|width| widened(job, width.max(narrowest))).filter(|&width| seen.insert(width)).collect()
}

/// Packs at each width, and gives those where more work might help, the densest first.
pub(super) fn sweep(
    driver: &mut Driver<'_, '_, '_>,
    strips: &Strips<'_>,
    widths: &[Len],
    allowance: Allowance,
) -> Vec<Len> {
    let (job, bin) = (driver.job, &driver.job.bins[0]);
    let mut promising: Vec<(f64, Len)> = Vec::new();
    for batch in widths.chunks(BATCH) {
        if driver.is_done() {
            return Vec::new();
        }
        let to_beat = driver.run.best_score().filter(|score| score.missing == 0 && !strips.is_direct());
        let outcomes = driver.parallel(batch.to_vec(), Meter::UNLIMITED, |width, meter, rng| {
            let ceiling = to_beat.map_or(bin.height, |score| job.sizing.tallest_below(width, score.cost, bin.height));
            meter.spend(if job.sizing.is_padded() { 200_000 } else { 2_000 });
            let has_room = to_beat.is_none() || ceiling >= strips.floor(width);
            has_room.then(|| strips.lowest(width, ceiling, allowance, meter, rng))
        });
        for (&width, outcome) in batch.iter().zip(outcomes) {
            let Some(outcome) = outcome else { continue };
            let puts = outcome.puts.unwrap_or_default();
            if outcome.cut_short {
                let (right, top) = job.reach(bin, &puts);
                let placed: f64 = puts.iter().map(|put| job.items[put.item as usize].area as f64).sum();
                promising.push((placed / job.sizing.area(right, top).max(1) as f64, width));
            }
            driver.meter.spend(2_000 + 10 * puts.len() as u64);
            driver.offer(Packing::single(puts));
        }
    }
    promising.order_by(|a, b| b.0.total_cmp(&a.0));
    promising.into_iter().map(|(_, width)| width).collect()
}

/// Sums of sides, ever further from the width of a square.
fn draw_widths(job: &Job, rng: &mut Rng) -> Vec<Len> {
    let square = usable_range(job, job.total_area().isqrt()) as f64;
    let draw = |number: u32| {
        let reach = 0.2 + 0.8 * f64::from(number) / f64::from(DRAWS);
        let target = (square * libm::pow(SPREAD, reach * (2.0 * rng.unit() - 1.0))) as Len;
        let mut width = 0;
        while width < target {
            let forms = &job.items[rng.below(job.items.len())].forms;
            let side = forms[rng.below(forms.len())].width();
            width += side * ((target - width) / side / 4).max(1);
        }
        width
    };
    [0].into_iter().chain((0..DRAWS).map(draw)).chain([job.bins[0].width]).collect()
}

/// The least width that takes every item and pin, and all their area within the greatest height.
pub(in crate::solve::papers) fn narrowest(job: &Job) -> Len {
    let bin = &job.bins[0];
    let widths = job.items.iter().filter_map(|item| item.forms.iter().map(|form| form.width()).min());
    widths.fold(bin.pin_reach().0.max(job.total_area() / bin.height.max(1)), Len::max)
}

fn usable_range(job: &Job, width: Len) -> Len {
    width.max(narrowest(job)).min(job.bins[0].width)
}

/// The usable width nearest to that of a square.
pub(super) fn square_width(job: &Job) -> Len {
    widened(job, usable_range(job, job.total_area().isqrt()))
}

/// `width` within the container's limit, and with whatever rounding would add to it anyway.
fn widened(job: &Job, width: Len) -> Len {
    let limit = job.bins[0].width;
    if width >= limit || !job.sizing.container.limits.power_of_two {
        return width.min(limit);
    }
    let side = job.sizing.sides(width, 0).0;
    largest_where(limit, |wider| job.sizing.sides(wider, 0).0 <= side)
}
