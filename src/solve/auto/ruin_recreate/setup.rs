//! From a packing to the sheets on which placing everything would beat it.

use super::super::purchase::{self, Market, Totals, room};
use super::attempt::Attempt;
use super::sheet::{Context, Sheet};
use crate::geometry::{Area, Len};
use crate::slices::StableSort;
use crate::solve::job::{Goal, Job};
use crate::solve::objective::Aim;
use crate::solve::objective::Score;
use crate::solve::packing::{Load, Packing, Put};

/// Beyond these, loads are frozen and copies stay out of the pool: a move has to stay quick.
const MAX_SHEETS: usize = 60;
const MAX_BOXES: usize = 250;
const MAX_POOL: usize = 200;

/// A sheet to be, with the items that it starts from.
struct Opening {
    bin: usize,
    size: (Len, Len),
    puts: Vec<Put>,
}

impl Opening {
    fn whole(job: &Job, bin: usize, puts: Vec<Put>) -> Opening {
        Opening { bin, size: (job.bins[bin].width, job.bins[bin].height), puts }
    }
}

/// `None` if it finds no sheets that could do better.
pub(super) fn attempt(
    context: &mut Context<'_>,
    best: &Packing,
    score: Score,
    aim: Aim,
    prefers_trees: bool,
) -> Option<Attempt> {
    let job = context.job;
    let (frozen, mut openings) = thaw(context, best);
    let stock = job.stock_left(&frozen);
    context.steps += 2_000 + 10 * (job.copies() + job.bins.len() as u64);
    let mut pool = Vec::new();
    match job.goal {
        _ if score.missing > 0 || (score.forgone > 0 && aim == Aim::Goal) => {
            pool = left_out(context, best);
            add_spare_bins(job, &stock, &mut openings);
        }
        Goal::Strip | Goal::Area => shrink_container(context, openings.first_mut()?, score)?,
        Goal::Stock if aim == Aim::Finish => widen_offcut(context, &mut openings, score)?,
        Goal::Stock | Goal::Subset => openings = cheaper_bins(context, &stock, openings, &mut pool)?,
    }
    let sheet = |opening: Opening| {
        Sheet::new(
            context,
            opening.bin,
            [opening.size.0 as i32, opening.size.1 as i32],
            &opening.puts,
            prefers_trees,
            &mut pool,
        )
    };
    let sheets: Vec<Sheet> = openings.into_iter().map(sheet).collect();
    (!sheets.is_empty()).then(|| Attempt::new(context, frozen, sheets, pool))
}

fn is_workable(job: &Job, bin: usize, puts: usize) -> bool {
    puts + job.bins[bin].obstacles().count() <= MAX_BOXES
}

/// Splits a packing into the loads to leave alone and the sheets to work on, the emptiest for choice.
fn thaw(context: &mut Context<'_>, best: &Packing) -> (Vec<Load>, Vec<Opening>) {
    let job = context.job;
    let mut frozen = best.loads.clone();
    let mut ranked: Vec<(f64, usize)> = Vec::new();
    for (index, load) in frozen.iter().enumerate().filter(|(_, load)| is_workable(job, load.bin, load.puts.len())) {
        let waste = 1.0 - job.area_of(&load.puts) as f64 / room(&job.bins[load.bin]) as f64;
        ranked.extend((0..load.times.min(MAX_SHEETS as u32)).map(|_| (waste * (0.2 + context.rng.unit()), index)));
    }
    ranked.order_by(|a, b| b.0.total_cmp(&a.0));
    let opening = |&(_, index): &(f64, usize)| {
        frozen[index].times -= 1;
        Opening::whole(job, frozen[index].bin, frozen[index].puts.clone())
    };
    let openings = ranked.iter().take(MAX_SHEETS).map(opening).collect();
    frozen.retain(|load| load.times > 0);
    (frozen, openings)
}

/// The copies that `best` leaves out, or if they are too many, the most promising.
fn left_out(context: &mut Context<'_>, best: &Packing) -> Vec<u32> {
    let mut ranked: Vec<(f64, u32)> = Vec::new();
    for ((left, item), index) in context.job.left_out(best).into_iter().zip(&context.job.items).zip(0..) {
        let density = if item.required { 1e30 } else { item.value as f64 / item.area as f64 };
        ranked.extend((0..left.min(24)).map(|_| (density * (1.0 + 0.2 * context.rng.unit()), index)));
    }
    ranked.order_by(|a, b| b.0.total_cmp(&a.0));
    ranked.into_iter().take(MAX_POOL).map(|(_, item)| item).collect()
}

fn add_spare_bins(job: &Job, stock: &[u32], openings: &mut Vec<Opening>) {
    let spare = |&bin: &usize| {
        is_workable(job, bin, 0) && openings.iter().filter(|opening| opening.bin == bin).count() < stock[bin] as usize
    };
    let bins: Vec<usize> = (0..job.bins.len()).filter(spare).take(MAX_SHEETS).collect();
    openings.extend(bins.into_iter().map(|bin| Opening::whole(job, bin, Vec::new())));
}

