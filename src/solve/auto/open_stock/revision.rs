//! One change to a packing of open stock: some loads are emptied, and their items packed anew.

use super::super::parameters::OPEN_STOCK;
use super::super::parts::{Part, Sized};
use crate::geometry::{Area, Len};
use crate::slices::StableSort;
use crate::solve::job::{Bin, Item, Job};
use crate::solve::meter::Meter;
use crate::solve::packing::{Load, Packing, Put};
use crate::solve::rng::Rng;
use crate::solve::search::Roster;

/// The most kinds of bin that compete for the next loads.
const RIVALS: usize = 4;

pub(super) struct Revision<'a, 'm> {
    job: &'a Job,
    roster: Roster,
    /// For each part that it solves in earnest.
    steps: u64,
    rng: &'a mut Rng,
    meter: &'a mut Meter<'m>,
    packing: Packing,
}

impl<'a, 'm> Revision<'a, 'm> {
    pub(super) fn new(job: &'a Job, roster: Roster, steps: u64, rng: &'a mut Rng, meter: &'a mut Meter<'m>) -> Self {
        Revision { job, roster, steps: steps / 2, rng, meter, packing: Packing::default() }
    }

    pub(super) fn greedy(mut self) -> Packing {
        self.complete(0.0);
        self.packing
    }

    pub(super) fn of(mut self, packing: &Packing) -> Packing {
        self.packing = packing.clone();
        let [tighten, transfer, resize] = OPEN_STOCK.moves;
        let dice = self.rng.unit();
        if dice < tighten {
            self.tighten();
        } else if dice < tighten + transfer {
            self.transfer();
        } else if dice < tighten + transfer + resize {
            self.resize();
        } else {
            let loads = self.packing.loads.len();
            (0..1 + self.rng.below(loads)).for_each(|_| drop(self.take_load()));
        }
        self.complete(OPEN_STOCK.whim);
        self.packing
    }

    /// Packs one open load again, to beat its own size.
    fn tighten(&mut self) {
        let Some(load) = self.take_load().filter(|load| self.job.bins[load.bin].is_open()) else { return };
        let part = Part::shrinking(self.job, &self.counts_in(&load.puts), load.bin);
        self.add(&part, Some(&load.puts), 2 * self.steps);
    }

    /// Moves some copies of a few items from one load to an open bin, and shrinks both.
    fn transfer(&mut self) {
        let Some(source) = self.take_load() else { return };
        let other = self.take_load().filter(|_| self.rng.chance(0.8));
        let (mut stay, mut go) = (self.counts_in(&source.puts), self.job.left_out(&self.packing));
        go.iter_mut().zip(&stay).for_each(|(go, stay)| *go -= stay);
        for _ in 0..1 + self.rng.below(3) {
            let item = source.puts[self.rng.below(source.puts.len())].item as usize;
            let copies = if self.rng.chance(0.3) {
                stay[item]
            } else {
                (1 + self.rng.below(stay[item] as usize) as u32).min(stay[item])
            };
            (stay[item], go[item]) = (stay[item] - copies, go[item] + copies);
        }
        if self.job.bins[source.bin].is_open() {
            self.add(&Part::shrinking(self.job, &stay, source.bin), None, self.steps);
        } else {
            let mut is_kept =
                |put: &Put| stay[put.item as usize].checked_sub(1).map(|left| stay[put.item as usize] = left).is_some();
            let puts: Vec<Put> = source.puts.iter().copied().filter(&mut is_kept).collect();
            self.packing.loads.extend((!puts.is_empty()).then_some(Load { puts, ..source }));
        }
        if let Some(bin) = self.spare_open_bin(other.map(|load| load.bin)) {
            self.add(&Part::shrinking(self.job, &go, bin), None, self.steps);
        }
    }

