//! CBGAS (Bortfeldt and Gehring 2001, Bortfeldt 2006), from table 2's outline.
//!
//! A genetic algorithm whose genes are whole layers. A child inherits the best-filled layers of its parents, and new
//! layers are built for the rest.

use std::cmp::Reverse;
use std::sync::Arc;

use super::layers::{Frame, Layer, Supply};
use crate::geometry::Len;
use crate::slices::StableSort;
use crate::solve::meter::Meter;
use crate::solve::papers::drivers::{Aim, Gain, Packer, Task, Trial};
use crate::solve::rng::Rng;

/// By itself it starts afresh after each run, for as long as the budget lasts.
pub(in crate::solve::papers) static LAYER_GA: Packer = Packer { packs_strips: true, ..Packer::new(pack) };

const MOST_RUNS: usize = 100;
const LONG_RUN: usize = 200;

const POPULATION: usize = 50;
/// The best plans, which pass to the next generation as they are.
const SURVIVORS: usize = 10;
const CROSSOVER_CHANCE: f64 = 0.67;
/// Further children in each generation, by merger mutation.
const MERGERS: usize = 10;

/// A crossover leaves up to this many layers fewer than the parent has, for new ones to take their place.
const MOST_DROPPED: usize = 3;

/// Each child draws its own [`Breeder::rivals`] and [`Breeder::breadth`], up to these.
const MOST_RIVALS: usize = 12;
const MOST_BREADTH: usize = 8;

/// Rivals are drawn from this many times as many of the best pieces in stock.
const POOL: usize = 4;

/// Each generation is bred by this many parallel tasks.
const TASKS: usize = 2;

fn pack(task: &Task<'_>, trial: &mut Trial<'_, '_>) {
    if trial.is_published() { one_run(task, trial) } else { evolve(task, trial, MOST_RUNS, LONG_RUN) }
}

/// Table 2: one run, of 100 generations up to 100 pieces and of 20 beyond.
pub(super) fn one_run(task: &Task<'_>, trial: &mut Trial<'_, '_>) {
    evolve(task, trial, 1, if task.copies() <= 100 { 100 } else { 20 });
}

#[derive(Clone, Default)]
struct Plan {
    /// The best filled first.
    layers: Vec<Arc<Layer>>,
    gain: Gain,
    depth: Len,
}

impl Plan {
    /// The lesser is the fitter.
    fn rank(&self) -> (Reverse<Gain>, Len) {
        (Reverse(self.gain), self.depth)
    }
}

#[derive(Clone, Copy)]
enum Birth {
    Fresh,
    Bred,
    Merged,
}

fn evolve(task: &Task<'_>, trial: &mut Trial<'_, '_>, runs: usize, generations: usize) {
    let frame = Frame::new(task);
    trial.meter.spend(frame.table.building_steps() + 60 * frame.forms.len() as u64);
    let mut rng = trial.rng.fork();
    let mut breeder = Breeder::new(&frame, task.aim, &mut rng);
    (breeder.rivals, breeder.breadth) = (2, 1);
    let Some(first) = breeder.complete(trial.meter) else { return };
    let offer = |plan: &Plan, trial: &mut Trial<'_, '_>| trial.offer(frame.puts(plan.layers.iter().map(Arc::as_ref)));
    offer(&first, trial);
    for _ in 0..runs {
        let mut population = vec![first.clone()];
        for generation in 0..=generations {
            if !trial.goes_on() {
                return;
            }
            let births = match generation {
                0 => vec![Birth::Fresh; POPULATION],
                _ => [vec![Birth::Bred; POPULATION - SURVIVORS], vec![Birth::Merged; MERGERS]].concat(),
            };
            let tasks: Vec<(usize, Rng)> = (0..TASKS).map(|index| (index, trial.rng.fork())).collect();
            let steps = trial.meter.left() / TASKS as u64 + 1;
            let children = trial.meter.parallel(tasks, steps, |(index, mut rng), meter| {
                let child = |&birth: &Birth| Breeder::new(&frame, task.aim, &mut rng).bear(birth, &population, meter);
                births.iter().skip(index).step_by(TASKS).map_while(child).collect::<Vec<Plan>>()
            });
            let leader = population[0].rank();
            population.truncate(SURVIVORS);
            population.extend(children.into_iter().flatten());
            population.order_by_key(Plan::rank);
            population.dedup_by_key(|plan| plan.rank());
            population.truncate(POPULATION);
            if population[0].rank() < leader {
                offer(&population[0], trial);
            }
        }
    }
}

