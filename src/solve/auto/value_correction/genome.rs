//! Everything that steers one trial.

use super::super::beam::{Guide, Price};
use super::super::parameters::VALUE_CORRECTION;
use super::Setting;
use crate::geometry::{Axis, Len};
use crate::solve::job::{Cutting, Goal, Item};
use crate::solve::rng::Rng;

const FRESH_PASSES: f64 = 8.0;
const MAX_PASSES: f64 = 200.0;

#[derive(Clone, Debug)]
pub(super) struct Genome {
    /// The beam's guide, in mean item areas and mean sides.
    step_cost: f64,
    step_length: f64,
    narrowest_first: bool,
    /// Whether it builds guillotine layouts, which at times suits a free problem too.
    guillotine: bool,
    pub(super) transposed: bool,
    /// Under a stage limit, the axis of the first cuts. Left to itself, a beam settles it by its first two items.
    pub(super) first_cut: Option<Axis>,
    /// The bonus of an item of mean bulk, in mean areas. Bulk is the product of the sides, each to a power.
    premium: f64,
    powers: [f64; 2],
    /// Under values: the worth of area, against the marginal item's, and how soon a surplus over it counts.
    rent: f64,
    eagerness: f64,
    /// Each item's further bonus, in its own area: what earlier trials learned of it.
    pub(super) corrections: Vec<f64>,
    /// How much one trial changes the corrections.
    pub(super) learning: f64,
    /// How many packings a trial makes, each with the lessons of those before and a narrower beam.
    pub(super) passes: f64,
    /// With several kinds of bin: whether to choose them all ahead, or to try each kind for each load.
    pub(super) plans: bool,
    /// With two `auto` sides: the width to try.
    pub(super) width: Len,
}

fn any_first_cut(rng: &mut Rng) -> Option<Axis> {
    Axis::BOTH.get(rng.below(3)).copied()
}

impl Genome {
    /// Good on most problems, even with a beam of one state.
    pub(super) fn plain(setting: &Setting<'_>) -> Genome {
        // Among thousands of types one nearly always fits, and a strong guide would pass it over.
        let scarcity = (VALUE_CORRECTION.ample_types / setting.types_to_a_bin()).min(1.0);
        Genome {
            step_cost: 0.3 * libm::cbrt(scarcity),
            step_length: 1.0,
            narrowest_first: false,
            guillotine: setting.job.cutting != Cutting::Free,
            transposed: false,
            first_cut: None,
            premium: 0.2 * scarcity.sqrt(),
            powers: [1.2, 1.0],
            rent: 1.0,
            eagerness: 0.3,
            corrections: vec![0.0; setting.job.items.len()],
            learning: 0.1,
            passes: 1.0,
            plans: true,
            width: setting.widths.square,
        }
    }

    pub(super) fn random(setting: &Setting<'_>, rng: &mut Rng) -> Genome {
        let plain = Genome::plain(setting);
        Genome {
            step_cost: rng.log_uniform(0.02, 0.8),
            step_length: rng.log_uniform(0.5, 2.0),
            narrowest_first: rng.chance(0.5),
            guillotine: plain.guillotine || rng.chance(0.1),
            transposed: rng.chance(0.5),
            first_cut: any_first_cut(rng),
            premium: rng.log_uniform(0.01, 0.6),
            powers: [0.7 + rng.unit(), 0.3 + rng.unit()],
            rent: rng.log_uniform(0.8, 1.25),
            eagerness: rng.log_uniform(0.05, 1.0),
            learning: rng.log_uniform(0.02, 0.5),
            passes: rng.log_uniform(1.0, FRESH_PASSES),
            plans: rng.chance(0.75),
            width: setting.widths.random(rng),
            ..plain
        }
    }

    pub(super) fn mutated(&self, setting: &Setting<'_>, rng: &mut Rng) -> Genome {
        let mut child = self.clone();
        let mut vary = |gene: &mut f64, spread: f64, low: f64, high: f64| {
            if rng.chance(0.5) {
                *gene = (*gene * rng.log_uniform(1.0 / spread, spread)).clamp(low, high);
            }
        };
        vary(&mut child.step_cost, 2.0, 0.002, 3.0);
        vary(&mut child.step_length, 1.6, 0.2, 8.0);
        vary(&mut child.premium, 2.0, 0.001, 3.0);
        vary(&mut child.powers[0], 1.25, 0.3, 2.5);
        vary(&mut child.powers[1], 1.25, 0.1, 2.5);
        vary(&mut child.rent, 1.15, 0.3, 3.0);
        vary(&mut child.eagerness, 1.8, 0.01, 1.0);
        vary(&mut child.learning, 2.0, 0.005, 1.0);
        vary(&mut child.passes, 2.5, 1.0, MAX_PASSES);
        child.narrowest_first ^= rng.chance(0.1);
        child.transposed ^= rng.chance(0.1);
        child.guillotine ^= setting.job.cutting == Cutting::Free && rng.chance(0.05);
        child.first_cut = if rng.chance(0.15) { any_first_cut(rng) } else { child.first_cut };
        child.plans ^= rng.chance(0.1);
        child.width = setting.widths.near(child.width, rng);
        child
    }

    pub(super) fn guide(&self, setting: &Setting<'_>, wants_all: bool, may_quit: bool) -> Guide {
        Guide {
            guillotine: self.guillotine,
            step_cost: self.step_cost * setting.mean_area,
            step_length: self.step_length * setting.mean_area.sqrt(),
            narrowest_first: self.narrowest_first,
            wants_all,
            may_quit,
        }
    }

    /// With `several_bins`, a fill is worth its bonus too, so that early bins take the hard items.
    pub(super) fn prices(&self, setting: &Setting<'_>, several_bins: bool) -> Vec<Price> {
        let job = setting.job;
        // Below a total power of 2, many small items would be worth more than one large one.
        let lift = if several_bins { (2.1 - self.powers[0] - self.powers[1]).max(0.0) / 2.0 } else { 0.0 };
        let bulk =
            |[first, second]: &[f64; 2]| libm::exp(first * (self.powers[0] + lift) + second * (self.powers[1] + lift));
        let bulks: Vec<f64> = setting.log_sides.iter().map(bulk).collect();
        let total: f64 = bulks.iter().zip(&job.items).map(|(bulk, item)| bulk * f64::from(item.count)).sum();
        let scale = self.premium * job.total_area() as f64 / total;
        let price = |((item, bulk), correction): ((&Item, f64), &f64)| {
            let area = item.area as f64;
            let bonus = scale * bulk + correction * area;
            if job.goal != Goal::Subset {
                return Price { worth: if several_bins { area + bonus.max(-0.5 * area) } else { area }, bonus };
            }
            let value = if item.required { setting.required_density * area } else { item.value as f64 };
            let surplus = value / (self.rent * setting.marginal_density) - area;
            let worth = value + if several_bins { 0.1 * bonus.max(0.0) * value / area } else { 0.0 };
            // A worthless item still counts for something, or it would never be placed.
            Price { worth: worth + 1e-9, bonus: bonus + if surplus > 0.0 { self.eagerness * surplus } else { surplus } }
        };
        job.items.iter().zip(bulks).zip(&self.corrections).map(price).collect()
    }
}