    /// Gives a few containers new sizes and fills them with what suits them best. The rest goes to one left open.
    fn resize(&mut self) {
        let job = self.job;
        let mut loads: Vec<Load> = (0..2 + self.rng.below(3)).filter_map(|_| self.take_load()).collect();
        loads.order_by_key(|load| std::cmp::Reverse(job.area_of(&load.puts)));
        let last = if self.rng.chance(0.7) { loads.len().saturating_sub(1) } else { self.rng.below(loads.len()) };
        let kept_open = loads.get(last).map(|load| load.bin).filter(|&bin| job.bins[bin].is_open());
        let Some(sink) = self.spare_open_bin(kept_open) else { return };
        let mut stock = job.stock_left(&self.packing.loads);
        stock[sink] -= 1;
        let newcomer =
            self.rng.chance(0.4).then(|| Load { bin: self.rng.below(job.bins.len()), times: 1, puts: Vec::new() });
        let counts = job.left_out(&self.packing);
        let mut sized = Vec::new();
        for (_, load) in
            loads.iter().chain(&newcomer).enumerate().filter(|&(index, _)| Some(index) != kept_open.map(|_| last))
        {
            if stock[load.bin] > 0 {
                stock[load.bin] -= 1;
                sized.push(self.new_size(load, &counts));
            }
        }
        let bias = self.rng.unit();
        let worth = |item: &Item| {
            let taken = taken_in_rows(item, &job.bins[sink])?;
            Some(item.area + ((taken - item.area) as f64 * bias) as i64)
        };
        self.add(&Part::filling(job, &counts, &sized, worth), None, self.steps);
        self.tidy();
        self.add(&Part::shrinking(job, &job.left_out(&self.packing), sink), None, self.steps);
    }

    /// A size near the load's own, or all that its limits allow where the items could fill that.
    fn new_size(&mut self, load: &Load, counts: &[u32]) -> Sized {
        let (job, bin) = (self.job, &self.job.bins[load.bin]);
        let (whole, area) = (Sized::whole(job, load.bin, 1), area_of(job, counts));
        let Some(sizing) = bin.sizing.as_ref().filter(|_| bin.is_open()) else { return whole };
        if bin.rect().area() <= area && self.rng.chance(0.7) {
            return whole;
        }
        let (is_open, reach) =
            ([sizing.container.width.is_none(), sizing.container.height.is_none()], job.reach(bin, &load.puts));
        let share = area as f64 * self.rng.unit() * self.rng.unit();
        let fresh = |other: Len| if is_open == [true; 2] { share.sqrt() } else { share / other.max(1) as f64 } as Len;
        let mut side = |axis: usize, reach: Len, most: Len, other: Len, pinned: Len| {
            let item = &job.items[self.rng.below(job.items.len())];
            let form = &item.forms[self.rng.below(item.forms.len())];
            let stride = [form.width(), form.height()][axis];
            let length = match self.rng.below(4) {
                _ if !is_open[axis] => most,
                _ if load.puts.is_empty() => (fresh(other) / stride).max(1) * stride,
                0 => reach + stride,
                1 => reach - stride,
                2 => (reach as f64 * libm::exp(self.rng.unit() - 0.5)) as Len / stride * stride,
                _ => reach,
            };
            length.max(pinned).max(1).min(most)
        };
        let (right, top) = bin.pin_reach();
        let (width, height) =
            (side(0, reach.0, bin.width, bin.height, right), side(1, reach.1, bin.height, bin.width, top));
        let (width, height) = sizing.roomiest_alike(width, height, (bin.width, bin.height));
        Sized { width, height, ..whole }
    }

    /// Packs all that is left out, kind by kind, each time in the kind that takes it at the least cost for its area.
    fn complete(&mut self, whim: f64) {
        let job = self.job;
        let mut useless = vec![false; job.bins.len()];
        loop {
            let (counts, stock) = (job.left_out(&self.packing), job.stock_left(&self.packing.loads));
            let area = area_of(job, &counts);
            let mut kinds: Vec<(f64, usize)> = (0..job.bins.len())
                .filter(|&bin| area > 0 && stock[bin] > 0 && !useless[bin] && !job.bins[bin].rect().is_empty())
                .map(|bin| (unit_price(&job.bins[bin], area) * (1.0 + whim * self.rng.unit()), bin))
                .collect();
            kinds.order_by(|a, b| a.0.total_cmp(&b.0));
            self.meter.spend(50 * (job.bins.len() + job.items.len()) as u64);
            // A bin that is paid for has no rival.
            let rivals =
                if kinds.first().is_some_and(|&(price, _)| price == 0.0) { 1 } else { RIVALS.min(kinds.len()) };
            let before = job.score(&self.packing);
            let mut best: Option<(f64, Packing)> = None;
            for &(_, bin) in &kinds[..rivals] {
                let mut trial = self.packing.clone();
                trial.loads.extend(self.next_loads(&counts, bin, stock[bin], self.steps / rivals as u64));
                let score = job.score(&trial);
                let price = (score.cost - before.cost) as f64 / (before.missing - score.missing) as f64;
                let price = price * (1.0 + whim * self.rng.unit());
                useless[bin] = score.missing == before.missing;
                if !useless[bin] && best.as_ref().is_none_or(|(best, _)| price < *best) {
                    best = Some((price, trial));
                }
            }
            match best {
                Some((_, packing)) => self.packing = packing,
                None if rivals == 0 => return,
                None => {}
            }
        }
    }

