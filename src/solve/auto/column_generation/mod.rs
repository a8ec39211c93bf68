//! Column generation (Gilmore and Gomory 1965) with diving, for stock of many bins: fix the patterns that the
//! relaxation is surest of, solve what is left, and back up when that can no longer beat the best.
//!
//! Beams and ruin and recreate find the patterns, so the relaxation guides the search but proves nothing.

mod relaxation;

use num_integer::Integer;

use super::parameters::COLUMN_GENERATION;
use super::parts::Part;
use crate::solve::job::{Cutting, Goal, Job};
use crate::solve::meter::Meter;
use crate::solve::objective::Aim;
use crate::solve::objective::Score;
use crate::solve::packing::{Load, Packing, Put};
use crate::solve::rng::Rng;
use crate::solve::run::Run;
use crate::solve::sawing::Refiller;
use crate::solve::search::{Roster, Search, Turn};
use relaxation::Relaxation;

const MAX_POOL: usize = 6_000;

struct ColumnGeneration<'j> {
    job: &'j Job,
    roster: Roster,
    divers: Vec<Diver<'j>>,
}

#[derive(Clone)]
struct Pattern {
    bin: usize,
    puts: Vec<Put>,
    /// Each item in it, and its copies.
    counts: Vec<(u32, u32)>,
    /// Whether it comes from the best packing.
    is_seed: bool,
    /// Whether the last mix had it.
    is_in_use: bool,
}

/// The copies and the bins that the fixed loads leave.
struct Rest {
    demand: Vec<u32>,
    stock: Vec<u32>,
    spent: i128,
}

struct Diver<'a> {
    job: &'a Job,
    rng: Rng,
    refiller: Option<Refiller<'a>>,
    pool: Vec<Pattern>,
    fixed: Vec<Load>,
    /// That of the present rest, if a turn ended in the middle of it.
    relaxation: Option<Relaxation>,
    /// What the last mix and the loads fixed before it came to.
    last_cost: f64,
    /// The same, before the last loads were fixed.
    parent_cost: f64,
    has_dived: bool,
    widest: usize,
    seeded_from: Option<(i128, u64)>,
    /// Whether even the relaxation of the whole job could not beat the best, when last solved.
    sees_no_gain: bool,
}

impl Pattern {
    fn new(bin: usize, mut puts: Vec<Put>, is_seed: bool) -> Pattern {
        puts.sort_unstable();
        let counts = puts.chunk_by(|a, b| a.item == b.item).map(|run| (run[0].item, run.len() as u32)).collect();
        Pattern { bin, puts, counts, is_seed, is_in_use: false }
    }
}

pub(super) fn start(job: &Job, roster: Roster) -> Option<Box<dyn Search + '_>> {
    let roster = roster.without(|name| name == "column-generation");
    (job.is_plain() && job.goal == Goal::Stock)
        .then(|| Box::new(ColumnGeneration { job, roster, divers: Vec::new() }) as Box<dyn Search>)
}

