//! Fixed stock: fill one bin after another, and repeat each pattern while the copies last.

use std::cmp::Ordering;

use super::{Allowance, DEEPENING, Depth, Driver, Task, Want, Worth};
use crate::geometry::Area;
use crate::slices::StableSort;
use crate::solve::job::{Bin, Goal, Job};
use crate::solve::meter::Meter;
use crate::solve::objective::Score;
use crate::solve::packing::{Load, Packing, Put};

/// Of a long list, each bin sees about this many items, spread evenly over the sizes.
const SHORTLIST: usize = 256;

/// The most kinds of bin that compete for the next pattern, and again for the last one.
const RIVALS: usize = 6;

/// Multiples of the stock's area. For each, a pass sees only that much of the densest values.
const MENUS: [f64; 8] = [2.0, 1.5, 1.25, 1.1, 1.0, 0.9, 0.75, 0.0];

/// How often a pass is repeated with what it left out going first.
const RETRIES: usize = 4;

/// The steps for each bin in the first round of searches.
const FIRST_ALLOWANCE: u64 = 1_000_000;

/// How one pass over the stock goes about it.
#[derive(Clone)]
struct Plan {
    worth: Worth,
    counts: Vec<u32>,
    /// Whether the next bin is the one that gains most, not the one that costs least for its load.
    favours_gain: bool,
}

struct Pass {
    packing: Packing,
    cut_short: bool,
}

pub(super) fn first(driver: &mut Driver<'_, '_, '_>) -> Option<Packing> {
    pass(driver, &Plan::plain(driver.job), Depth::First, Meter::UNLIMITED).map(|pass| pass.packing)
}

/// One plain pass.
pub(super) fn once(driver: &mut Driver<'_, '_, '_>, allowance: Allowance) {
    if let Some(pass) = pass(driver, &Plan::plain(driver.job), allowance.depth, allowance.steps) {
        driver.offer(pass.packing);
    }
}

pub(super) fn improve(driver: &mut Driver<'_, '_, '_>) {
    let job = driver.job;
    let plan = best_plan(driver);
    if driver.is_done() {
        return;
    }
    if let [bin] = &job.bins[..]
        && bin.count == 1
        && (bin.is_clear() || driver.packer.avoids_obstacles)
    {
        let wants = plan.worth.wants(job, plan.counts);
        let wants: Vec<Want> = wants.iter().filter_map(|want| want.within(job, bin)).collect();
        return driver.search_to_the_end(&Task::new(job, bin, &wants, &plan.worth));
    }
    let mut steps = FIRST_ALLOWANCE;
    while !driver.is_done() {
        let is_last = steps >= driver.meter.left();
        if let Some(pass) = pass(driver, &plan, Depth::Search, steps) {
            driver.offer(pass.packing);
            if !pass.cut_short {
                return;
            }
        }
        if is_last {
            return;
        }
        steps *= DEEPENING;
    }
}

/// Tries the plans that might beat the plain one, with first layouts only.
fn best_plan(driver: &mut Driver<'_, '_, '_>) -> Plan {
    let job = driver.job;
    let plain = Plan::plain(job);
    let mut best: (Option<Score>, Plan) = (driver.run.best_score(), plain.clone());
    let mut left = driver.run.best().map(|packing| job.left_out(packing)).unwrap_or_default();
    let mut attempt = |plan: &Plan| {
        if driver.is_done() {
            return None;
        }
        let packing = pass(driver, plan, Depth::First, Meter::UNLIMITED)?.packing;
        let (score, left) = (job.score(&packing), job.left_out(&packing));
        if best.0.is_none_or(|best| score < best) {
            best = (Some(score), plan.clone());
        }
        driver.offer(packing);
        Some(left)
    };
    if job.bins.len() > 1 {
        attempt(&Plan { favours_gain: !plain.favours_gain, ..plain.clone() });
    }
    if job.goal == Goal::Subset && !plain.worth.is_area {
        let mut menus: Vec<Vec<u32>> = MENUS.iter().map(|&share| densest(job, share)).collect();
        menus.dedup();
        for counts in menus.into_iter().filter(|counts| *counts != plain.counts) {
            attempt(&Plan { counts, ..plain.clone() });
        }
    }
    let mut plan = Plan { favours_gain: true, ..plain };
    for _ in 0..RETRIES {
        let is_stranded = |item: &u32| job.items[*item as usize].required && !plan.worth.goes_first(*item);
        let stranded: Vec<u32> =
            (0..left.len() as u32).filter(|&item| left[item as usize] > 0).filter(is_stranded).collect();
        if stranded.is_empty() {
            break;
        }
        stranded.into_iter().for_each(|item| plan.worth.put_first(job, item));
        left = attempt(&plan).unwrap_or_default();
    }
    best.1
}

