//! Large neighbourhood search (Shaw 1998) for the most value under a limit on stages.
//!
//! A beam over a whole bin is too narrow to get every strip right, but over a few strips it is nearly exact. So a
//! move empties one part of the cut tree and fills it again from all that is left over.

mod vacancy;

use super::beam::{self, Catalog, Guide, Price, Target};
use super::parameters::REFILL;
use crate::geometry::{Area, Axis};
use crate::solve::job::{Goal, Item, Job};
use crate::solve::meter::Meter;
use crate::solve::objective::{Aim, Score};
use crate::solve::packing::Packing;
use crate::solve::rng::Rng;
use crate::solve::run::Run;
use crate::solve::search::{Roster, Search, Turn};
use vacancy::{Vacancy, vacate};

struct Refill<'j> {
    job: &'j Job,
    walks: Vec<Walk<'j>>,
}

/// One thread's annealing.
struct Walk<'j> {
    job: &'j Job,
    rng: Rng,
    /// Each load is cut once.
    packing: Packing,
    /// The least value that it has forgone since it last took over the run's best.
    record: i64,
}

pub(super) fn start(job: &Job, _: Roster) -> Option<Box<dyn Search + '_>> {
    let applies = job.is_plain() && job.goal == Goal::Subset && !job.stages().is_unlimited();
    applies.then(|| Box::new(Refill { job, walks: Vec::new() }) as Box<dyn Search>)
}

impl Search for Refill<'_> {
    fn promise(&self, run: &Run<'_>) -> f64 {
        let is_movable = |best: &Packing| best.loads.iter().any(|it| it.times == 1 && self.job.bins[it.bin].is_clear());
        let has_work = run.best_score().is_some_and(|best| best.missing == 0) && run.best().is_some_and(is_movable);
        if has_work && run.aim == Aim::Goal { REFILL.promise } else { 0.0 }
    }

    fn step(&mut self, run: &mut Run<'_>, turn: Turn) {
        let (job, Some(best), Some(score)) = (self.job, run.best().cloned(), run.best_score()) else { return };
        while self.walks.len() < run.meter.lanes() {
            self.walks.push(Walk { job, rng: run.rng.fork(), packing: Packing::default(), record: i64::MAX });
        }
        let steps = turn.steps / self.walks.len() as u64;
        let found =
            run.meter.parallel(self.walks.iter_mut().collect(), steps, |walk, meter| walk.turn(&best, score, meter));
        for packing in found.into_iter().flatten() {
            run.offer(packing);
        }
    }
}

impl Walk<'_> {
    /// Gives what it found better than `best`.
    fn turn(&mut self, best: &Packing, mut best_score: Score, meter: &mut Meter<'_>) -> Option<Packing> {
        if best_score.forgone < self.record {
            (self.packing, self.record) = (best.clone(), best_score.forgone);
        }
        let (job, allowance, mut found) = (self.job, meter.left(), None);
        let mut score = job.score(&self.packing);
        let placed =
            self.packing.loads.iter().flat_map(|load| &load.puts).map(|put| job.items[put.item as usize].value);
        let (count, value) = placed.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value as f64));
        let heat = REFILL.heat * value / count;
        while meter.spend(2_000 + 300 * count as u64) {
            let Some(packing) = self.neighbour(meter) else { continue };
            let cooled = heat * meter.left() as f64 / allowance as f64;
            let new = job.score(&packing);
            if new.missing == 0 && (new.forgone - score.forgone) as f64 <= -cooled * libm::log(self.rng.unit()) {
                (self.packing, score) = (packing, new);
            }
            if score < best_score {
                (found, best_score, self.record) = (Some(self.packing.clone()), score, score.forgone);
            }
        }
        found
    }

    fn neighbour(&mut self, meter: &mut Meter<'_>) -> Option<Packing> {
        let (job, at) = (self.job, self.rng.below(self.packing.loads.len()));
        let load = self.packing.loads.get(at).filter(|load| load.times == 1 && job.bins[load.bin].is_clear())?;
        let mean_area = job.bins[load.bin].rect().area() as f64 / load.puts.len().max(1) as f64;
        let [fewest, most] = REFILL.items;
        let wanted = (self.rng.log_uniform(fewest, most) * mean_area) as Area;
        let Vacancy { area, stages, kept } = vacate(job, load.bin, &load.puts, wanted, &mut self.rng);
        let target = Target { job, bin: load.bin, area, first_cut: Axis::X, stages };
        let mut packing = self.packing.clone();
        packing.loads[at].puts = kept;

        let left = job.left_out(&packing);
        let catalog = Catalog::new(&job.items, &self.prices(&left, area.area()), self.rng.chance(0.5));
        let supply = catalog.supply_of(&job.items, &left);
        meter.spend(catalog.steps());
        let guide = Guide {
            guillotine: true,
            step_cost: mean_area * self.rng.log_uniform(REFILL.step_costs[0], REFILL.step_costs[1]),
            step_length: mean_area.sqrt(),
            narrowest_first: false,
            wants_all: false,
            may_quit: true,
        };
        let width = self.rng.log_uniform(REFILL.widths[0], REFILL.widths[1]) as usize;
        packing.loads[at].puts.extend(beam::fill_bin(&catalog, &supply, target, guide, width, meter));
        Some(packing)
    }

    /// An item's bonus is what it is worth above the last of `left` that would find room in `area`.
    fn prices(&mut self, left: &[u32], area: Area) -> Vec<Price> {
        let items = &self.job.items;
        let density = |item: &Item| item.value as f64 / item.area as f64;
        let mut ranked: Vec<(f64, f64)> =
            items.iter().zip(left).map(|(item, &left)| (density(item), item.area as f64 * f64::from(left))).collect();
        ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut room = area as f64 * self.rng.log_uniform(1.0, REFILL.most_choice);
        let marginal = ranked.iter().find(|&&(_, taken)| {
            room -= taken;
            room <= 0.0
        });
        let rent = marginal.or(ranked.last()).map_or(1.0, |&(density, _)| density).max(1e-12);
        let eagerness = self.rng.log_uniform(REFILL.least_eagerness, 1.0);
        let price = |item: &Item| {
            let value = if item.required {
                REFILL.required_density * ranked[0].0.max(rent) * item.area as f64
            } else {
                item.value as f64
            };
            let surplus = value / rent - item.area as f64;
            let noise = REFILL.noise * self.rng.unit() * item.area as f64;
            Price { worth: value + 1e-9, bonus: noise + if surplus > 0.0 { eagerness * surplus } else { surplus } }
        };
        items.iter().map(price).collect()
    }
}