impl Search for ColumnGeneration<'_> {
    fn promise(&self, run: &Run<'_>) -> f64 {
        let Some(best) = run.best_score().filter(|best| best.missing == 0 && run.aim == Aim::Goal) else { return 0.0 };
        let is_idle = !self.divers.is_empty() && self.divers.iter().all(|diver| diver.sees_no_gain);
        // With few bins, rounding the relaxation loses more than it tells.
        let breadth = (best.bins.saturating_sub(2) as f64 / COLUMN_GENERATION.many_bins).min(1.0);
        let bulk = self.job.items.len() as f64 / COLUMN_GENERATION.many_rows;
        let is_mixed =
            self.job.bins.iter().any(|bin| !bin.in_use && bin.cost != self.job.bins[self.job.bins.len() - 1].cost);
        let choice = if is_mixed { COLUMN_GENERATION.mixed_stock } else { 1.0 };
        let most_runs = COLUMN_GENERATION.most_runs[usize::from(self.job.cutting != Cutting::Free)];
        let runs = (best.bins as f64 / self.job.items.len() as f64).clamp(1.0, most_runs);
        // Its first find comes late, so it is paid ahead where the runs are long and the budget will last.
        let first_dive = COLUMN_GENERATION.dive_steps * self.least_steps() as f64;
        let risk = first_dive / (run.meter.spent() + run.meter.outlook()) as f64;
        let is_owed = !self.divers.iter().any(|diver| diver.has_dived);
        let advance = if is_owed { COLUMN_GENERATION.advance * (runs - 1.0) / (1.0 + risk * risk * risk) } else { 0.0 };
        let density = self.job.items.len() as f64 / best.bins.max(1) as f64 / COLUMN_GENERATION.many_rows_to_a_bin;
        let usual = choice * runs / (1.0 + bulk * bulk * bulk) / (1.0 + density * density * density);
        COLUMN_GENERATION.promise[usize::from(is_idle)] * breadth * (usual + advance)
    }

    /// The simplex keeps a dense inverse, and pivots on it about once for each row.
    fn least_steps(&self) -> u64 {
        ((self.job.items.len() + self.job.bins.len()) as u64).saturating_pow(3)
    }

    fn step(&mut self, run: &mut Run<'_>, turn: Turn) {
        let (Some(best), Some(score)) = (run.best().cloned(), run.best_score()) else { return };
        // Until the first relaxation is solved, several divers would all do the same work.
        let lanes = if self.divers.first().is_some_and(|diver| diver.has_dived) { run.meter.lanes() } else { 1 };
        while self.divers.len() < lanes {
            let pool = self.divers.first().map(|first| first.pool.clone()).unwrap_or_default();
            self.divers.push(Diver { pool, has_dived: lanes > 1, ..Diver::new(self.job, run.rng.fork()) });
        }
        let (steps, roster) = (turn.steps / self.divers.len() as u64, self.roster);
        let found = run.meter.parallel(self.divers.iter_mut().collect(), steps, |diver, meter| {
            let rounding = (COLUMN_GENERATION.rounding_share * steps as f64) as u64;
            let dived = meter.within(steps - rounding, |meter| diver.turn(&best, score, meter));
            dived.or_else(|| diver.rounded(score, rounding, roster, meter))
        });
        for packing in found.into_iter().flatten() {
            run.offer(packing);
        }
    }
}