/// Every required copy, and then the best values for their area, up to `share` of the stock's area.
fn densest(job: &Job, share: f64) -> Vec<u32> {
    let density = |item: usize| job.items[item].value as f64 / job.items[item].area as f64;
    let mut order: Vec<usize> = (0..job.items.len()).collect();
    order.order_by(|&a, &b| job.items[b].required.cmp(&job.items[a].required).then(density(b).total_cmp(&density(a))));
    let mut room = share * job.bins.iter().map(|bin| bin.rect().area() as f64 * f64::from(bin.count)).sum::<f64>();
    let mut counts = vec![0; job.items.len()];
    for index in order {
        let item = &job.items[index];
        counts[index] = if item.required { item.count } else { item.count.min((room / item.area as f64) as u32) };
        room -= item.area as f64 * f64::from(counts[index]);
    }
    counts
}

impl Plan {
    fn plain(job: &Job) -> Plan {
        let counts = job.items.iter().map(|item| item.count).collect();
        Plan { worth: Worth::of(job), counts, favours_gain: job.goal == Goal::Subset }
    }
}

/// What a pass has yet to place, and to place it in.
struct Remainder<'a> {
    job: &'a Job,
    /// Those with copies left, in the order of [`Task::wants`].
    items: Vec<u32>,
    copies: Vec<u32>,
    area: Area,
    /// Those with stock left that may still hold something: pinned ones, then the cheapest for their area.
    bins: Vec<usize>,
    stock: Vec<u32>,
}

/// One pass over the stock, with `steps` for each bin. `None` if they do not reach to a layout.
fn pass(driver: &mut Driver<'_, '_, '_>, plan: &Plan, depth: Depth, steps: u64) -> Option<Pass> {
    let job = driver.job;
    let packer = driver.packer;
    let mut left = Remainder::new(job, plan);
    let (mut loads, mut cost, mut cut_short): (Vec<Load>, i128, bool) = (Vec::new(), 0, false);
    // The cheapest way seen to end with one more bin: the total cost, the loads before it, and its own.
    let mut ending: Option<(i128, usize, Load)> = None;
    while !left.items.is_empty() && !left.bins.is_empty() && ending.as_ref().is_none_or(|ending| cost < ending.0) {
        let rivals = left.rivals();
        let outcomes = driver.parallel(rivals.clone(), steps, |bin, meter, rng| {
            let bin = &job.bins[bin];
            let mut fill = |wants: &[Want]| {
                meter.spend(500 + 20 * wants.len() as u64);
                packer.fill(&Task::new(job, bin, wants, &plan.worth), depth, meter, rng)
            };
            let shortlist = if depth == Depth::Published { None } else { left.shortlist(bin) };
            let outcome = shortlist.map(|wants| fill(&wants)).filter(|outcome| outcome.puts != Some(Vec::new()));
            outcome.unwrap_or_else(|| fill(&left.every(1, bin)))
        });
        driver.meter.spend((left.items.len() + 2 * left.bins.len()) as u64);
        driver.is_done();
        let mut patterns: Vec<Load> = Vec::new();
        for (bin, outcome) in rivals.into_iter().zip(outcomes) {
            cut_short |= outcome.cut_short;
            let load = Load { bin, times: 1, puts: outcome.puts? };
            let total = cost + i128::from(job.bins[bin].cost);
            if load.puts.is_empty() {
                left.bins.retain(|&other| other != bin);
                continue;
            } else if area_of(job, &load.puts) == left.area && ending.as_ref().is_none_or(|ending| total < ending.0) {
                ending = Some((total, loads.len(), load.clone()));
            }
            patterns.push(load);
        }
        if let Some(mut load) = patterns.into_iter().min_by(|a, b| compare(job, plan, a, b)) {
            left.take(&mut load);
            cost += i128::from(job.bins[load.bin].cost) * i128::from(load.times);
            loads.push(load);
        }
        if !left.items.is_empty() && !left.bins.is_empty() && driver.meter.is_out() {
            return None;
        }
    }
    if let Some((_, before, last)) = ending.filter(|ending| !left.items.is_empty() || ending.0 <= cost) {
        loads.truncate(before);
        loads.push(last);
    }
    Some(Pass { packing: Packing { loads }, cut_short })
}