    /// Loads of one kind for `counts`: all its full ones, or else one for the remainder.
    fn next_loads(&mut self, counts: &[u32], bin: usize, stock: u32, steps: u64) -> Vec<Load> {
        let (job, area) = (self.job, area_of(self.job, counts));
        let room = job.bins[bin].rect().area();
        if job.bins[bin].is_open() && area <= room {
            let loads = self.solve(&Part::shrinking(job, counts, bin), None, steps);
            if !loads.is_empty() {
                return loads;
            }
        }
        let full = (area / room).clamp(1, stock.into()) as u32;
        if full == 1 || full == stock {
            return self.solve(
                &Part::filling(job, counts, &[Sized::whole(job, bin, full)], |item| Some(item.area)),
                None,
                steps,
            );
        }
        let mut loads = self.solve(&Part::paging(job, counts, Sized::whole(job, bin, stock)), None, steps);
        // The emptiest is left to be chosen afresh.
        let sheets: u32 = loads.iter().map(|load| load.times).sum();
        if let Some(last) = loads.iter_mut().min_by_key(|load| job.area_of(&load.puts)).filter(|_| sheets > 1) {
            last.times -= 1;
        }
        loads.retain(|load| load.times > 0);
        loads
    }

    /// Takes one container out of the packing: as often the emptiest as any.
    fn take_load(&mut self) -> Option<Load> {
        let (job, loads) = (self.job, &mut self.packing.loads);
        let emptiest = (0..loads.len()).min_by_key(|&index| job.area_of(&loads[index].puts))?;
        let index = if self.rng.chance(0.5) { emptiest } else { self.rng.below(loads.len()) };
        loads[index].times -= 1;
        let load = Load { times: 1, ..loads[index].clone() };
        self.tidy();
        Some(load)
    }

    /// `wanted` if it is open and in stock, or else any that is.
    fn spare_open_bin(&mut self, wanted: Option<usize>) -> Option<usize> {
        let stock = self.job.stock_left(&self.packing.loads);
        let spare: Vec<usize> =
            (0..stock.len()).filter(|&bin| stock[bin] > 0 && self.job.bins[bin].is_open()).collect();
        wanted.filter(|bin| spare.contains(bin)).or_else(|| spare.get(self.rng.below(spare.len())).copied())
    }

    fn counts_in(&self, puts: &[Put]) -> Vec<u32> {
        let mut counts = vec![0; self.job.items.len()];
        puts.iter().for_each(|put| counts[put.item as usize] += 1);
        counts
    }

    fn solve(&mut self, part: &Part, start: Option<&[Put]>, steps: u64) -> Vec<Load> {
        part.solve(start, steps, self.rng.bits(), self.roster, self.meter)
    }

    fn add(&mut self, part: &Part, start: Option<&[Put]>, steps: u64) {
        let loads = self.solve(part, start, steps);
        self.packing.loads.extend(loads);
    }

    fn tidy(&mut self) {
        self.packing.loads.retain(|load| load.times > 0);
    }
}

fn area_of(job: &Job, counts: &[u32]) -> Area {
    job.items.iter().zip(counts).map(|(item, &count)| item.area * Area::from(count)).sum()
}

/// About what `bin` charges for each unit of `area`, were that a liquid.
fn unit_price(bin: &Bin, area: Area) -> f64 {
    let Some(sizing) = &bin.sizing else { return 0.0 };
    let (width, height) = sizing.whole_sides(bin.width, bin.height);
    let flat = if bin.in_use { 0.0 } else { bin.cost as f64 / area.min(bin.rect().area()) as f64 };
    flat + bin.rate.cost(sizing, width, height) as f64 / bin.rect().area() as f64
}

/// The area of `bin` that a copy takes in rows of its own kind. `None` if it does not fit.
fn taken_in_rows(item: &Item, bin: &Bin) -> Option<Area> {
    let taken = |form: usize| {
        let (width, height) = (item.forms[form].width(), item.forms[form].height());
        let (across, side, length) =
            if bin.width <= bin.height { (bin.width, width, height) } else { (bin.height, height, width) };
        across / (across / side) * length
    };
    (0..item.forms.len()).filter(|&form| bin.takes(item, form)).map(taken).min()
}
