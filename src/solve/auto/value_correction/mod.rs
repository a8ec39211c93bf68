//! Sequential value correction (Mukhacheva and Zalgaller 1993; Belov and Scheithauer 2007).
//!
//! A trial fills one bin after another with a beam, and raises the price of the items that ended in poor bins or in
//! none. No guide suits every problem, so the prices and the beam's weights form a genome. Good ones breed, while the
//! beams widen.

mod genome;
mod open;
mod sequence;
mod widths;

use std::sync::Arc;

use super::beam::{self, Catalog, Guide, Supply, Target};
use super::parameters::VALUE_CORRECTION;
use super::purchase::room;
use super::signs;
use crate::geometry::{Area, Axis, Len, Rect};
use crate::solve::job::{Bin, Goal, Item, Job};
use crate::solve::meter::Meter;
use crate::solve::objective::Aim;
use crate::solve::packing::{Load, Packing, Put};
use crate::solve::rng::Rng;
use crate::solve::run::Run;
use crate::solve::search::{Roster, Search, Turn};
use crate::solve::sums::Sums;
use genome::Genome;
use widths::Widths;

/// What all trials on one job share.
struct Setting<'a> {
    job: &'a Job,
    sums: [Sums; 2],
    widths: Widths,
    /// The kinds of bin, the most appealing first.
    kinds: Vec<usize>,
    mean_area: f64,
    /// The logarithms of each item's sides: the longer first if it may turn, else its height.
    log_sides: Vec<[f64; 2]>,
    /// The value for its area of the best item that the bins have no room for.
    marginal_density: f64,
    /// One that puts required items before all others.
    required_density: f64,
    /// Whether the items' area is well above the bins'.
    is_crowded: bool,
}

/// One trial's orders.
struct Trial<'a> {
    setting: &'a Setting<'a>,
    /// Fills that other searches found.
    patterns: &'a [Arc<Load>],
    genome: Genome,
    beam_width: usize,
    /// The cost to get below, once there is a whole packing.
    target: Option<i128>,
    /// With fixed stock, the offcut to beat, once that is the aim.
    offcut: Option<Area>,
    rng: Rng,
}

struct Outcome {
    packing: Packing,
    /// How far it is from perfect. Unlike a score, it tells a near miss from a wide one.
    loss: f64,
}

struct Parent {
    genome: Genome,
    loss: f64,
    /// The steps that its trial took for each state of its beam's width.
    pace: f64,
}

struct ValueCorrection<'a> {
    setting: Setting<'a>,
    /// The best first.
    parents: Vec<Parent>,
    /// The share of the way from the best cost to the bound that the next target goes.
    ambition: f64,
}

impl<'a> Setting<'a> {
    fn of(job: &'a Job) -> Setting<'a> {
        let far = 8 * job.total_area().isqrt();
        let longest = |side: fn(&Bin) -> Len| job.bins.iter().map(side).max().unwrap_or(0).min(far);
        let log_sides = |item: &Item| {
            let (width, height) = (item.forms[0].width(), item.forms[0].height());
            let sides = if item.forms.len() > 1 { [width.max(height), width.min(height)] } else { [height, width] };
            sides.map(|side| libm::log(side as f64))
        };
        let density = |item: &Item| item.value as f64 / item.area as f64;
        let mut ranked: Vec<&Item> = job.items.iter().filter(|_| job.goal == Goal::Subset).collect();
        ranked.sort_by(|a, b| b.required.cmp(&a.required).then(density(b).total_cmp(&density(a))));
        ranked.retain(|item| item.required || item.value > 0);
        let mut spare: f64 = job.bins.iter().map(|bin| room(bin) as f64 * f64::from(bin.count)).sum();
        let is_crowded = job.total_area() as f64 > 1.02 * spare;
        let marginal = ranked.iter().find(|item| {
            spare -= item.area as f64 * f64::from(item.count);
            spare <= 0.0 && !item.required
        });
        let marginal_density = marginal.or(ranked.last()).map_or(1.0, |item| density(item)).max(1e-12);
        Setting {
            job,
            sums: [Sums::of(job, Axis::X, longest(|bin| bin.width)), Sums::of(job, Axis::Y, longest(|bin| bin.height))],
            widths: Widths::of(job),
            kinds: sequence::by_appeal(&job.bins),
            mean_area: job.total_area() as f64 / job.copies() as f64,
            log_sides: job.items.iter().map(log_sides).collect(),
            marginal_density,
            is_crowded,
            required_density: 20.0 * job.items.iter().map(density).fold(marginal_density, f64::max),
        }
    }

    /// About how many types the roomiest bin takes.
    fn types_to_a_bin(&self) -> f64 {
        let roomiest = self.job.bins.iter().map(|bin| bin.rect().area()).max().unwrap_or(0);
        (roomiest as f64 / self.mean_area).min(self.job.items.len() as f64)
    }

    /// The part of `width` by `height` in `bin` that a layout pushed down and left can reach.
    fn reachable(&self, bin: &Bin, width: Len, height: Len) -> Rect {
        match bin.is_clear() && !self.job.saw.has_min_waste() {
            true => Rect::new(0, 0, self.sums[0].down(width), self.sums[1].down(height)),
            false => Rect::new(0, 0, width, height),
        }
    }
}

impl Trial<'_> {
    /// Shares the beam's width among the genome's passes, and gives the best packing and the least loss.
    fn run(&mut self, meter: &mut Meter<'_>) -> Outcome {
        let (job, boxes) = (self.setting.job, self.boxes_to_try());
        let passes = (self.genome.passes as usize).clamp(boxes, self.beam_width);
        self.beam_width /= passes;
        let mut best = self.pass(meter);
        let mut best_score = job.score(&best.packing);
        for _ in 1..passes {
            if !meter.spend(2_000 + 100 * job.items.len() as u64) {
                break;
            }
            if boxes > 1 {
                self.genome.width = self.setting.widths.random(&mut self.rng);
            }
            let Outcome { packing, loss } = self.pass(meter);
            let score = job.score(&packing);
            best.loss = best.loss.min(loss);
            if score < best_score {
                (best.packing, best_score) = (packing, score);
            }
        }
        self.beam_width *= passes;
        best
    }

