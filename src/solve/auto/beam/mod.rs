//! Beam search that fills one bin, an item at a level (after Libralesso and Fontan 2021, and Wei et al. 2011).
//!
//! A state's score is the bonus of its items, less its waste, less a charge for each edge that is not
//! yet lined up with another. The two frontiers, [`Skyline`] and [`Nest`], differ in where items may go.

mod catalog;
mod nest;
mod obstacles;
mod regions;
mod shortlist;
mod skyline;

use std::ops::Range;

use crate::geometry::{Axis, Rect};
use crate::solve::job::Job;
use crate::solve::meter::Meter;
use crate::solve::packing::Put;
use crate::solve::sawable::drop_slivers;
use crate::solve::stages::Stages;
pub(super) use catalog::{Catalog, Pair, Price, Supply};
use nest::Nest;
use obstacles::obstacles;
use regions::{Region, regions};
use shortlist::{Move, Shortlist};
use skyline::Skyline;

/// The most moves that one search remembers, and the most bytes in one level's states.
const MAX_HISTORY: usize = 12_000_000;
const MAX_LEVEL_BYTES: usize = 24 << 20;

/// About how many obstacles lie within [`Field::horizon`].
const OBSTACLES_IN_SIGHT: f64 = 24.0;

/// So few copies are placed in a moment, so a fill is finished with them even when time is up.
pub(super) const FEW_COPIES: u32 = 1_000;

/// The part of a bin to fill.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) job: &'a Job,
    pub(super) bin: usize,
    pub(super) area: Rect,
    /// The axis of the first cuts, where pins have to be cut out.
    pub(super) first_cut: Axis,
    /// What the area is allowed. Where that leaves a choice of axis, a beam settles it by its first two items.
    pub(super) stages: Stages,
}

/// How a beam judges its states.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guide {
    pub(super) guillotine: bool,
    /// The most that an edge out of line is charged, as an area.
    pub(super) step_cost: f64,
    /// The length along which such an edge is taken to waste its offset.
    pub(super) step_length: f64,
    /// Whether a skyline fills its narrowest valley rather than its lowest.
    pub(super) narrowest_first: bool,
    /// Whether everything is meant to fit, so that shutting an item out is a loss.
    pub(super) wants_all: bool,
    /// Whether there is a packing to fall back on, so that the clock may leave a long fill unfinished.
    pub(super) may_quit: bool,
}

/// The region and the guide as a frontier sees them: at the origin, and transposed with the catalog.
struct Field {
    size: Pair,
    /// Their corners, the lowest first.
    obstacles: Vec<[Pair; 2]>,
    /// For each obstacle, how high it and those before it reach.
    obstacle_tops: Vec<i32>,
    /// About how many obstacles one look at a band of the region meets.
    crowd: usize,
    /// How far from a corner an item is moved to get past obstacles. Where they are few, that is the whole region.
    horizon: Pair,
    /// The corner beyond which there is no obstacle.
    clear_from: Pair,
    stages: Stages,
    /// The gaps that `min_waste` forbids.
    slivers: Range<i32>,
    /// The bit of [`catalog::Form::against_grain`] that bars a form here, or 0.
    grain: u8,
    guide: Guide,
    /// The greatest offset that is charged less than `step_cost`.
    tolerance: i32,
}

impl Field {
    fn new(target: &Target<'_>, region: &Region, obstacles: &[Rect], guide: Guide, catalog: &Catalog) -> Field {
        let transposed = catalog.transposed;
        let pair = |x: i64, y: i64| if transposed { [y as i32, x as i32] } else { [x as i32, y as i32] };
        let Rect { x0, y0, .. } = region.rect;
        let bin = &target.job.bins[target.bin];
        let inside = obstacles.iter().map(|rect| rect.intersection(&region.rect).moved(-x0, -y0));
        let corners = |rect: Rect| [pair(rect.x0, rect.y0), pair(rect.x1, rect.y1)];
        let mut obstacles: Vec<[Pair; 2]> = inside.filter(|rect| !rect.is_empty()).map(corners).collect();
        obstacles.sort_by_key(|[low, _]| low[1]);
        let tops = obstacles.iter().scan(0, |top, [_, high]| {
            *top = high[1].max(*top);
            Some(*top)
        });
        let size = pair(region.rect.width(), region.rect.height());
        let share_in_sight = (OBSTACLES_IN_SIGHT / obstacles.len() as f64).sqrt().min(1.0);
        let in_sight = |axis: usize| (f64::from(size[axis]) * share_in_sight) as i32;
        Field {
            horizon: [0, 1].map(|axis| in_sight(axis).max(catalog.longest[axis]).min(size[axis])),
            clear_from: [0, 1].map(|axis| obstacles.iter().map(|[_, high]| high[axis]).max().unwrap_or(0)),
            obstacle_tops: tops.collect(),
            crowd: obstacles.len().min(4 * obstacles.len().isqrt()),
            size,
            obstacles,
            stages: if transposed { region.stages.transposed() } else { region.stages },
            slivers: target.job.saw.slivers(),
            grain: bin.grain.map_or(0, |axis| 1 << axis as u8),
            guide,
            tolerance: (guide.step_cost / guide.step_length).min(1e9) as i32,
        }
    }

