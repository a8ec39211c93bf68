//! A beam search that fills one front, a piece to each level.
//!
//! A quick estimate shortlists the moves; those are then made, and judged by the whole guide.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::super::best_moves::BestMoves;
use super::catalog::{Entry, Gauge};
use super::front::Front;
use super::guide::Guide;
use super::valley::Valley;
use crate::geometry::{Area, Len, Rect};
use crate::solve::meter::Meter;
use crate::solve::packing::Put;
use crate::solve::rng::Rng;

/// Steps to enter a valley, to pass one level, float or lot, and to make one move.
const VALLEY_STEPS: u64 = 150;
const LEVEL_STEPS: u64 = 8;
const MOVE_STEPS: u64 = 300;

/// The area of the required pieces and the value of the others. More is better.
pub(super) type Worth = (Area, i64);

/// Copies of an item that the beam may place.
#[derive(Clone, Copy)]
pub(super) struct Lot<'a> {
    pub(super) item: u32,
    pub(super) count: u32,
    pub(super) entry: &'a Entry,
    /// A bit for each form that the box does not take.
    pub(super) against_grain: u8,
    pub(super) worth: Worth,
    /// How much waste it is worth to have one copy placed.
    pub(super) price: f64,
    /// What the price gains if every copy is left when all the others are gone. It keeps lots in step.
    pub(super) pull: f64,
}

impl Lot<'_> {
    /// The price with `left` copies left, when `share` of all copies are.
    #[inline]
    fn price(&self, left: u32, share: f64) -> f64 {
        self.price + self.pull * (f64::from(left) / f64::from(self.count) - share)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub(super) guide: Guide,
    /// How many fronts are kept at each level.
    pub(super) width: usize,
    /// Fronts with more waste cannot win. When none is left, one is finished greedily.
    pub(super) slack: Area,
    pub(super) narrowest_first: bool,
}

#[derive(Clone, Default)]
struct Node {
    front: Front,
    /// The lots that have copies left, and how many.
    left: Vec<(u32, u32)>,
    gauge: Gauge,
    /// Tells apart the sets of pieces placed.
    key: u64,
    credit: f64,
    worth: Worth,
    /// The guide's cost, less the credit.
    cost: f64,
    trail: usize,
    /// The last move, until it joins the trail.
    put: Put,
}

#[derive(Clone, Copy, Default)]
struct Move {
    parent: u32,
    /// How many valleys are given up first.
    raises: u32,
    slot: u32,
    form: u8,
    x: Len,
    y: Len,
}

struct Beam<'a> {
    lots: &'a [Lot<'a>],
    plan: Plan,
    /// For each lot and form, the cost of its top.
    top_costs: Vec<[f64; 8]>,
    /// The share of all copies that is left at this level.
    share: f64,
    /// A random number for each lot.
    keys: Vec<u64>,
    /// The longest side of any form.
    reach: Len,
    /// The most that a move is likely to gain.
    best_gain: f64,
    /// A move scores the opposite of its cost.
    shortlist: BestMoves<Move>,
    scratch: Front,
    floats: Vec<Rect>,
    work: u64,
}

