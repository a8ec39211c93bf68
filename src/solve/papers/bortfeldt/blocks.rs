//! CLTRS's general blocks: pieces joined side to side into rectangles without waste.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Axis, Len};
use crate::slices::StableSort;
use crate::solve::meter::Meter;
use crate::solve::packing::Put;
use crate::solve::papers::drivers::{Form, Gain, Task};
use crate::solve::papers::fit_table::{Bits, FitTable};
use crate::solve::rng::Rng;
use crate::solve::stages::Stages;

/// Table 2's `max_bl`.
pub(super) const MOST_BLOCKS: usize = 10_000;

/// Pairs that are tried for each block that may be made, since most can be refused.
const PAIRS_PER_BLOCK: usize = 40;

/// With more wants than this, a table of each one's blocks costs more than it saves.
const MOST_TABLED: usize = 1_000;

pub(super) struct Block {
    pub(super) width: Len,
    pub(super) height: Len,
    pub(super) gain: Gain,
    /// Each want in it, in order, with how many copies.
    pub(super) uses: Vec<(u32, u32)>,
    pub(super) needs: Stages,
    /// The same for blocks of the same pieces.
    signature: u64,
    makeup: Makeup,
}

enum Makeup {
    Piece(Form),
    /// Two earlier blocks, the second after the first along the axis.
    Pair(Axis, usize, usize),
}

pub(super) struct Blocks {
    made: Vec<Block>,
    /// Indexes into `made`, by falling gain. A block's number is its place here.
    ranking: Vec<usize>,
    pub(super) table: FitTable,
    /// For each want, the blocks that use it; or empty.
    pub(super) users: Vec<Bits>,
}

impl Blocks {
    /// Every single piece, and up to `most` joins.
    pub(super) fn new(task: &Task<'_>, most: usize, meter: &mut Meter<'_>) -> Blocks {
        let single = |form: Form| Block {
            width: form.width,
            height: form.height,
            gain: task.worth.gain(form.item),
            uses: vec![(form.want as u32, 1)],
            needs: Stages::NONE,
            signature: Rng::new(form.want as u64).bits(),
            makeup: Makeup::Piece(form),
        };
        let mut made: Vec<Block> = task.forms().into_iter().map(single).collect();
        let pairs = join_all(task, &mut made, most);
        let mut ranking: Vec<usize> = (0..made.len()).collect();
        // Of equal blocks the earlier has fewer pieces, and so keeps small ones for later.
        ranking.order_by_key(|&index| Reverse(made[index].gain));
        let table = FitTable::new(ranking.iter().map(|&index| (made[index].width, made[index].height)).collect());
        let mut users = Vec::new();
        if task.wants.len() <= MOST_TABLED {
            users = vec![Bits::none(made.len()); task.wants.len()];
            for (number, &index) in ranking.iter().enumerate() {
                made[index].uses.iter().for_each(|&(want, _)| users[want as usize].insert(number));
            }
        }
        meter.spend(table.building_steps() + (300 * made.len() + 25 * pairs) as u64);
        Blocks { made, ranking, table, users }
    }

    pub(super) fn len(&self) -> usize {
        self.made.len()
    }

    #[inline]
    pub(super) fn get(&self, number: usize) -> &Block {
        &self.made[self.ranking[number]]
    }

    /// Adds the pieces of a block at `(x, y)` to `puts`.
    pub(super) fn unfold(&self, number: usize, x: Len, y: Len, puts: &mut Vec<Put>) {
        let mut pending = vec![(self.ranking[number], x, y)];
        while let Some((index, x, y)) = pending.pop() {
            match self.made[index].makeup {
                Makeup::Piece(form) => puts.push(form.at(x, y)),
                Makeup::Pair(Axis::X, first, second) => {
                    pending.extend([(first, x, y), (second, x + self.made[first].width, y)])
                }
                Makeup::Pair(Axis::Y, first, second) => {
                    pending.extend([(first, x, y), (second, x, y + self.made[first].height)])
                }
            }
        }
    }
}

/// Joins each block to the earlier ones that share a side with it, and gives how many pairs it tried.
fn join_all(task: &Task<'_>, made: &mut Vec<Block>, most: usize) -> usize {
    let (limit, mut pairs) = (made.len() + most, 0);
    let mut by_side: FxHashMap<(Axis, Len), Vec<usize>> = FxHashMap::default();
    let mut seen: FxHashSet<(Len, Len, u64)> = FxHashSet::default();
    let mut next = 0;
    while next < made.len() {
        for (axis, side) in [(Axis::X, made[next].height), (Axis::Y, made[next].width)] {
            let partners = by_side.entry((axis, side)).or_default();
            partners.push(next);
            for &partner in partners.iter() {
                if made.len() >= limit || pairs >= most * PAIRS_PER_BLOCK {
                    return pairs;
                }
                pairs += 1;
                let (a, b) = (&made[partner], &made[next]);
                let (width, height) =
                    if axis == Axis::X { (a.width + b.width, side) } else { (side, a.height + b.height) };
                let signature = a.signature.wrapping_add(b.signature);
                let needs = Stages::joined(axis as usize, a.needs, b.needs);
                let is_usable = width <= task.bin.width
                    && height <= task.bin.height
                    && Axis::BOTH.iter().any(|&first| task.stages.can_free(needs, first))
                    && are_in_stock(task, a, b);
                if is_usable && seen.insert((width, height, signature)) {
                    let (uses, makeup) = (uses_of_both(a, b), Makeup::Pair(axis, partner, next));
                    made.push(Block { width, height, gain: a.gain + b.gain, uses, needs, signature, makeup });
                }
            }
        }
        next += 1;
    }
    pairs
}

fn are_in_stock(task: &Task<'_>, a: &Block, b: &Block) -> bool {
    a.uses.iter().all(|&(want, copies)| {
        let others = b.uses.iter().find(|other| other.0 == want).map_or(0, |other| other.1);
        copies + others <= task.wants[want as usize].count
    })
}

fn uses_of_both(a: &Block, b: &Block) -> Vec<(u32, u32)> {
    let mut uses = [&a.uses[..], &b.uses[..]].concat();
    uses.sort_unstable();
    uses.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1 += next.1;
        }
        next.0 == kept.0
    });
    uses
}
