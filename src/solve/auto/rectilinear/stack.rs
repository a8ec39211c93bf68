//! Fills one bin after another from a set of pieces, and repeats each pattern while the copies last.

use super::filler::{Base, Filler, Order};
use super::pool::{Pool, Want};
use crate::geometry::Area;
use crate::slices::StableSort;
use crate::solve::job::{Bin, Goal};
use crate::solve::meter::Meter;
use crate::solve::packing::Load;
use crate::solve::rng::Rng;

/// The most kinds of bin that compete for a pattern by their price, and again by their room for all that is left.
const RIVALS: usize = 3;

/// The fewest types that a bin chooses from.
const LEAST_SAMPLE: usize = 64;

/// A bin whose pieces need less of it than this is filled from one side, which leaves an offcut.
const SPARSE: f64 = 0.7;

/// What to pack, into what, and how.
pub(super) struct Stack {
    pub(super) wants: Vec<Want>,
    /// The bins to use, the thriftiest first, and how many of each.
    pub(super) stock: Vec<(usize, u32)>,
    pub(super) breadth: usize,
    pub(super) roughness: f64,
    /// With one bin in all, the least area in it that is of any use.
    pub(super) least_area: Area,
    /// How far chance may sway the choice among bins, as a share of their cost. At 0 nothing is left to chance.
    pub(super) whim: f64,
    /// Whether bins start with bands of lattices.
    pub(super) is_banded: bool,
}

impl Stack {
    /// Stops early if the meter runs out.
    pub(super) fn pack(mut self, filler: &Filler<'_>, meter: &mut Meter<'_>, rng: &mut Rng) -> Vec<Load> {
        let job = filler.job;
        let mut area: Area =
            self.wants.iter().map(|want| job.items[want.item as usize].area * Area::from(want.count)).sum();
        meter.spend(60 * self.wants.len() as u64);
        let mut pool = Pool::new(std::mem::take(&mut self.wants));
        let (mut loads, mut cost): (Vec<Load>, i128) = (Vec::new(), 0);
        // The cheapest way seen to end with one more bin: the total cost, the loads before it, and its own.
        let mut ending: Option<(i128, usize, Load)> = None;
        while area > 0 && !self.stock.is_empty() && ending.as_ref().is_none_or(|ending| cost < ending.0) {
            if !meter.spend(5 * self.stock.len() as u64) {
                break;
            }
            let mut choice: Option<(f64, Load)> = None;
            for bin in self.rivals(filler, area, rng) {
                let load = self.fill(filler, bin, &mut pool, area, meter, rng);
                let (filled, total) = (filler.job.area_of(&load.puts), cost + i128::from(job.bins[bin].cost));
                if filled == 0 {
                    self.stock.retain(|&(other, _)| other != bin);
                    continue;
                }
                if filled == area && ending.as_ref().is_none_or(|ending| total < ending.0) {
                    ending = Some((total, loads.len(), load.clone()));
                }
                let price = (job.bins[bin].cost as f64 + 0.5) / filled as f64 * (1.0 + self.whim * rng.unit());
                if choice.as_ref().is_none_or(|choice| price < choice.0) {
                    choice = Some((price, load));
                }
            }
            let Some((_, mut load)) = choice else { continue };
            let filled = filler.job.area_of(&load.puts);
            let Some(slot) = self.stock.iter().position(|&(bin, _)| bin == load.bin) else { break };
            load.times = pool.lasts(&load.puts).min(self.stock[slot].1);
            if load.times > 1 && (filled * Area::from(load.times) == area || rng.chance(self.whim)) {
                // The last of them may do better in another bin, or mixed with what is left.
                load.times -= 1;
            }
            pool.take(&load.puts, load.times);
            area -= filled * Area::from(load.times);
            cost += i128::from(job.bins[load.bin].cost) * i128::from(load.times);
            self.stock[slot].1 -= load.times;
            self.stock.retain(|&(_, count)| count > 0);
            loads.push(load);
        }
        if let Some((_, before, last)) = ending.filter(|ending| area > 0 || ending.0 <= cost) {
            loads.truncate(before);
            loads.push(last);
        }
        loads
    }

    /// The bins to try next. A pinned one has no rival, since it is paid for.
    fn rivals(&self, filler: &Filler<'_>, area: Area, rng: &mut Rng) -> Vec<usize> {
        let bins = &filler.job.bins;
        let stock = || self.stock.iter().map(|&(bin, _)| bin);
        if bins[self.stock[0].0].in_use {
            return vec![self.stock[0].0];
        }
        if rng.chance(self.whim) {
            return vec![self.stock[rng.below(self.stock.len())].0];
        }
        let mut roomy: Vec<usize> = stock().skip(RIVALS).filter(|&bin| bins[bin].rect().area() >= area).collect();
        roomy.order_by_key(|&bin| bins[bin].cost);
        stock().take(RIVALS).chain(roomy.into_iter().take(RIVALS)).collect()
    }

    fn fill(
        &self,
        filler: &Filler<'_>,
        index: usize,
        pool: &mut Pool,
        area: Area,
        meter: &mut Meter<'_>,
        rng: &mut Rng,
    ) -> Load {
        let bin: &Bin = &filler.job.bins[index];
        let is_open = (area as f64) < SPARSE * bin.rect().area() as f64;
        let is_turned = (bin.height < bin.width) != (self.whim > 0.0 && rng.chance(0.25));
        let is_far = !is_open && !self.is_banded && self.whim > 0.0 && rng.chance(0.5);
        let order = Order {
            base: Base::of(is_turned, is_far),
            breadth: self.breadth,
            roughness: self.roughness,
            least_area: self.least_area,
            is_open: is_open && self.breadth == 1,
            banding: self.is_banded.then(|| rng.bits()),
            ..Order::new(bin.rect(), bin)
        };
        let size = LEAST_SAMPLE.max((3.0 * bin.rect().area() as f64 / (filler.side * filler.side)) as usize);
        let mut puts = Vec::new();
        if pool.types() / 2 > size && area / 2 > bin.rect().area() && filler.job.goal == Goal::Stock {
            puts = filler.fill(&order, &pool.sample(size), meter);
        }
        if puts.is_empty() {
            puts = filler.fill(&order, &pool.all(), meter);
        }
        Load { bin: index, times: 1, puts }
    }
}