    /// With a handful of items a narrow beam sees nearly all there is in one box, and the work is to find the box.
    fn boxes_to_try(&mut self) -> usize {
        if self.setting.job.goal != Goal::Area {
            return 1;
        }
        let exhausting = libm::exp2(VALUE_CORRECTION.doublings_per_copy * self.setting.job.copies() as f64);
        let [narrow, wide] = VALUE_CORRECTION.widths_for_a_box;
        ((self.beam_width as f64 / exhausting.min(self.rng.log_uniform(narrow, wide))) as usize).max(1)
    }

    fn pass(&mut self, meter: &mut Meter<'_>) -> Outcome {
        match self.setting.job.goal {
            Goal::Strip | Goal::Area => self.open_container(meter),
            Goal::Stock | Goal::Subset => self.bin_by_bin(meter),
        }
    }

    fn catalog(&self, several_bins: bool, meter: &mut Meter<'_>) -> Catalog {
        let prices = self.genome.prices(self.setting, several_bins);
        let catalog = Catalog::new(&self.setting.job.items, &prices, self.genome.transposed);
        meter.spend(catalog.steps());
        catalog
    }

    /// Fills `area` of `bin` from `supply`, which it leaves as it is.
    fn fill(
        &mut self,
        catalog: &Catalog,
        supply: &Supply,
        bin: usize,
        area: Rect,
        guide: Guide,
        meter: &mut Meter<'_>,
    ) -> Vec<Put> {
        let job = self.setting.job;
        let committed = self.genome.first_cut.filter(|_| job.bins[bin].pins.is_empty());
        let stages = committed.map_or(job.stages(), |axis| job.stages().committed_to(axis));
        let first_cut = self.genome.first_cut.unwrap_or(Axis::BOTH[self.rng.below(2)]);
        beam::fill_bin(catalog, supply, Target { job, bin, area, first_cut, stages }, guide, self.beam_width, meter)
    }

    /// Makes the items that were left out more wanted next time, and lets older lessons fade.
    fn learn_from_left_out(&mut self, left_out: &[u32]) {
        let (learning, items) = (self.genome.learning, &self.setting.job.items);
        for ((correction, &left), item) in self.genome.corrections.iter_mut().zip(left_out).zip(items) {
            *correction = 0.9 * *correction + learning * f64::from(left) / f64::from(item.count);
        }
    }
}

pub(super) fn start(job: &Job, _: Roster) -> Option<Box<dyn Search + '_>> {
    let search = || ValueCorrection { setting: Setting::of(job), parents: Vec::new(), ambition: 0.5 };
    job.is_plain().then(|| Box::new(search()) as Box<dyn Search>)
}

