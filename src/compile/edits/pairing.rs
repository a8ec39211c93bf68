//! Which written sheet and line each sheet and placement of a new layout takes over.

use std::cmp::Reverse;
use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::model::{Layout, Placement, Sheet};
use crate::slices::StableSort;

/// How many written sheets are asked about one placement. Most sheets of an order may have it, in their corner.
const MAX_CANDIDATES: usize = 32;

/// A pin outweighs any number of other placements, so that it stays under the comments that were written for it.
const PIN_WEIGHT: u64 = 1 << 32;

/// One placement of the written layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Written {
    pub(super) sheet: usize,
    pub(super) placement: usize,
}

/// A sheet of the new layout.
pub(super) struct PairedSheet<'a> {
    pub(super) new: &'a Sheet,
    pub(super) written: Option<usize>,
    /// The lines that stay on this sheet come first, in their order.
    pub(super) placements: Vec<(Placement, Option<Written>)>,
}

/// The sheets of `new` in the order that the text will have them: the written ones, and then the others.
///
/// A written sheet that is not `reusable` is paired with none, though its lines may be.
pub(super) fn pair<'a>(old: &Layout, new: &'a Layout, reusable: impl Fn(usize) -> bool) -> Vec<PairedSheet<'a>> {
    let unpaired = |sheet: &Sheet| sheet.placements.iter().map(|&placement| (placement, None)).collect();
    let sheets = new.sheets.iter().zip(pair_sheets(old, new, reusable));
    let mut sheets: Vec<_> =
        sheets.map(|(new, written)| PairedSheet { new, written, placements: unpaired(new) }).collect();
    sheets.order_by_key(|sheet| sheet.written.unwrap_or(usize::MAX));

    let mut lines = Lines { old, taken: old.sheets.iter().map(|sheet| vec![false; sheet.placements.len()]).collect() };
    lines.hand_out(&mut sheets, |sheet, at| (sheet, at));
    lines.hand_out(&mut sheets, |sheet, at| (sheet, at.piece, at.x, at.y));
    lines.hand_out(&mut sheets, |sheet, at| (sheet, at.piece));
    lines.hand_out(&mut sheets, |_, at| at);
    lines.hand_out(&mut sheets, |_, at| at.piece);
    for sheet in &mut sheets {
        let own = |line: &Written| Some(line.sheet) == sheet.written;
        sheet.placements.order_by_key(|(_, line)| line.filter(own).map_or(usize::MAX, |line| line.placement));
    }
    sheets
}

/// For each new sheet, a written one of its container: an equal one, or the most alike, or else the next.
fn pair_sheets(old: &Layout, new: &Layout, reusable: impl Fn(usize) -> bool) -> Vec<Option<usize>> {
    let mut sheets = Sheets {
        old,
        new,
        paired: vec![None; new.sheets.len()],
        is_free: (0..old.sheets.len()).map(reusable).collect(),
    };
    let contents = |sheet: &Sheet| {
        let mut placements = sheet.placements.clone();
        placements.sort_unstable();
        (sheet.container, placements)
    };
    sheets.pair_equal(|sheet| (contents(sheet), sheet.times));
    sheets.pair_equal(contents);
    sheets.pair_alike();
    sheets.pair_equal(|sheet| sheet.container);
    sheets.paired
}

struct Sheets<'a> {
    old: &'a Layout,
    new: &'a Layout,
    paired: Vec<Option<usize>>,
    is_free: Vec<bool>,
}

impl Sheets<'_> {
    fn pair_equal<Key: Eq + Hash>(&mut self, key: impl Fn(&Sheet) -> Key) {
        let mut free: FxHashMap<Key, VecDeque<usize>> = FxHashMap::default();
        for (index, sheet) in self.old.sheets.iter().enumerate().filter(|&(index, _)| self.is_free[index]) {
            free.entry(key(sheet)).or_default().push_back(index);
        }
        for (sheet, paired) in self.new.sheets.iter().zip(&mut self.paired).filter(|(_, paired)| paired.is_none()) {
            *paired = free.get_mut(&key(sheet)).and_then(VecDeque::pop_front);
            paired.inspect(|&written| self.is_free[written] = false);
        }
    }

    fn pair_alike(&mut self) {
        let mut holders: FxHashMap<(usize, Placement), Vec<usize>> = FxHashMap::default();
        for (index, sheet) in self.old.sheets.iter().enumerate().filter(|&(index, _)| self.is_free[index]) {
            sheet.placements.iter().for_each(|&at| holders.entry((sheet.container, at)).or_default().push(index));
        }
        let mut likeness: FxHashMap<(usize, usize), u64> = FxHashMap::default();
        for (index, sheet) in self.new.sheets.iter().enumerate().filter(|&(index, _)| self.paired[index].is_none()) {
            for &at in &sheet.placements {
                let holders = holders.get(&(sheet.container, at)).map_or(&[][..], Vec::as_slice);
                let nearest = holders.partition_point(|&written| written < index).saturating_sub(MAX_CANDIDATES / 2);
                for &written in holders[nearest..].iter().take(MAX_CANDIDATES) {
                    *likeness.entry((index, written)).or_default() += if at.pinned { PIN_WEIGHT } else { 1 };
                }
            }
        }
        let mut pairs = Vec::from_iter(likeness);
        pairs.sort_unstable_by_key(|&((index, written), shared)| {
            (Reverse(shared), index.abs_diff(written), index, written)
        });
        for ((index, written), _) in pairs {
            if self.paired[index].is_none() && std::mem::take(&mut self.is_free[written]) {
                self.paired[index] = Some(written);
            }
        }
    }
}

struct Lines<'a> {
    old: &'a Layout,
    taken: Vec<Vec<bool>>,
}

impl Lines<'_> {
    /// Gives each placement that has no line yet the first free one with its key, which is of its written sheet and itself.
    fn hand_out<Key: Eq + Hash>(
        &mut self,
        sheets: &mut [PairedSheet<'_>],
        key: impl Fn(Option<usize>, Placement) -> Key,
    ) {
        let mut free: FxHashMap<Key, VecDeque<Written>> = FxHashMap::default();
        for (sheet, old) in self.old.sheets.iter().enumerate() {
            for (placement, &at) in old.placements.iter().enumerate().filter(|&(index, _)| !self.taken[sheet][index]) {
                free.entry(key(Some(sheet), at)).or_default().push_back(Written { sheet, placement });
            }
        }
        for sheet in sheets {
            for (at, line) in sheet.placements.iter_mut().filter(|(_, line)| line.is_none()) {
                *line = free.get_mut(&key(sheet.written, *at)).and_then(VecDeque::pop_front);
                line.inspect(|line| self.taken[line.sheet][line.placement] = true);
            }
        }
    }
}