fn shrink_container(context: &mut Context<'_>, opening: &mut Opening, score: Score) -> Option<()> {
    let (job, bin) = (context.job, &context.job.bins[0]);
    let (right, top) = bin.pin_reach();
    let mut width = bin.width;
    if job.goal == Goal::Area {
        let reach = job.reach(bin, &opening.puts).0 as f64;
        width = ((reach * (0.95 + 0.1 * context.rng.unit())) as Len).clamp(right.max(1), bin.width);
    }
    opening.size = (width, job.sizing.tallest_below(width, score.cost, bin.height));
    (opening.size.1 >= top && opening.size.0 * opening.size.1 >= job.total_area()).then_some(())
}

/// Sets aside a strip of one sheet, a little larger than the best offcut so far.
fn widen_offcut(context: &mut Context<'_>, openings: &mut [Opening], score: Score) -> Option<()> {
    let job = context.job;
    let waste = |opening: &Opening| room(&job.bins[opening.bin]) - job.area_of(&opening.puts);
    let spare = openings.iter().map(|opening| i128::from(waste(opening))).sum::<i128>() - i128::from(score.offcut.0);
    let chosen = match context.rng.chance(0.8) {
        true => openings.iter().enumerate().max_by_key(|(_, opening)| waste(opening))?.0,
        false => context.rng.below(openings.len()),
    };
    let offcut =
        i128::from(score.offcut.0) + 1 + (spare.max(0) as f64 * 0.1 * libm::pow(context.rng.unit(), 4.0)) as i128;
    let opening = openings.get_mut(chosen)?;
    let (bin, offcut) = (&job.bins[opening.bin], Area::try_from(offcut).ok()?);
    let narrower = (bin.width - (offcut + bin.height - 1) / bin.height, bin.height);
    let lower = (bin.width, bin.height - (offcut + bin.width - 1) / bin.width);
    opening.size = if context.rng.chance(0.5) { narrower } else { lower };
    let (right, top) = bin.pin_reach();
    (spare > 0 && opening.size.0 >= right.max(1) && opening.size.1 >= top.max(1)).then_some(())
}

/// The roomiest cheaper bins that a short search finds. Sheets move to them where they can.
fn cheaper_bins(
    context: &mut Context<'_>,
    stock: &[u32],
    mut openings: Vec<Opening>,
    pool: &mut Vec<u32>,
) -> Option<Vec<Opening>> {
    let job = context.job;
    let mut plan: Vec<usize> = openings.iter().map(|opening| opening.bin).collect();
    let market = Market::new(job, &mut context.rng);
    let limit = market.totals(&plan);
    let needed: i128 = openings.iter().map(|opening| i128::from(job.area_of(&opening.puts))).sum();
    let is_cheaper = |totals: Totals| (totals.cost, totals.bins) < (limit.cost, limit.bins);
    let tries = 20 << context.rng.below(5);
    market.revise(stock, &mut plan, tries, &mut context.rng, |totals| (!is_cheaper(totals), -totals.area));
    context.steps += tries as u64 * purchase::STEPS_PER_TRY;
    let totals = market.totals(&plan);
    let area: i128 = plan.iter().map(|&bin| i128::from(room(&job.bins[bin]))).sum();
    if !is_cheaper(totals) || area < needed || plan.iter().any(|&bin| !is_workable(job, bin, 0)) {
        return None;
    }
    // The fullest sheets keep their bins; the rest are paired with the new bins by size.
    openings.order_by_key(|opening| std::cmp::Reverse(job.area_of(&opening.puts)));
    let (mut kept, homeless): (Vec<Opening>, Vec<Opening>) = openings
        .into_iter()
        .partition(|opening| plan.iter().position(|&bin| bin == opening.bin).map(|place| plan.remove(place)).is_some());
    plan.order_by_key(|&bin| std::cmp::Reverse(room(&job.bins[bin])));
    let mut contents = homeless.into_iter().map(|opening| opening.puts);
    for bin in plan {
        // Items that were cut out around other pins may not be cuttable around these.
        let puts = if job.bins[bin].pins.is_empty() { contents.next() } else { None };
        kept.push(Opening::whole(job, bin, puts.unwrap_or_default()));
    }
    pool.extend(contents.flatten().map(|put| put.item));
    let has_home = |item: u32| kept.iter().any(|opening| job.bins[opening.bin].takes_any(&job.items[item as usize]));
    let all = kept.iter().flat_map(|opening| &opening.puts).map(|put| put.item).chain(pool.iter().copied());
    all.into_iter().all(has_home).then_some(())?;
    Some(kept)
}