    /// The obstacles that reach into the box of `size` at `at`.
    #[inline]
    fn obstacles_in(&self, at: Pair, size: Pair) -> impl Iterator<Item = [Pair; 2]> {
        let first = self.obstacle_tops.partition_point(|&top| top <= at[1]);
        let below_top = self.obstacles[first..].iter().take_while(move |[low, _]| low[1] < at[1] + size[1]);
        below_top.filter(move |obstacle| is_in_way(obstacle, at, size)).copied()
    }
}

#[inline]
fn is_in_way([low, high]: &[Pair; 2], at: Pair, size: Pair) -> bool {
    (0..2).all(|axis| at[axis] < high[axis] && low[axis] < at[axis] + size[axis])
}

/// The edge between what is decided and what is free.
trait Frontier: Default {
    fn start(field: &Field, least: Pair) -> Self;
    fn copy_from(&mut self, source: &Self);
    /// Offers the moves from here. `gain` is the area and the bonus of what is placed.
    fn expand(&self, scratch: &mut Self, from: &Origin<'_>, gain: f64, list: &mut Shortlist);
    /// Makes a move and gives the item's corner. `least` is the supply's before the move.
    fn place(&mut self, field: &Field, spot: u32, size: Pair, least: Pair) -> Pair;
    /// Whether an item of `size` may still find room.
    fn admits(&self, field: &Field, size: Pair) -> bool;
    fn key(&self) -> u64;
    /// Its number of parts, which its work is in proportion to.
    fn len(&self) -> usize;
}

/// What a frontier needs to know of its state to offer moves.
struct Origin<'a> {
    field: &'a Field,
    catalog: &'a Catalog,
    supply: &'a Supply,
}

#[derive(Default)]
struct State<F> {
    frontier: F,
    supply: Supply,
    gain: f64,
    worth: f64,
}

/// Fills `target` from `supply`, which it leaves as it is.
pub(super) fn fill_bin(
    catalog: &Catalog,
    supply: &Supply,
    target: Target<'_>,
    guide: Guide,
    width: usize,
    meter: &mut Meter<'_>,
) -> Vec<Put> {
    let (regions, obstacles) = (regions(&target), obstacles(catalog, supply, &target, meter));
    let mut fill_region = |region: &Region, supply: &Supply, guide: Guide| {
        if region.rect.is_empty() || supply.copies == 0 {
            return Vec::new();
        }
        fill(catalog, supply, &Field::new(&target, region, &obstacles, guide, catalog), region, width, meter)
    };
    let mut puts = Vec::new();
    if let [region] = &regions[..] {
        puts = fill_region(region, supply, guide);
    } else {
        let mut supply = supply.clone();
        for region in &regions {
            let part = fill_region(region, &supply, Guide { wants_all: false, ..guide });
            part.iter().for_each(|put| supply.take(catalog, put.item, 1));
            puts.extend(part);
        }
    }
    drop_slivers(target.job, target.bin, puts, meter)
}

/// The most worth that a beam of `width` states puts in `region`.
///
/// Once the meter runs out it goes on with one state, so the result is a finished fill unless the guide may quit.
fn fill(
    catalog: &Catalog,
    supply: &Supply,
    field: &Field,
    region: &Region,
    width: usize,
    meter: &mut Meter<'_>,
) -> Vec<Put> {
    let mut puts = match field.guide.guillotine {
        true => search::<Nest>(catalog, supply, field, width, meter),
        false => search::<Skyline>(catalog, supply, field, width, meter),
    };
    for put in &mut puts {
        let (x, y) = if catalog.transposed { (put.y, put.x) } else { (put.x, put.y) };
        (put.x, put.y) = (region.rect.x0 + x, region.rect.y0 + y);
    }
    puts
}

