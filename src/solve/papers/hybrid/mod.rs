//! Zhang, Deng and Kang (2005): divide and conquer over an order of the pieces, improved by swaps.

#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use super::drivers::{Form, Gain, Packer, Task, Trial};
use super::fit_table::{Bits, FitTable};
use super::space::Space;
use crate::geometry::{Area, Len};
use crate::slices::StableSort;
use crate::solve::meter::Meter;
use crate::solve::packing::Put;

pub(super) static HYBRID: Packer = Packer::new(pack);

/// With more copies than this no budget makes a dent in the swaps, and the table of them grows large.
const MOST_SWAPPED: usize = 50_000;

/// Each batch of swaps is this many parallel tasks.
const TASKS: usize = 4;

/// The steps that one task should take, once the search has been going for a while.
const TASK_STEPS: u64 = 1_000_000;

fn pack(task: &Task<'_>, trial: &mut Trial<'_, '_>) {
    let pieces = Piece::all(task);
    let mut searches: Vec<Search> = Vec::new();
    // Section 3, strategy 2: once by area, and once by perimeter.
    for size in [Form::area, |form: &Form| form.width + form.height] {
        if !searches.is_empty() && !trial.goes_on() {
            return;
        }
        let mut pieces = pieces.clone();
        pieces.order_by_key(|piece| {
            (Reverse((task.worth.goes_first(piece.item()), size(&piece.forms[0]))), piece.item())
        });
        let order = Order::new(pieces, trial.meter);
        let Some(puts) = order.layout(task, trial.meter) else { return };
        searches.push(Search { gain: task.worth.total(&puts), order, next: (0, 1), best: None, batch: 8 });
        trial.offer(puts);
    }
    if (task.copies() > MOST_SWAPPED && !trial.is_published()) || task.wants.len() == 1 || !trial.goes_on() {
        return;
    }
    for search in &mut searches {
        let copies =
            search.order.pieces.iter().flat_map(|piece| (0..piece.count).map(|_| Piece { count: 1, ..*piece }));
        search.order = Order::new(copies.collect(), trial.meter);
    }
    // The two take turns, so that a short budget serves both.
    while !searches.is_empty() && trial.goes_on() {
        searches.retain_mut(|search| search.advance(task, trial));
    }
}

/// Copies of one item that stand together in an order.
#[derive(Clone, Copy)]
struct Piece {
    /// With its long side horizontal, then upright. The same twice if it has but one.
    forms: [Form; 2],
    count: u32,
    gain: Gain,
}

impl Piece {
    fn all(task: &Task<'_>) -> Vec<Piece> {
        let piece = |own: &[Form]| {
            let mut forms = [own[0], own[own.len() - 1]];
            forms.order_by_key(|form| form.height);
            Piece { forms, count: task.wants[own[0].want].count, gain: task.worth.gain(own[0].item) }
        };
        task.forms().chunk_by(|a, b| a.want == b.want).map(piece).collect()
    }

    fn item(&self) -> u32 {
        self.forms[0].item
    }

    fn form_within(&self, width: Len, height: Len) -> Option<&Form> {
        self.forms.iter().find(|form| form.width <= width && form.height <= height)
    }
}

struct Order {
    pieces: Vec<Piece>,
    /// Both forms of each piece, in turn.
    table: FitTable,
    all: Bits,
}

impl Order {
    fn new(pieces: Vec<Piece>, meter: &mut Meter<'_>) -> Order {
        let table =
            FitTable::new(pieces.iter().flat_map(|piece| piece.forms).map(|form| (form.width, form.height)).collect());
        meter.spend(table.building_steps() + 60 * pieces.len() as u64);
        Order { all: Bits::all(2 * pieces.len()), pieces, table }
    }

    /// The layout for this order, unless the meter runs out.
    fn layout(&self, task: &Task<'_>, meter: &mut Meter<'_>) -> Option<Vec<Put>> {
        let (mut unplaced, mut puts) = (self.all.clone(), Vec::new());
        let mut left: Vec<u32> = self.pieces.iter().map(|piece| piece.count).collect();
        let mut is_in_time = true;
        divide(task, &mut Vec::new(), Area::MAX, |space| {
            is_in_time = is_in_time && meter.spend(20 + self.table.finding_steps());
            let position = self.table.fitting(&unplaced, space.rect.width(), space.rect.height()).next()?;
            let (index, form) = (position / 2, &self.pieces[position / 2].forms[position % 2]);
            left[index] -= 1;
            if left[index] == 0 {
                strike(&mut unplaced, index);
            }
            puts.push(form.at(space.rect.x0, space.rect.y0));
            is_in_time.then_some(form)
        });
        is_in_time.then_some(puts)
    }

