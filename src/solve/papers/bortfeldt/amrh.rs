//! AMRH (section 3.1): the least area as a series of knapsacks in ever smaller containers.

use super::widths::{self, MOST_WIDTHS};
use super::{BFDH, BLOCK_TREE, UNDERSTUDY, block_tree, layer_ga};
use crate::geometry::Len;
use crate::solve::job::Goal;
use crate::solve::meter::Meter;
use crate::solve::packing::Packing;
use crate::solve::papers::drivers::{self, Allowance, DEEPENING, Depth, Packer, Strips};
use crate::solve::run::Run;

/// Section 3.2: the gains in density that are asked for, by rank.
const INCREMENTS: [f64; 6] = [0.0, 0.001, 0.005, 0.020, 0.050, 0.100];

/// Section 3.2: the search ends at this density.
const DENSE_ENOUGH: f64 = 0.99;

/// The steps for each knapsack in the first round. Rounds go on up to table 2's seven seconds.
const FIRST_ALLOWANCE: u64 = 1_700_000;
const LAST_ALLOWANCE: u64 = block_tree::SEVEN_SECONDS;

/// The initial solution tries every width of the interval, or as many as make this many placements.
const INITIAL_PLACEMENTS: u64 = 1_000_000;

/// As published it tries every width, up to this many for the sake of memory.
const MOST_INITIAL_WIDTHS: u64 = 1_000_000;

/// Widths that are tried at once. It is fixed, so that results do not depend on the threads.
const BATCH: usize = 6;

static CBGAS: Packer = Packer::new(layer_ga::one_run);

/// For goals with nothing to reduce: AMRHC's two knapsack algorithms, the one that soon ends first.
static BOTH: Packer = Packer {
    pack: |task, trial| {
        layer_ga::one_run(task, trial);
        if trial.goes_on() {
            block_tree::pack(task, trial);
        }
    },
    ..BLOCK_TREE
};

/// Section 3.1.2.
#[derive(Clone, Copy)]
enum Widths {
    /// WV1.
    Equidistant,
    /// WV2.
    BestStrips,
    /// WV3, with its `maxitems`.
    Combinations(usize),
}

/// Table 3: AMRH1 to AMRH8.
static METHODS: [(&Packer, Widths); 8] = [
    (&BLOCK_TREE, Widths::Equidistant),
    (&BLOCK_TREE, Widths::BestStrips),
    (&BLOCK_TREE, Widths::Combinations(4)),
    (&BLOCK_TREE, Widths::Combinations(6)),
    (&CBGAS, Widths::Equidistant),
    (&CBGAS, Widths::BestStrips),
    (&CBGAS, Widths::Combinations(3)),
    (&CBGAS, Widths::Combinations(4)),
];

/// AMRH1 to AMRH8.
pub(in crate::solve) fn amrh<const NUMBER: usize>(run: &mut Run<'_>) {
    solve(run, &[METHODS[NUMBER - 1]], METHODS[NUMBER - 1].0);
}

/// AMRHC: AMRH4 and AMRH8, the latter first from 100 pieces on.
pub(in crate::solve) fn amrhc(run: &mut Run<'_>) {
    let (tree, genetic) = (METHODS[3], METHODS[7]);
    solve(run, &if run.job.copies() < 100 { [tree, genetic] } else { [genetic, tree] }, &BOTH);
}

