//! Fixed stock: packs all the bins afresh, or a few of them again, and gathers the waste of the emptiest.

use std::cmp::Reverse;

use super::filler::{Base, Filler, Order};
use super::pace::{Pace, Round};
use super::prices::Prices;
use super::stack::Stack;
use std::sync::Arc;

use super::strategy::{Strategy, roughness};
use crate::geometry::{Area, Len, Rect};
use crate::slices::StableSort;
use crate::solve::job::{Bin, Goal};
use crate::solve::meter::Meter;
use crate::solve::objective::{Aim, Score};
use crate::solve::packing::{Load, Packing};
use crate::solve::rng::Rng;

/// The most bins that are packed again together.
const MAX_GROUP: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    Afresh,
    /// Afresh, with bands of lattices.
    Banded,
    Regroup,
    Gather,
}

/// Less is better: the score up to the count of bins, and then how evenly the waste is spread.
type Rank = (Score, Reverse<u64>);

pub(super) struct Sheets<'a> {
    filler: Arc<Filler<'a>>,
    prices: Prices,
    paces: [Pace; 4],
    /// Pinned bins, and then the cheapest for their area.
    bins: Vec<usize>,
    current: Packing,
    rank: Option<Rank>,
    /// That of the current packing.
    offcut: Reverse<Area>,
    /// The move of the last round, and whether bands gave the best packing made afresh.
    last: Move,
    bands_lead: bool,
}

impl<'a> Sheets<'a> {
    pub(super) fn new(filler: Arc<Filler<'a>>) -> Sheets<'a> {
        let job = filler.job;
        let mut bins: Vec<usize> = (0..job.bins.len()).filter(|&bin| !job.bins[bin].rect().is_empty()).collect();
        bins.order_by(|&a, &b| {
            let (a, b) = (&job.bins[a], &job.bins[b]);
            let price = |bin: &Bin, per: &Bin| i128::from(bin.cost) * i128::from(per.rect().area());
            b.in_use.cmp(&a.in_use).then(price(a, b).cmp(&price(b, a))).then(b.rect().area().cmp(&a.rect().area()))
        });
        let (prices, current) = (Prices::new(job), Packing::default());
        Sheets {
            filler,
            prices,
            paces: Default::default(),
            bins,
            current,
            rank: None,
            offcut: Reverse(0),
            last: Move::Afresh,
            bands_lead: false,
        }
    }

    /// What `kept` leaves to pack, and to pack it in.
    fn rest(&self, kept: &Packing, breadth: usize, whim: f64, rng: &mut Rng) -> Stack {
        let job = self.filler.job;
        let counts = job.stock_left(&kept.loads);
        let stock: Vec<(usize, u32)> =
            self.bins.iter().map(|&bin| (bin, counts[bin])).filter(|bin| bin.1 > 0).collect();
        let is_by_area = job.goal == Goal::Stock || self.prices.is_by_area();
        let least_area = match (&stock[..], &self.current.loads[..]) {
            ([(_, 1)], [load]) if is_by_area && kept.loads.is_empty() && load.times == 1 => {
                self.filler.job.area_of(&load.puts)
            }
            _ => 0,
        };
        let (wants, roughness) = match whim > 0.0 {
            true => (self.prices.wants(job, &job.left_out(kept), whim, rng), roughness(rng)),
            false => (self.prices.greedy_wants(job, &job.left_out(kept)), 1.0),
        };
        Stack { wants, stock, breadth, roughness, least_area, whim, is_banded: false }
    }

    fn fullness(&self, load: &Load) -> f64 {
        self.filler.job.area_of(&load.puts) as f64 / self.filler.job.bins[load.bin].rect().area() as f64
    }

    fn emptiest(&self, packing: &Packing) -> Option<usize> {
        let spare = |load: &Load| self.filler.job.bins[load.bin].rect().area() - self.filler.job.area_of(&load.puts);
        (0..packing.loads.len()).max_by_key(|&load| spare(&packing.loads[load]))
    }

    /// The current packing without a few of its bins, most often with the emptiest among them.
    fn ruined(&self, rng: &mut Rng) -> Packing {
        let mut kept = self.current.clone();
        let mut next = self.emptiest(&kept).filter(|_| rng.chance(0.75));
        for _ in 0..2 + rng.below(MAX_GROUP - 1) {
            let index = next.take().unwrap_or_else(|| rng.below(kept.loads.len()));
            let Some(load) = kept.loads.get_mut(index) else { break };
            load.times -= if rng.chance(0.5) { 1 } else { load.times };
            kept.loads.retain(|load| load.times > 0);
        }
        kept
    }

    fn repack(&mut self, kind: Move, round: Round, meter: &mut Meter<'_>, rng: &mut Rng) -> Vec<Packing> {
        let (job, breadth) = (self.filler.job, round.breadth);
        let task = |_| {
            let kept = if kind == Move::Regroup { self.ruined(rng) } else { Packing::default() };
            let whim = 0.2 * rng.unit() * rng.unit() + 1e-3;
            (Stack { is_banded: kind == Move::Banded, ..self.rest(&kept, breadth, whim, rng) }, kept, rng.fork())
        };
        let tasks: Vec<(Stack, Packing, Rng)> = (0..round.tasks).map(task).collect();
        let packings =
            meter.parallel(tasks, meter.left() / round.tasks as u64, |(stack, mut packing, mut rng), meter| {
                packing.loads.extend(stack.pack(&self.filler, meter, &mut rng));
                packing
            });
        for packing in &packings {
            // Once everything is placed, what the emptiest bin holds is what was left over.
            let mut left = job.left_out(packing);
            let is_whole = left.iter().all(|&left| left == 0);
            if let Some(last) = self.emptiest(packing).filter(|_| is_whole && packing.loads.len() > 1) {
                packing.loads[last].puts.iter().for_each(|put| left[put.item as usize] += 1);
            }
            self.prices.learn(job, &left);
        }
        packings
    }

    /// Packs the emptiest bin into less of its length or its width.
    fn gather(&self, round: Round, meter: &mut Meter<'_>, rng: &mut Rng) -> Vec<Packing> {
        let (job, breadth) = (self.filler.job, round.breadth);
        let Some(index) = self.emptiest(&self.current) else { return Vec::new() };
        let load = &self.current.loads[index];
        let (bin, area) = (&job.bins[load.bin], self.filler.job.area_of(&load.puts));
        let mut counts = vec![0; job.items.len()];
        load.puts.iter().for_each(|put| counts[put.item as usize] += 1);
        let offcut = job.offcut(bin, &load.puts);
        let task = |number: usize| {
            let gain = (bin.rect().area() - area - offcut) as f64 * 0.6 * rng.unit() * rng.unit();
            let cut = |across: Len| (offcut + gain as Area) / across + 1;
            let (width, height) = match number % 2 {
                0 => (bin.width - cut(bin.height), bin.height),
                _ => (bin.width, bin.height - cut(bin.width)),
            };
            let order = Order::new(Rect::new(0, 0, width.max(0), height.max(0)), bin);
            let base = Base::of((height < width) != rng.chance(0.25), false);
            let banding = rng.chance(0.5).then(|| rng.bits());
            let order = Order { base, banding, breadth, roughness: roughness(rng), least_area: area, ..order };
            (order, self.prices.wants(job, &counts, 0.1, rng))
        };
        let tasks: Vec<_> = (0..round.tasks).map(task).collect();
        let fills = meter.parallel(tasks, meter.left() / round.tasks as u64, |(order, wants), meter| {
            self.filler.fill(&order, &wants, meter)
        });
        let packing = |puts| {
            let mut packing = self.current.clone();
            packing.loads[index].puts = puts;
            packing
        };
        fills.into_iter().filter(|puts| puts.len() == load.puts.len()).map(packing).collect()
    }

    /// The move that has had least of its share of the work.
    fn next_move(&self, is_polishing: bool) -> Move {
        let job = self.filler.job;
        let bins: u64 = self.current.loads.iter().map(|load| u64::from(load.times)).sum();
        let is_whole = self.rank.is_some_and(|rank| rank.0.missing == 0);
        let (afresh, banded) = match (self.filler.has_bands(), self.bands_lead) {
            _ if is_polishing && bins == 1 => (0.0, 0.0),
            (false, _) => (1.0, 0.0),
            (true, false) => (1.0, 0.3),
            (true, true) => (0.3, 1.5),
        };
        let shares = [
            (Move::Afresh, afresh),
            (Move::Banded, banded),
            (Move::Regroup, if bins > 2 { 1.5 } else { 0.0 }),
            (Move::Gather, if job.goal == Goal::Stock && is_whole { if bins == 1 { 3.0 } else { 0.4 } } else { 0.0 }),
        ];
        let lag = |&(kind, share): &(Move, f64)| (self.paces[kind as usize].spent() + 1) as f64 / share;
        shares.iter().min_by(|a, b| lag(a).total_cmp(&lag(b))).map_or(Move::Afresh, |&(kind, _)| kind)
    }
}

impl Strategy for Sheets<'_> {
    fn first(&mut self, meter: &mut Meter<'_>, rng: &mut Rng) -> Packing {
        let before = meter.spent();
        let loads = self.rest(&Packing::default(), 1, 0.0, rng).pack(&self.filler, meter, rng);
        self.paces[Move::Afresh as usize].record(Round::GREEDY, meter.spent() - before);
        Packing { loads }
    }

