//! Block building (after Wang 1983, and Fanslau and Bortfeldt 2010): pieces that share a side's length are joined
//! into a few blocks without waste, and the blocks are packed. Simulated annealing chooses the joins. Where no saw
//! has to pass, one turn goes to pinwheels instead.
//!
//! A beam lays pieces from a corner outward, and one wrong piece early on hides a perfect fit. Joins grow everywhere
//! at once, and a good one is confirmed by the next.

mod annealer;
mod blocks;
mod exact_stock;
mod forest;
mod pinwheels;

use std::sync::OnceLock;

use super::parameters::BLOCK_BUILDING;
use crate::solve::job::{Cutting, Goal, Job};
use crate::solve::objective::Aim;
use crate::solve::run::Run;
use crate::solve::search::{Roster, Search, Turn};
use annealer::Annealer;
use blocks::{Block, boxes, pack, slack};
use forest::Forest;

/// Beyond these, a node's number or strength could overflow, and each move takes too long.
const MAX_COPIES: u64 = 2_000;
const MAX_KINDS: usize = 16;

struct BlockBuilding<'j> {
    job: &'j Job,
    roster: Roster,
    annealers: Vec<Annealer>,
    pinwheels_are_due: bool,
    /// That the stock is meant to be filled without waste.
    evidence: OnceLock<f64>,
}

pub(super) fn start(job: &Job, roster: Roster) -> Option<Box<dyn Search + '_>> {
    // A block does not keep count of its stages, or of its grain.
    let applies = job.is_plain() && job.stages().is_unlimited() && !job.has_mixed_grain() && job.goal != Goal::Area;
    let roster = roster.without(|name| name == "block-building");
    let pinwheels_are_due = job.cutting == Cutting::Free && job.copies() <= pinwheels::MAX_COPIES;
    let search = || BlockBuilding { job, roster, annealers: Vec::new(), pinwheels_are_due, evidence: OnceLock::new() };
    (applies && job.copies() <= MAX_COPIES && job.bins.len() <= MAX_KINDS)
        .then(|| Box::new(search()) as Box<dyn Search>)
}

impl Search for BlockBuilding<'_> {
    fn promise(&self, run: &Run<'_>) -> f64 {
        let (job, copies) = (self.job, self.job.copies() as f64);
        let slack = slack(job, run.proof()) / BLOCK_BUILDING.bearable_slack;
        // Copies of one item always match, so only among distinct items does a join tell much.
        let variety = job.items.len() as f64 / copies;
        // Among many, chance matches drown the telling ones.
        let crowd = copies / BLOCK_BUILDING.many_copies;
        let doubt = (1.0 + slack * slack * slack) * (1.0 + crowd * crowd * crowd);
        // A perfect guillotine fit is nothing but joins. It comes late and all at once, so it is paid for ahead.
        let is_all_joins = job.goal == Goal::Stock && job.cutting != Cutting::Free;
        let evidence = if is_all_joins { *self.evidence.get_or_init(|| exact_stock::evidence(job)) } else { 0.0 };
        let advance = BLOCK_BUILDING.advance * evidence / (1.0 + libm::pow(copies / BLOCK_BUILDING.most_copies, 12.0));
        if run.aim == Aim::Goal { variety * (BLOCK_BUILDING.promise / doubt + advance) } else { 0.0 }
    }

    fn least_steps(&self) -> u64 {
        BLOCK_BUILDING.least_steps
    }

    fn step(&mut self, run: &mut Run<'_>, turn: Turn) {
        let (job, proof, roster) = (self.job, run.proof(), self.roster);
        if self.pinwheels_are_due && turn.steps >= BLOCK_BUILDING.pinwheel_steps {
            self.pinwheels_are_due = false;
            let blocks = run.meter.within(turn.steps, |meter| pinwheels::blocks(job, &boxes(job, proof), meter));
            let packing =
                run.meter.within(turn.steps / 2, |meter| pack(job, &blocks, proof, run.rng.bits(), roster, meter));
            run.offer(packing);
            return;
        }
        while self.annealers.len() < run.meter.lanes() {
            self.annealers.push(Annealer::new(job, boxes(job, proof), run.rng.fork()));
        }
        let steps = turn.steps / self.annealers.len() as u64;
        let found = run.meter.parallel(self.annealers.iter_mut().collect(), steps, |annealer, meter| {
            let forest = meter.within((steps as f64 * BLOCK_BUILDING.joining) as u64, |meter| annealer.turn(meter));
            pack(job, &loosened(job, &forest, annealer), proof, annealer.rng.bits(), roster, meter)
        });
        for packing in found {
            run.offer(packing);
        }
    }
}

/// The roots of `forest`, some of them opened again.
fn loosened(job: &Job, forest: &Forest, annealer: &mut Annealer) -> Vec<Block> {
    let mut roots = forest.roots.clone();
    for _ in 0..annealer.rng.below(BLOCK_BUILDING.most_opened + 1) {
        let place = annealer.rng.below(roots.len());
        if let Some([first, second]) = forest.parts(roots[place]).filter(|_| !annealer.is_whole(forest, roots[place])) {
            roots[place] = first;
            roots.push(second);
        }
    }
    roots.into_iter().map(|root| Block { size: forest.size(root), puts: forest.puts(job, root) }).collect()
}