fn search<F: Frontier>(
    catalog: &Catalog,
    supply: &Supply,
    field: &Field,
    width: usize,
    meter: &mut Meter<'_>,
) -> Vec<Put> {
    let levels = ((area(field.size) / catalog.mean_area) as usize).clamp(1, supply.copies as usize);
    let mut width = width.min(MAX_LEVEL_BYTES / (supply.size() + 300)).min(MAX_HISTORY / 2 / levels).max(1);
    let root = State { frontier: F::start(field, supply.least), supply: supply.clone(), gain: 0.0, worth: 0.0 };
    let (mut level, mut next): (Vec<State<F>>, Vec<State<F>>) = (vec![root], Vec::new());
    let (mut list, mut scratch, mut seen) = (Shortlist::default(), F::default(), Seen::default());
    // A move's parent is its place in `history`, where the root has the first.
    let mut history: Vec<Move> = vec![Move::default()];
    let (mut best, mut best_worth) = (0, 0.0);
    let (mut count, mut keep) = (1, width);
    list.grain = field.grain;
    list.steps += 600 + supply.size() as u64 / 8;
    for placed in 0..supply.copies {
        let first = history.len() - count;
        list.best.restart(keep);
        for (index, state) in level[..count].iter().enumerate() {
            list.parent = (first + index) as u32;
            let from = Origin { field, catalog, supply: &state.supply };
            state.frontier.expand(&mut scratch, &from, state.gain - shut_out(state, catalog, field), &mut list);
        }
        list.steps += list.best.trim();
        seen.restart(list.best.moves.len());
        count = 0;
        for (index, &(_, step)) in list.best.moves.iter().enumerate() {
            if next.len() == count {
                next.push(State::default());
            }
            let (parent, child) = (&mut level[step.parent as usize - first], &mut next[count]);
            if list.best.moves.get(index + 1).is_some_and(|(_, later)| later.parent == step.parent) {
                child.frontier.copy_from(&parent.frontier);
                child.supply.clone_from(&parent.supply);
                (child.gain, child.worth) = (parent.gain, parent.worth);
                list.steps += supply.size() as u64 / 24;
            } else {
                std::mem::swap(parent, child);
            }
            advance(child, catalog, field, step);
            list.steps += 110 + 7 * (child.frontier.len() + field.crowd) as u64;
            if seen.insert(child.supply.key ^ child.frontier.key()) {
                if child.worth > best_worth || child.supply.copies == 0 {
                    (best, best_worth) = (history.len(), child.worth);
                }
                history.push(step);
                count += 1;
            }
        }
        if count == 0 {
            break;
        }
        if !meter.spend(std::mem::take(&mut list.steps)) || history.len() > MAX_HISTORY {
            width = 1;
        }
        if meter.is_interrupted() && field.guide.may_quit && supply.copies - placed > FEW_COPIES {
            break;
        }
        // Duplicates show only once the moves are made, so the next level allows for as many again.
        keep = (width * list.best.moves.len() / count).min(3 * width);
        std::mem::swap(&mut level, &mut next);
    }
    meter.spend(list.steps);
    replay::<F>(catalog, supply, field, &history, best)
}

#[inline]
fn advance<F: Frontier>(state: &mut State<F>, catalog: &Catalog, field: &Field, step: Move) -> Pair {
    let form = &catalog.forms[step.form()];
    let corner = state.frontier.place(field, step.spot(), form.size, state.supply.least);
    state.supply.take(catalog, form.item, 1);
    state.gain += area(form.size) + form.bonus;
    state.worth += catalog.entries[form.item as usize].worth;
    corner
}

/// The area of a hard item for which `state` has no room left.
#[inline]
fn shut_out<F: Frontier>(state: &State<F>, catalog: &Catalog, field: &Field) -> f64 {
    if !field.guide.wants_all {
        return 0.0;
    }
    let sizes = |item: u32| catalog.entries[item as usize].forms.map(|form| catalog.forms[form as usize].size);
    let is_out = |sizes: &[Pair; 2]| !sizes.iter().any(|&size| state.frontier.admits(field, size));
    state.supply.hardest(catalog).map(sizes).into_iter().find(is_out).map_or(0.0, |[size, _]| area(size))
}

fn replay<F: Frontier>(catalog: &Catalog, supply: &Supply, field: &Field, history: &[Move], last: usize) -> Vec<Put> {
    let ancestors = std::iter::successors(Some(last), |&at| Some(history[at].parent as usize));
    let steps: Vec<Move> = ancestors.take_while(|&at| at > 0).map(|at| history[at]).collect();
    let mut state = State { frontier: F::start(field, supply.least), supply: supply.clone(), gain: 0.0, worth: 0.0 };
    let put = |&step: &Move| {
        let ([x, y], form) = (advance(&mut state, catalog, field, step), &catalog.forms[step.form()]);
        Put { item: form.item, form: form.form, x: x.into(), y: y.into() }
    };
    steps.iter().rev().map(put).collect()
}

#[inline]
fn area(size: Pair) -> f64 {
    f64::from(size[0]) * f64::from(size[1])
}

#[inline]
fn mix(key: u64, pair: Pair) -> u64 {
    (key.rotate_left(23) ^ ((pair[0] as u64) << 32 | pair[1] as u64)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// The keys of one level. A key that lost its slot to another only lets a duplicate through.
#[derive(Default)]
struct Seen {
    slots: Vec<u64>,
}

impl Seen {
    fn restart(&mut self, keys: usize) {
        self.slots.clear();
        self.slots.resize(4 * keys, 0);
    }

    #[inline]
    fn insert(&mut self, key: u64) -> bool {
        let slot = (((key >> 32) * self.slots.len() as u64) >> 32) as usize;
        std::mem::replace(&mut self.slots[slot], key | 1) != key | 1
    }
}