fn area_of(job: &Job, puts: &[Put]) -> Area {
    puts.iter().map(|put| job.items[put.item as usize].area).sum()
}

/// The better pattern to cut next is the lesser.
fn compare(job: &Job, plan: &Plan, a: &Load, b: &Load) -> Ordering {
    let price = |load: &Load, per: &Load| i128::from(job.bins[load.bin].cost) * i128::from(area_of(job, &per.puts));
    let by_price = price(a, b).cmp(&price(b, a));
    let by_gain = plan.worth.total(&b.puts).cmp(&plan.worth.total(&a.puts));
    if plan.favours_gain { by_gain.then(by_price) } else { by_price.then(by_gain) }
}

impl<'a> Remainder<'a> {
    fn new(job: &'a Job, plan: &Plan) -> Remainder<'a> {
        let wants = plan.worth.wants(job, plan.counts.iter().copied());
        let mut bins: Vec<usize> = (0..job.bins.len()).filter(|&bin| !job.bins[bin].rect().is_empty()).collect();
        bins.order_by(|&a, &b| {
            let (a, b) = (&job.bins[a], &job.bins[b]);
            let price = |bin: &Bin, per: &Bin| i128::from(bin.cost) * i128::from(per.rect().area());
            b.in_use.cmp(&a.in_use).then(price(a, b).cmp(&price(b, a))).then(b.rect().area().cmp(&a.rect().area()))
        });
        Remainder {
            job,
            items: wants.iter().map(|want| want.item).collect(),
            copies: plan.counts.clone(),
            area: job.items.iter().zip(&plan.counts).map(|(item, &count)| item.area * Area::from(count)).sum(),
            bins,
            stock: job.bins.iter().map(|bin| bin.count).collect(),
        }
    }

    /// The bins to try next. A pinned one has no rival, since it is paid for.
    fn rivals(&self) -> Vec<usize> {
        let bins = &self.job.bins;
        if bins[self.bins[0]].in_use {
            return vec![self.bins[0]];
        }
        let (thriftiest, rest) = self.bins.split_at(RIVALS.min(self.bins.len()));
        let mut roomy: Vec<usize> = rest.iter().copied().filter(|&bin| bins[bin].rect().area() >= self.area).collect();
        roomy.order_by_key(|&bin| bins[bin].cost);
        thriftiest.iter().chain(roomy.iter().take(RIVALS)).copied().collect()
    }

    /// Every `stride`th item that `bin` could hold.
    fn every(&self, stride: usize, bin: &Bin) -> Vec<Want> {
        let wants = self.items.iter().step_by(stride).map(|&item| Want { item, count: self.copies[item as usize] });
        wants.filter_map(|want| want.within(self.job, bin)).collect()
    }

    /// A sample that could fill `bin` several times over, where every item must be placed sooner or later.
    fn shortlist(&self, bin: &Bin) -> Option<Vec<Want>> {
        let stride = (self.items.len() / SHORTLIST).min((self.area / bin.rect().area() / 8) as usize);
        (self.job.goal == Goal::Stock && stride > 1).then(|| self.every(stride, bin))
    }

    /// Cuts `load` as often as its items and its bin last, and sets its `times` to that.
    fn take(&mut self, load: &mut Load) {
        let mut items: Vec<u32> = load.puts.iter().map(|put| put.item).collect();
        items.sort_unstable();
        let lasts = items.chunk_by(u32::eq).map(|alike| self.copies[alike[0] as usize] / alike.len() as u32);
        load.times = lasts.fold(self.stock[load.bin], u32::min);
        if self.job.bins.len() > 1
            && load.times > 1
            && self.area == area_of(self.job, &load.puts) * Area::from(load.times)
        {
            // A cheaper bin may do for the last of them.
            load.times -= 1;
        }
        items.iter().for_each(|&item| self.copies[item as usize] -= load.times);
        self.area -= area_of(self.job, &load.puts) * Area::from(load.times);
        self.stock[load.bin] -= load.times;
        self.items.retain(|&item| self.copies[item as usize] > 0);
        self.bins.retain(|&bin| self.stock[bin] > 0);
    }
}