impl Search for ValueCorrection<'_> {
    fn first(&mut self, run: &mut Run<'_>) {
        let (setting, rng) = (&self.setting, run.rng.fork());
        let genome = Genome::plain(setting);
        let mut trial = Trial { setting, patterns: &[], genome, beam_width: 1, target: None, offcut: None, rng };
        let Outcome { packing, loss } = trial.run(&mut run.meter);
        run.offer(packing);
        self.parents = vec![Parent { genome: trial.genome, loss, pace: run.meter.spent() as f64 }];
    }

    fn promise(&self, run: &Run<'_>) -> f64 {
        (1.0 - signs::sparseness(run)) * signs::use_of_tightness(run)
    }

    /// That of a trial with a beam of one state.
    fn least_steps(&self) -> u64 {
        self.parents[0].pace as u64
    }

    fn step(&mut self, run: &mut Run<'_>, turn: Turn) {
        let lanes = run.meter.lanes();
        let affordable = (turn.steps / self.least_steps().max(1)) as usize / lanes;
        // Toward the end, a few wide beams of the best genomes are worth more than many trials.
        let [early, late] = VALUE_CORRECTION.trials_per_lane;
        let count = lanes * affordable.clamp(1, if turn.horizon < 3 * turn.steps { late } else { early });
        self.generation(run, count, turn.steps / count as u64);
    }
}

impl ValueCorrection<'_> {
    /// Runs `count` trials of about `steps` each.
    fn generation(&mut self, run: &mut Run<'_>, count: usize, steps: u64) {
        let patterns = run.patterns.clone();
        let trials: Vec<Trial<'_>> =
            (0..count).map(|index| Trial { patterns: &patterns, ..self.trial(run, index, count, steps) }).collect();
        let results = run.meter.parallel(trials, 2 * steps + 2 * self.least_steps(), |mut trial, meter| {
            let Outcome { packing, loss } = (!meter.is_out()).then(|| trial.run(meter))?;
            let pace = meter.spent() as f64 / trial.beam_width as f64;
            Some((Parent { genome: trial.genome, loss, pace }, packing))
        });
        let (mut parents, mut improved) = (Vec::new(), false);
        for (parent, packing) in results.into_iter().flatten() {
            improved |= run.offer(packing);
            parents.push(parent);
        }
        self.ambition = if improved { (1.5 * self.ambition).clamp(0.05, 0.6) } else { self.ambition / 3.0 };
        // A few trials leave nothing to choose among, so their parents compete with them.
        if count < VALUE_CORRECTION.few_trials && run.aim == Aim::Goal {
            parents.append(&mut self.parents);
        }
        parents.sort_by(|a, b| a.loss.total_cmp(&b.loss));
        parents.truncate(count.div_ceil(3).max(2));
        if !parents.is_empty() {
            self.parents = parents;
        }
    }

    fn trial(&self, run: &mut Run<'_>, index: usize, count: usize, steps: u64) -> Trial<'_> {
        let (aim, best) = (run.aim, run.best_score().unwrap_or_default());
        let (setting, mut rng) = (&self.setting, run.rng.fork());
        let parent = &self.parents[index % self.parents.len()];
        let is_fresh = if self.parents.len() == 1 { index > 1 } else { index >= count - count / 6 };
        let mut genome = match index {
            _ if is_fresh => Genome::random(setting, &mut rng),
            0 if setting.job.goal != Goal::Area && steps as f64 >= 2.0 * parent.pace => parent.genome.clone(),
            _ => parent.genome.mutated(setting, &mut rng),
        };
        // A large job has few generations, so each has to probe several targets. And now and then the
        // bound itself is within reach, where a perfect fit exists and a merely good one does not.
        let ambition = match setting.job.goal {
            Goal::Stock if rng.chance(VALUE_CORRECTION.boldness) => 1.0,
            _ if setting.job.copies() > 1000 => self.ambition * 1.5 * rng.unit(),
            _ => self.ambition,
        };
        let gap = (best.cost - run.proof().cost - 1).max(0);
        let mut target = (best.missing == 0).then_some(best.cost - (gap as f64 * ambition) as i128);
        if aim == Aim::Finish {
            // The same cost will do, with a larger offcut or in a squarer box.
            (target, genome.width) = (Some(best.cost + 1), setting.widths.near(setting.widths.square, &mut rng));
        }
        let offcut = (aim == Aim::Finish && setting.job.goal == Goal::Stock).then_some(best.offcut.0);
        Trial {
            setting,
            patterns: &[],
            genome,
            beam_width: (steps as f64 / parent.pace).max(1.0) as usize,
            target,
            offcut,
            rng,
        }
    }
}