/// The best of up to `depth` pieces in `front`, which becomes what they leave. If the meter runs out, the best so far.
pub(super) fn search(front: &mut Front, lots: &[Lot<'_>], plan: Plan, depth: usize, meter: &mut Meter<'_>) -> Vec<Put> {
    let mut beam = Beam::new(lots, plan);
    let mut nodes = vec![beam.root(front)];
    let mut children: Vec<Node> = Vec::new();
    let mut ranking: Vec<usize> = vec![0];
    let mut seen: FxHashSet<u64> = FxHashSet::default();
    let mut trail: Vec<(usize, Put)> = vec![(0, Put::default())];
    let (mut best_worth, mut best_trail) = ((0, 0), 0);
    let (mut level, copies) = (0, lots.iter().map(|lot| f64::from(lot.count)).sum::<f64>());
    while level < depth && !nodes[ranking[0]].left.is_empty() {
        beam.share = 1.0 - level as f64 / copies;
        beam.shortlist.restart(2 * beam.plan.width + 2);
        for &parent in &ranking {
            beam.expand(&nodes[parent], parent);
            if !meter.spend(std::mem::take(&mut beam.work)) {
                return retrace(&trail, best_trail);
            }
        }
        beam.shortlist.trim();
        beam.shortlist.moves.sort_by(|a, b| b.0.total_cmp(&a.0));

        seen.clear();
        let mut made = 0;
        for index in 0..beam.shortlist.moves.len() {
            let (_, chosen) = beam.shortlist.moves[index];
            if made == children.len() {
                children.push(Node::default());
            }
            let child = &mut children[made];
            beam.make(&nodes[chosen.parent as usize], chosen, child);
            let is_last = child.left.is_empty();
            let key = FxBuildHasher.hash_one((child.key, &child.front.levels, &child.front.floats));
            made += usize::from((is_last || child.front.waste <= beam.plan.slack) && seen.insert(key));
        }
        if made == 0 {
            if beam.plan.slack == Area::MAX {
                break;
            }
            (beam.plan.slack, beam.plan.width) = (Area::MAX, 1 + beam.plan.width / 16);
            ranking.truncate(beam.plan.width);
            continue;
        }
        ranking.clear();
        ranking.extend(0..made);
        ranking.sort_by(|&a, &b| children[a].cost.total_cmp(&children[b].cost));
        ranking.truncate(beam.plan.width);
        for &index in &ranking {
            let child = &mut children[index];
            trail.push((child.trail, child.put));
            child.trail = trail.len() - 1;
            if child.worth > best_worth {
                (best_worth, best_trail) = (child.worth, child.trail);
            }
        }
        std::mem::swap(&mut nodes, &mut children);
        level += 1;
    }
    meter.spend(beam.work);
    if level == depth {
        front.copy(&nodes[ranking[0]].front);
        return retrace(&trail, nodes[ranking[0]].trail);
    }
    retrace(&trail, best_trail)
}

fn retrace(trail: &[(usize, Put)], mut at: usize) -> Vec<Put> {
    let mut puts = Vec::new();
    while at > 0 {
        puts.push(trail[at].1);
        at = trail[at].0;
    }
    puts.reverse();
    puts
}

impl<'a> Beam<'a> {
    fn new(lots: &'a [Lot<'a>], plan: Plan) -> Beam<'a> {
        let top_cost = |lot: &Lot<'_>| {
            std::array::from_fn(|form| lot.entry.profiles.get(form).map_or(0.0, |top| plan.guide.top(top)))
        };
        let profiles = lots.iter().flat_map(|lot| &lot.entry.profiles);
        let reach = profiles.map(|profile| profile.width.max(profile.height)).max().unwrap_or(0);
        let mut rng = Rng::new(0);
        Beam {
            lots,
            plan,
            top_costs: lots.iter().map(top_cost).collect(),
            share: 1.0,
            keys: lots.iter().map(|_| rng.bits()).collect(),
            reach,
            best_gain: 0.0,
            shortlist: BestMoves::default(),
            scratch: Front::default(),
            floats: Vec::new(),
            work: 50 * lots.len() as u64,
        }
    }

    fn root(&self, front: &Front) -> Node {
        let left: Vec<(u32, u32)> = (0..).zip(self.lots).map(|(lot, own)| (lot, own.count)).collect();
        let mut root = Node { front: front.clone(), gauge: self.gauge(&left), left, ..Node::default() };
        root.front.close_low_gaps(root.gauge);
        root.cost = self.plan.guide.front(&root.front);
        root
    }

    fn gauge(&self, left: &[(u32, u32)]) -> Gauge {
        left.iter().map(|&(lot, _)| self.lots[lot as usize].entry.gauge).fold(Gauge::NONE, Gauge::min)
    }

    /// Shortlists the moves in the node's valley, and in those that follow if it is given up.
    fn expand(&mut self, node: &Node, parent: usize) {
        let Beam { lots, plan, top_costs, shortlist, scratch, floats, work, .. } = self;
        scratch.copy(&node.front);
        let mut base = node.cost;
        let mut gain = f64::NEG_INFINITY;
        let feet = node.left.iter().filter_map(|&(lot, _)| lots[lot as usize].entry.feet.first());
        let narrowest_foot = feet.map(|foot| foot.edge.x1 - foot.edge.x0).min().unwrap_or(0);
        let mut is_base_stale = false;
        for raises in 0.. {
            *work += LEVEL_STEPS * (scratch.levels.len() + 3 * scratch.floats.len()) as u64;
            let Some(index) = scratch.valley(plan.narrowest_first) else { return };
            // A comb leaves a valley for each tooth. Those that no form can stand in are given up unjudged.
            if scratch.levels[index + 1].x - scratch.levels[index].x < narrowest_foot {
                scratch.raise(index, node.gauge);
                is_base_stale = true;
                if scratch.waste > plan.slack {
                    return;
                }
                continue;
            }
            if std::mem::take(&mut is_base_stale) {
                base = plan.guide.front(scratch) - node.credit;
                if self.best_gain - base <= shortlist.threshold {
                    return;
                }
            }
            let valley = Valley::new(scratch, index, &plan.guide, node.gauge, self.reach, floats);
            for (slot, &(lot, left)) in (0..).zip(&node.left) {
                let (lot, top_costs) = (&lots[lot as usize], &top_costs[lot as usize]);
                let (entry, price) = (lot.entry, lot.price(left, self.share));
                for foot in entry.feet.iter().take_while(|foot| foot.edge.x1 - foot.edge.x0 <= valley.width()) {
                    let (form, own) = (foot.form, top_costs[usize::from(foot.form)] - price);
                    let profile = &entry.profiles[usize::from(form)];
                    let limit = -shortlist.threshold - base - own + plan.guide.snug(profile);
                    if limit < 0.0 || lot.against_grain >> form & 1 == 1 {
                        *work += LEVEL_STEPS;
                        continue;
                    }
                    *work += valley.places(profile, foot.edge, limit, |x, y, cost| {
                        gain = gain.max(-cost - own);
                        shortlist.push(-(base + own + cost), Move { parent: parent as u32, raises, slot, form, x, y });
                    });
                }
            }
            *work += VALLEY_STEPS + LEVEL_STEPS * node.left.len() as u64;
            scratch.raise(index, node.gauge);
            base = plan.guide.front(scratch) - node.credit;
            self.best_gain = 0.9 * self.best_gain + 0.1 * gain.max(0.0);
            let is_hopeless = self.best_gain - base <= shortlist.threshold || (raises >= 3 && gain > f64::NEG_INFINITY);
            if is_hopeless || scratch.waste > plan.slack {
                return;
            }
        }
    }

    fn make(&mut self, parent: &Node, chosen: Move, child: &mut Node) {
        let front = &mut child.front;
        front.copy(&parent.front);
        for _ in 0..chosen.raises {
            if let Some(valley) = front.valley(self.plan.narrowest_first) {
                front.raise(valley, parent.gauge);
            }
        }
        let (index, count) = parent.left[chosen.slot as usize];
        let lot = &self.lots[index as usize];
        front.place(&lot.entry.profiles[usize::from(chosen.form)], chosen.x, chosen.y, parent.gauge);
        child.left.clone_from(&parent.left);
        child.gauge = parent.gauge;
        if count > 1 {
            child.left[chosen.slot as usize].1 -= 1;
        } else {
            child.left.remove(chosen.slot as usize);
            if lot.entry.gauge.width == parent.gauge.width || lot.entry.gauge.height == parent.gauge.height {
                child.gauge = self.gauge(&child.left);
            }
        }
        if !child.left.is_empty() {
            if child.gauge.height > parent.gauge.height {
                front.close_low_gaps(child.gauge);
            }
            front.close_narrow_valleys(child.gauge);
        }
        child.key = parent.key.wrapping_add(self.keys[index as usize]);
        child.credit = parent.credit + lot.price(count, self.share);
        child.worth = (parent.worth.0 + lot.worth.0, parent.worth.1 + lot.worth.1);
        child.cost = self.plan.guide.front(front) - child.credit;
        child.trail = parent.trail;
        child.put = Put { item: lot.item, form: chosen.form, x: chosen.x, y: chosen.y };
        let size = (front.levels.len() + 3 * front.floats.len()) as u64;
        self.work += MOVE_STEPS + LEVEL_STEPS * size * u64::from(1 + chosen.raises) + child.left.len() as u64 / 4;
    }
}