    fn adopt(&mut self, packing: &Packing) {
        let score = self.filler.job.score(packing);
        let square = |load: &Load| self.fullness(load) * self.fullness(load) * f64::from(load.times);
        let squares = packing.loads.iter().map(square).sum::<f64>();
        let rank = (score.under(Aim::Goal), Reverse((squares * 1e9).round() as u64));
        if matches!(self.last, Move::Afresh | Move::Banded) && self.rank.is_some_and(|own| rank < own) {
            self.bands_lead = self.last == Move::Banded;
        }
        if self.rank.is_none_or(|own| (rank, score.offcut) <= (own, self.offcut)) {
            (self.current, self.rank, self.offcut) = (packing.clone(), Some(rank), score.offcut);
        }
    }

    fn round(&mut self, is_polishing: bool, meter: &mut Meter<'_>, rng: &mut Rng) -> Option<Vec<Packing>> {
        let kind = self.next_move(is_polishing);
        self.last = kind;
        let (before, round) = (meter.spent(), self.paces[kind as usize].next(meter));
        let packings =
            if kind == Move::Gather { self.gather(round, meter, rng) } else { self.repack(kind, round, meter, rng) };
        let size = self.current.loads.iter().map(|load| load.puts.len()).sum::<usize>() + self.bins.len();
        meter.spend(round.tasks as u64 * (2_000 + 100 * size as u64 + 20 * self.filler.job.items.len() as u64));
        self.paces[kind as usize].record(round, meter.spent() - before);
        Some(packings)
    }
}