impl<'a> Diver<'a> {
    fn new(job: &'a Job, rng: Rng) -> Diver<'a> {
        Diver {
            job,
            rng,
            refiller: Refiller::new(job),
            pool: Vec::new(),
            fixed: Vec::new(),
            relaxation: None,
            last_cost: f64::INFINITY,
            parent_cost: f64::INFINITY,
            has_dived: false,
            widest: COLUMN_GENERATION.wide,
            seeded_from: None,
            sees_no_gain: false,
        }
    }

    /// Dives until the meter runs out or it has a packing that costs less than `best`.
    fn turn(&mut self, best: &Packing, score: Score, meter: &mut Meter<'_>) -> Option<Packing> {
        if self.seeded_from.replace((score.cost, score.bins)) != Some((score.cost, score.bins)) {
            self.pool.iter_mut().for_each(|pattern| pattern.is_seed = false);
            self.pool.extend(best.loads.iter().map(|load| Pattern::new(load.bin, load.puts.clone(), true)));
            self.relaxation = None;
        }
        let job = self.job;
        let most = (score.cost - i128::from(job.bins.iter().fold(0, |unit, bin| bin.cost.gcd(&unit)).max(1))) as f64;
        let slack = 1e-3 * job.bins.iter().map(|bin| bin.cost).max().unwrap_or(0) as f64;
        while !meter.is_out() {
            let rest = self.rest();
            if rest.demand.iter().all(|&left| left == 0) {
                let loads = std::mem::take(&mut self.fixed);
                self.has_dived = true;
                if rest.spent < score.cost {
                    return Some(Packing { loads });
                }
                continue;
            }
            let relaxation = self.solve(&rest, most + slack - rest.spent as f64, meter)?;
            let mix = relaxation.mix();
            self.note(&mix, relaxation.cost() + rest.spent as f64);
            let is_hopeful = self.last_cost <= most + slack && !mix.is_empty();
            if self.fixed.is_empty() {
                self.sees_no_gain = !is_hopeful;
                self.widest = (self.widest * if is_hopeful { 1 } else { 2 }).min(50 * COLUMN_GENERATION.wide);
            }
            self.parent_cost = if is_hopeful { self.last_cost } else { f64::INFINITY };
            if is_hopeful { self.fix(rest, mix) } else { self.back_up() }
        }
        None
    }

    /// The fixed loads and the present mix, rounded as far as the copies last, with the remainder left to the other searches.
    ///
    /// So a turn has something to show even if the budget is too short for a dive.
    fn rounded(&mut self, best: Score, steps: u64, roster: Roster, meter: &mut Meter<'_>) -> Option<Packing> {
        let saved = (1.0 - self.last_cost / best.cost as f64) * best.bins as f64;
        let mut mix = self.relaxation.as_ref().filter(|_| saved >= COLUMN_GENERATION.worth_rounding)?.mix();
        let (mut rest, depth) = (self.rest(), self.fixed.len());
        mix.iter().for_each(|&(pattern, times)| self.cut(&mut rest, pattern, times as u32));
        mix.sort_by(|a, b| b.1.fract().total_cmp(&a.1.fract()));
        mix.iter().for_each(|&(pattern, _)| self.cut_whole(&mut rest, pattern));
        let mut loads = self.fixed.clone();
        self.fixed.truncate(depth);
        loads.extend(Part::remainder(self.job, &rest.demand, &rest.stock).solve(
            None,
            steps,
            self.rng.bits(),
            roster,
            meter,
        ));
        Some(Packing { loads })
    }

    fn note(&mut self, mix: &[(usize, f64)], cost: f64) {
        self.pool.iter_mut().for_each(|pattern| pattern.is_in_use = false);
        mix.iter().for_each(|&(pattern, _)| self.pool[pattern].is_in_use = true);
        self.last_cost = cost;
    }

    fn rest(&self) -> Rest {
        let packing = Packing { loads: self.fixed.clone() };
        let mut rest = Rest {
            demand: self.job.left_out(&packing),
            stock: self.job.bins.iter().map(|bin| bin.count).collect(),
            spent: 0,
        };
        for load in &self.fixed {
            rest.stock[load.bin] -= load.times;
            rest.spent += i128::from(self.job.bins[load.bin].cost) * i128::from(load.times);
        }
        rest
    }

    /// The relaxation of `rest`, solved as far as it pays. `None` if the meter ran out first.
    fn solve(&mut self, rest: &Rest, budget: f64, meter: &mut Meter<'_>) -> Option<Relaxation> {
        if self.relaxation.is_none() && self.pool.len() > MAX_POOL {
            let mut age = self.pool.len();
            self.pool.retain(|pattern| {
                age -= 1;
                pattern.is_seed || age < MAX_POOL / 2 || self.rng.chance(0.4)
            });
        }
        let mut relaxation = self.relaxation.take().unwrap_or_else(|| {
            meter.spend(5_000 + 60 * self.pool.len() as u64);
            Relaxation::new(self.job, rest, &self.pool, meter)
        });
        let bin_cost = self.job.bins.iter().map(|bin| bin.cost).max().unwrap_or(0) as f64;
        let (mut width, mut misses, mut mark, mut since_mark) = (COLUMN_GENERATION.narrow, 0, f64::INFINITY, 0);
        let first_aim = (1.0 - COLUMN_GENERATION.ample_share) * budget;
        let held = self.parent_cost - rest.spent as f64 + COLUMN_GENERATION.drift * bin_cost;
        let aim = if self.fixed.is_empty() { first_aim } else { held };
        let enough = aim.min(budget - COLUMN_GENERATION.ample * bin_cost);
        let haste = if self.has_dived { 0.0 } else { COLUMN_GENERATION.stall_share * budget };
        let least_gain = COLUMN_GENERATION.stall_gain * bin_cost + haste;
        while misses < COLUMN_GENERATION.misses
            && since_mark < COLUMN_GENERATION.stall_pricings
            && relaxation.cost() > enough
        {
            if meter.is_out() {
                self.note(&relaxation.mix(), relaxation.cost() + rest.spent as f64);
                self.relaxation = Some(relaxation);
                return None;
            }
            let refill = |refiller: &mut Refiller<'_>| {
                let tries = COLUMN_GENERATION.refills[usize::from(!self.fixed.is_empty())];
                (0..tries).any(|_| relaxation.refill(self.job, rest, &mut self.pool, refiller, &mut self.rng, meter))
            };
            let is_refilled = self.refiller.as_mut().is_some_and(refill);
            // One new pattern moves a small relaxation, but a large one needs many.
            let is_enough =
                is_refilled && self.rng.chance(COLUMN_GENERATION.rows_to_a_refill / self.job.items.len() as f64);
            if is_enough
                || relaxation.extend(self.job, rest, &mut self.pool, width, &mut self.rng, meter)
                || is_refilled
            {
                relaxation.optimize(meter);
                (misses, since_mark) = (0, since_mark + 1);
            } else {
                misses += u32::from(width >= self.widest);
                width = (3 * width).min(self.widest);
            }
            if relaxation.cost() < mark - least_gain {
                (mark, since_mark) = (relaxation.cost(), 0);
            }
        }
        Some(relaxation)
    }

