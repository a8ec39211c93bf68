//! One container with a few large items among very many small ones.
//!
//! The large items decide the result, but a search of the whole job spends nearly all its work on the small.
//! So the large are packed alone, and then stand as pins while the small fill the gaps.

use super::parameters::{LARGE_FIRST, RESTARTS};
use super::parts::Part;
use crate::geometry::{Area, Rect};
use crate::solve::job::{Goal, Item, Job};
use crate::solve::objective::Aim;
use crate::solve::packing::{Packing, Put};
use crate::solve::run::Run;
use crate::solve::search::{Roster, Search, Turn};

struct LargeFirst<'j> {
    job: &'j Job,
    roster: Roster,
    promise: f64,
    /// It starts afresh each turn, so each turn is longer than the last.
    least_steps: u64,
}

fn is_large(item: &Item, total: Area) -> bool {
    let longer = item.forms[0].width().max(item.forms[0].height());
    item.area.max(longer * longer / LARGE_FIRST.most_aspect) >= total / LARGE_FIRST.most_large
}

pub(super) fn start(job: &Job, roster: Roster) -> Option<Box<dyn Search + '_>> {
    if !job.is_plain() || job.goal == Goal::Subset || job.bins.len() != 1 || job.bins[0].count != 1 {
        return None;
    }
    let total = job.total_area();
    let large = || job.items.iter().filter(|item| is_large(item, total));
    let copies: f64 = large().map(|item| f64::from(item.count)).sum();
    let share = large().map(|item| item.area as f64 * f64::from(item.count)).sum::<f64>() / total as f64;
    let crowd = (job.copies() as f64 - copies) / (LARGE_FIRST.many_small + LARGE_FIRST.small_per_large * copies);
    let promise = LARGE_FIRST.promise * share * share * (crowd * crowd * crowd).min(1.0);
    let (roster, least_steps) =
        (roster.without(|name| name == "large-first"), LARGE_FIRST.steps_per_copy * job.copies());
    (promise > 0.0).then(|| Box::new(LargeFirst { job, roster, promise, least_steps }) as Box<dyn Search>)
}

impl Search for LargeFirst<'_> {
    fn promise(&self, run: &Run<'_>) -> f64 {
        if run.aim == Aim::Goal { self.promise } else { 0.0 }
    }

    fn least_steps(&self) -> u64 {
        self.least_steps
    }

    fn step(&mut self, run: &mut Run<'_>, turn: Turn) {
        let (job, total, enough) = (self.job, self.job.total_area(), run.proof().cost);
        // No later turn would be long enough to do better, so a late one takes all that it can.
        let steps = if turn.horizon < RESTARTS.growth * turn.steps { turn.horizon } else { turn.steps };
        self.least_steps = RESTARTS.growth * steps;
        let counts = |wants_large: bool| -> Vec<u32> {
            job.items.iter().map(|item| if is_large(item, total) == wants_large { item.count } else { 0 }).collect()
        };
        let pack = |counts: &[u32], pins: &[Rect], run: &mut Run<'_>| -> Vec<Put> {
            let tier = Part::among(job, counts, pins, enough);
            let loads = tier.solve(None, steps / 2, run.rng.bits(), self.roster, &mut run.meter);
            loads.into_iter().flat_map(|load| load.puts).collect()
        };
        let large = counts(true);
        let mut puts = pack(&large, &[], run);
        if puts.len() != large.iter().map(|&count| count as usize).sum::<usize>() || run.is_out() {
            return;
        }
        let pins: Vec<Rect> = puts.iter().map(|put| job.bounds_of(put)).collect();
        puts.extend(pack(&counts(false), &pins, run));
        run.offer(Packing::single(puts));
    }
}