fn solve(run: &mut Run<'_>, methods: &[(&Packer, Widths)], for_fixed_stock: &Packer) {
    let job = run.job;
    if matches!(job.goal, Goal::Stock | Goal::Subset) {
        return drivers::solve(run, for_fixed_stock, &UNDERSTUDY);
    }
    drivers::first_layout(run, &BFDH, &UNDERSTUDY);
    let interval = if job.goal == Goal::Area { widths::interval(job) } else { job.bins[0].width..=job.bins[0].width };
    let count = if run.as_published { MOST_INITIAL_WIDTHS } else { (INITIAL_PLACEMENTS / (job.copies() + 50)).max(8) };
    let step = (interval.end() - interval.start()) as usize / count as usize + 1;
    let best_strips = initial_solution(run, interval.clone().step_by(step).collect());
    let mut searches: Vec<(Strips<'_>, Vec<Len>)> = Vec::new();
    for &(packer, kind) in methods {
        if is_finished(run) {
            return;
        }
        let widths = match kind {
            _ if job.goal == Goal::Strip => vec![job.bins[0].width],
            Widths::Equidistant => widths::equidistant(&interval, MOST_WIDTHS),
            Widths::BestStrips => best_strips.iter().copied().take(MOST_WIDTHS).collect(),
            Widths::Combinations(summands) => widths::most_combined(job, &interval, summands, &mut run.meter),
        };
        let (strips, widths) = (Strips::new(job, packer), drivers::distinct(job, widths));
        if run.as_published {
            let allowance = Allowance { depth: Depth::Published, steps: packer.published_steps };
            reduce(run, &strips, &widths, INCREMENTS.len() - 1, allowance);
        } else {
            searches.push((strips, widths));
        }
    }
    let (mut steps, mut rank) = (FIRST_ALLOWANCE, INCREMENTS.len() - 1);
    while steps <= LAST_ALLOWANCE && !searches.is_empty() && !is_finished(run) {
        let allowance = Allowance { depth: Depth::Search, steps };
        searches.retain(|(strips, widths)| reduce(run, strips, widths, rank, allowance));
        (steps, rank) = (steps * DEEPENING, 2);
    }
}

/// Section 3.1.1: BFDH* at each of `widths`. Gives them by the area of their layouts.
fn initial_solution(run: &mut Run<'_>, widths: Vec<Len>) -> Vec<Len> {
    let job = run.job;
    let (strips, rng) = (Strips::new(job, &BFDH), run.rng.fork());
    let mut scores = Vec::new();
    for batch in widths.chunks((20_000 / job.copies() as usize).clamp(BATCH, 256)) {
        if run.is_done() {
            break;
        }
        let packings = run.meter.parallel(batch.to_vec(), Meter::UNLIMITED, |width, meter| {
            let packing = Packing::single(strips.first(width, meter, &mut rng.clone()).unwrap_or_default());
            meter.spend(if job.sizing.is_padded() { 10_000 } else { 200 } + 10 * job.copies());
            (job.score(&packing), packing)
        });
        for (&width, (score, packing)) in batch.iter().zip(packings) {
            scores.push((score, width));
            if run.best_score().is_none_or(|best| score < best) {
                drivers::offer_allowed(run, packing);
            }
        }
    }
    scores.sort_unstable();
    scores.into_iter().map(|(_, width)| width).collect()
}

/// Algorithm 1, from the increment of `rank`. Says whether more steps for each knapsack might help.
fn reduce(run: &mut Run<'_>, strips: &Strips<'_>, widths: &[Len], mut rank: usize, allowance: Allowance) -> bool {
    // Table 2 fixes the seed: every knapsack starts from the same one.
    let rng = run.rng.fork();
    let (mut index, mut cut_short) = (0, false);
    while index < widths.len() && !is_finished(run) {
        // The next knapsacks, if each of them fails. What follows the first success is thrown away.
        let ranks = (1..=rank).rev().map(|rank| (index, rank));
        let ahead = if rank > 0 { 2 } else { BATCH };
        let tries: Vec<(usize, usize)> =
            ranks.chain((index..widths.len()).map(|index| (index, 0))).take(ahead).collect();
        let sizes: Vec<(Len, Len)> =
            tries.iter().map(|&(index, rank)| (widths[index], length(run, widths[index], rank))).collect();
        let steps = allowance.steps.min(run.meter.left() / sizes.len() as u64);
        let outcomes = run.meter.parallel(sizes, steps, |(width, length), meter| {
            meter.spend(2_000 + 5 * run.job.items.len() as u64);
            (length >= strips.floor(width)).then(|| strips.fill(width, length, allowance, meter, &mut rng.clone()))
        });
        for ((at, tried), outcome) in tries.into_iter().zip(outcomes) {
            cut_short |= outcome.as_ref().is_some_and(|outcome| outcome.cut_short);
            let puts = outcome.and_then(|outcome| outcome.puts).unwrap_or_default();
            let is_whole = strips.is_whole(&puts);
            if drivers::offer_allowed(run, Packing::single(puts)) && is_whole {
                (index, rank) = (at, tried.max(1));
                break;
            }
            (index, rank) = if tried > 0 { (at, tried - 1) } else { (at + 1, 0) };
        }
    }
    cut_short
}

/// Step 2: the greatest length at `width` that gains the increment of `rank`, or anything at all.
fn length(run: &Run<'_>, width: Len, rank: usize) -> Len {
    let (job, limit) = (run.job, run.job.bins[0].height);
    let (Some(score), Some(density)) = (run.best_score(), density(run)) else {
        return if rank == 0 { limit } else { 0 };
    };
    let area = (score.cost as f64 * density / (density + INCREMENTS[rank])) as i128;
    job.sizing.tallest_below(width, if rank == 0 { score.cost } else { area.min(score.cost) }, limit)
}

/// Of the best layout, if it is whole.
fn density(run: &Run<'_>) -> Option<f64> {
    let job = run.job;
    let load = run.best()?.loads.first().filter(|load| load.puts.len() as u64 == job.copies())?;
    let (width, height) = job.reach(&job.bins[0], &load.puts);
    Some(job.total_area() as f64 / (width * height) as f64)
}

fn is_finished(run: &mut Run<'_>) -> bool {
    let may_settle = run.may_stop_early && run.job.goal == Goal::Area && !run.job.sizing.is_padded();
    run.is_done() || (may_settle && density(run).is_some_and(|density| density >= DENSE_ENOUGH))
}