    /// Fixes the whole part of the patterns that are cut several times, or else those that are nearly cut once.
    fn fix(&mut self, mut rest: Rest, mut mix: Vec<(usize, f64)>) {
        let before = self.fixed.len();
        for &(pattern, times) in &mix {
            // One copy of each stays open, to give the rounding some room.
            self.cut(&mut rest, pattern, (times - 0.5).max(0.0) as u32);
        }
        if self.fixed.len() == before {
            mix.iter_mut().for_each(|(_, times)| *times *= 1.0 + COLUMN_GENERATION.noise * self.rng.unit());
            mix.sort_by(|a, b| b.1.total_cmp(&a.1));
            let bins: f64 = mix.iter().map(|&(_, times)| times).sum();
            self.cut(&mut rest, mix[0].0, 1);
            let stride = (bins * COLUMN_GENERATION.stride) as usize;
            mix.iter().take(stride).skip(1).for_each(|&(pattern, _)| self.cut_whole(&mut rest, pattern));
        }
    }

    /// Fixes one of a pattern, if all its copies are still wanted.
    fn cut_whole(&mut self, rest: &mut Rest, pattern: usize) {
        if self.pool[pattern].counts.iter().all(|&(item, copies)| rest.demand[item as usize] >= copies) {
            self.cut(rest, pattern, 1);
        }
    }

    /// Fixes up to `times` of a pattern, without the copies that are no longer wanted.
    fn cut(&mut self, rest: &mut Rest, pattern: usize, times: u32) {
        let Pattern { bin, puts, .. } = &self.pool[pattern];
        let runs = puts.chunk_by(|a, b| a.item == b.item);
        let runs: Vec<&[Put]> = runs
            .map(|run| &run[..run.len().min(rest.demand[run[0].item as usize] as usize)])
            .filter(|run| !run.is_empty())
            .collect();
        let repeats = runs.iter().map(|run| rest.demand[run[0].item as usize] / run.len() as u32).min();
        let times = repeats.unwrap_or(0).min(times).min(rest.stock[*bin]);
        if times > 0 {
            runs.iter().for_each(|run| rest.demand[run[0].item as usize] -= times * run.len() as u32);
            rest.stock[*bin] -= times;
            self.fixed.push(Load { bin: *bin, times, puts: runs.concat() });
        }
    }

    /// Frees the last load, and a random share of the others.
    fn back_up(&mut self) {
        self.has_dived = true;
        self.fixed.pop();
        let share = self.rng.unit() * self.rng.unit();
        if self.rng.chance(0.05) {
            self.fixed.clear();
        }
        self.fixed.iter_mut().for_each(|load| load.times -= u32::from(self.rng.chance(share)));
        self.fixed.retain(|load| load.times > 0);
    }
}