    /// The gain with the single copies at `swap` exchanged; something less if it comes to `most_waste`.
    fn gain_with(&self, task: &Task<'_>, swap: Swap, most_waste: Area, scratch: &mut Scratch) -> Gain {
        let Scratch { unplaced, spaces, steps } = scratch;
        unplaced.clone_from(&self.all);
        strike(unplaced, swap.0);
        strike(unplaced, swap.1);
        // The table stays as it is: the two are offered by hand, each at the other's place.
        let mut swapped = [(swap.0, &self.pieces[swap.1]), (swap.1, &self.pieces[swap.0])];
        let mut gain = 0;
        divide(task, spaces, most_waste, |space| {
            *steps += 8 + self.table.finding_steps();
            let (width, height) = (space.rect.width(), space.rect.height());
            let position = self.table.fitting(unplaced, width, height).next();
            let index = position.map_or(self.pieces.len(), |position| position / 2);
            for (place, piece) in swapped.iter_mut().filter(|(place, _)| *place < index) {
                if let Some(form) = piece.form_within(width, height) {
                    *place = usize::MAX;
                    gain += piece.gain;
                    return Some(form);
                }
            }
            let form = &self.pieces.get(index)?.forms[position? % 2];
            strike(unplaced, index);
            gain += self.pieces[index].gain;
            Some(form)
        });
        gain
    }
}

fn strike(unplaced: &mut Bits, index: usize) {
    unplaced.remove(2 * index);
    unplaced.remove(2 * index + 1);
}

/// Figure 3: puts what `select` gives in each space, and goes on with the part of the longer perimeter.
///
/// It gives up once `most_waste` is lost.
#[inline]
fn divide<'f>(
    task: &Task<'_>,
    spaces: &mut Vec<Space>,
    most_waste: Area,
    mut select: impl FnMut(&Space) -> Option<&'f Form>,
) {
    spaces.clear();
    spaces.push(Space { rect: task.bin.rect(), stages: task.stages });
    let mut waste = 0;
    while let Some(space) = spaces.pop().filter(|_| waste < most_waste) {
        let Some(form) = select(&space) else {
            waste += space.rect.area();
            continue;
        };
        let [beyond, beside] = space.split(form.width, form.height, space.across_longer_side());
        let girth = |space: &Space| space.rect.width() + space.rect.height();
        for part in if girth(&beyond) > girth(&beside) { [beside, beyond] } else { [beyond, beside] } {
            if !part.rect.is_empty() {
                spaces.push(part);
            }
        }
    }
}

/// Two places in an order, the earlier first.
type Swap = (usize, usize);

#[derive(Default)]
struct Scratch {
    unplaced: Bits,
    spaces: Vec<Space>,
    steps: u64,
}

/// Figure 4: tries every swap on the current order, moves to the best, and ends when none gains.
struct Search {
    order: Order,
    /// The best gain so far, and the swap that gives it if the current order does not.
    gain: Gain,
    best: Option<Swap>,
    next: Swap,
    /// How many swaps a task takes.
    batch: usize,
}

impl Search {
    /// Tries a batch of swaps, and says whether there are more.
    fn advance(&mut self, task: &Task<'_>, trial: &mut Trial<'_, '_>) -> bool {
        let batches: Vec<Vec<Swap>> = (0..TASKS).map(|_| self.next_swaps(trial.meter)).collect();
        let (order, spent) = (&self.order, trial.meter.spent());
        let (to_beat, most_waste) = (self.gain, task.waste_that_loses_to(self.gain));
        let bests = trial.meter.parallel(batches, trial.meter.left() / TASKS as u64 + 1, |swaps, meter| {
            let (mut best, mut scratch) = ((to_beat, None), Scratch::default());
            for swap in swaps {
                let gain = order.gain_with(task, swap, most_waste, &mut scratch);
                if gain > best.0 {
                    best = (gain, Some(swap));
                }
                meter.spend(std::mem::take(&mut scratch.steps));
            }
            best
        });
        if trial.meter.spent() - spent < TASK_STEPS.min(spent / 16) * TASKS as u64 {
            self.batch = (2 * self.batch).min(4096);
        }
        for (gain, swap) in bests {
            if gain > self.gain {
                (self.gain, self.best) = (gain, swap);
            }
        }
        let is_swept = self.next.1 >= self.order.pieces.len();
        let Some(swap) = self.best.filter(|_| is_swept || self.gain > trial.best_gain()) else { return !is_swept };
        let mut pieces = self.order.pieces.clone();
        pieces.swap(swap.0, swap.1);
        let order = Order::new(pieces, trial.meter);
        // A gain that was found is not lost to the end of the budget.
        order.layout(task, &mut trial.meter.part(Meter::UNLIMITED)).map(|puts| trial.offer(puts));
        if is_swept {
            (self.order, self.best, self.next) = (order, None, (0, 1));
        }
        true
    }

    /// The next swaps that change the order.
    fn next_swaps(&mut self, meter: &mut Meter<'_>) -> Vec<Swap> {
        let (pieces, mut swaps) = (&self.order.pieces, Vec::new());
        while swaps.len() < self.batch && self.next.1 < pieces.len() && meter.spend(2) {
            let (first, second) = self.next;
            if pieces[first].item() != pieces[second].item() {
                swaps.push(self.next);
            }
            self.next = if second + 1 < pieces.len() { (first, second + 1) } else { (first + 1, first + 2) };
        }
        swaps
    }
}