/// The making of one plan.
struct Breeder<'a> {
    frame: &'a Frame,
    aim: Aim,
    rng: &'a mut Rng,
    supply: Supply<'a>,
    plan: Plan,
    /// How many defining pieces compete for each new layer.
    rivals: usize,
    /// See [`Supply::build`].
    breadth: usize,
}

impl<'a> Breeder<'a> {
    fn new(frame: &'a Frame, aim: Aim, rng: &'a mut Rng) -> Breeder<'a> {
        let (rivals, breadth) = (1 + rng.below(MOST_RIVALS), 1 + rng.below(MOST_BREADTH));
        Breeder { frame, aim, rng, supply: Supply::new(frame), plan: Plan::default(), rivals, breadth }
    }

    /// `None` if the meter runs out.
    fn bear(mut self, birth: Birth, population: &[Plan], meter: &mut Meter<'_>) -> Option<Plan> {
        // The lesser of two draws selects by rank.
        let parent = &population[self.rng.below(population.len()).min(self.rng.below(population.len()))];
        match birth {
            Birth::Fresh => {}
            Birth::Bred if self.rng.chance(CROSSOVER_CHANCE) => {
                let mate = &population[self.rng.below(population.len())];
                let mut layers: Vec<&Arc<Layer>> = parent.layers.iter().chain(&mate.layers).collect();
                layers.order_by(|a, b| b.rate().total_cmp(&a.rate()));
                let most = parent.layers.len().saturating_sub(1 + self.rng.below(MOST_DROPPED));
                self.inherit(layers.into_iter(), most);
            }
            Birth::Bred => {
                let most = 1 + self.rng.below(parent.layers.len() * 2 / 3);
                self.inherit(parent.layers.iter(), most);
            }
            Birth::Merged => {
                // Two layers, and the worst filled, make way for a single deep one.
                let merged = [self.rng.below(parent.layers.len()), self.rng.below(parent.layers.len())];
                let is_kept =
                    |&(index, _): &(usize, &Arc<Layer>)| !merged.contains(&index) && index + 1 < parent.layers.len();
                self.inherit(parent.layers.iter().enumerate().filter(is_kept).map(|(_, layer)| layer), usize::MAX);
                let room = if self.aim == Aim::Low { parent.depth } else { self.frame.length } - self.plan.depth;
                self.add_layer(Some(room), meter)?;
            }
        }
        self.complete(meter)
    }

    /// Takes up to `most` of `layers`, passing over those whose pieces or room are gone.
    fn inherit<'l>(&mut self, layers: impl Iterator<Item = &'l Arc<Layer>>, most: usize) {
        for layer in layers {
            self.supply.steps += 40;
            if self.plan.layers.len() < most
                && self.plan.depth + layer.depth <= self.frame.length
                && self.supply.take_layer(layer)
            {
                self.push(Arc::clone(layer));
            }
        }
    }

    fn complete(mut self, meter: &mut Meter<'_>) -> Option<Plan> {
        while self.add_layer(None, meter)? {}
        self.plan.layers.order_by(|a, b| b.rate().total_cmp(&a.rate()));
        Some(self.plan)
    }

    /// Adds the best filled of the rival layers, and says whether there was one. `None` if the meter runs out.
    fn add_layer(&mut self, depth: Option<Len>, meter: &mut Meter<'_>) -> Option<bool> {
        let room = depth.unwrap_or(self.frame.length - self.plan.depth);
        let mut defining: Vec<usize> = self.supply.within(room).take(POOL * self.rivals).collect();
        self.rng.shuffle(&mut defining);
        let (mut best, mut rival) = ((f64::MIN, Layer::default()), Layer::default());
        for form in defining.into_iter().take(self.rivals) {
            let own = self.frame.forms[form].height;
            // A layer takes in whatever depth is too slight for another.
            let is_last = depth.is_some() || self.supply.within(room - own).next().is_none();
            self.supply.build(form, if is_last { room } else { own }, self.breadth, &mut rival);
            let rate = if is_last && self.aim == Aim::Full { rival.gain as f64 / room as f64 } else { rival.rate() };
            if rate > best.0 {
                best.0 = rate;
                std::mem::swap(&mut best.1, &mut rival);
            }
            meter.spend(60 + std::mem::take(&mut self.supply.steps)).then_some(())?;
        }
        meter.spend(150 + std::mem::take(&mut self.supply.steps));
        let is_found = !best.1.pieces.is_empty() && self.supply.take_layer(&best.1);
        if is_found {
            self.push(Arc::new(best.1));
        }
        Some(is_found)
    }

    fn push(&mut self, layer: Arc<Layer>) {
        self.plan.gain += layer.gain;
        self.plan.depth += layer.depth;
        self.plan.layers.push(layer);
    }
}
