//! Tries every order of cuts that could matter, for one that leaves no waste below `min_waste`.

use rustc_hash::FxHashSet;

use super::pass::{Pass, Side};
use super::table::{Stage, Table};
use crate::geometry::{Axis, Len, Rect};
use crate::slices::StableSort;

/// The patience that each piece adds.
const PATIENCE_PER_PIECE: u64 = 100;

/// Bounds the recursion.
const DEEPEST: u32 = 300;

/// Such an order, or else whether the search gave up before it had tried them all.
pub(super) fn passes(table: &Table<'_>, patience: u64) -> Result<Vec<Pass>, bool> {
    let patience = patience + PATIENCE_PER_PIECE * table.pieces.len() as u64;
    let mut search = Search { table, passes: Vec::new(), hopeless: FxHashSet::default(), patience };
    match search.frees(table.board.whole, table.pieces, Stage::default(), 0) {
        Ok(true) => Ok(search.passes),
        Ok(false) => Err(false),
        Err(GaveUp) => Err(true),
    }
}

struct GaveUp;

struct Search<'a> {
    table: &'a Table<'a>,
    passes: Vec<Pass>,
    hopeless: FxHashSet<(Rect, Stage)>,
    patience: u64,
}

impl Search<'_> {
    /// Adds the passes that free `pieces` from `panel`, if there are any.
    fn frees(&mut self, panel: Rect, pieces: &[Rect], stage: Stage, depth: u32) -> Result<bool, GaveUp> {
        if pieces == [panel] {
            return Ok(true);
        }
        let key = (panel, self.table.as_key(stage));
        if self.hopeless.contains(&key) {
            self.patience = self.patience.checked_sub(1).ok_or(GaveUp)?;
            return Ok(false);
        }
        self.patience = self.patience.checked_sub(pieces.len() as u64).filter(|_| depth < DEEPEST).ok_or(GaveUp)?;
        let hull = pieces.iter().fold(pieces[0], |all, piece| all.hull(piece));
        let done = self.has_room(&panel, &hull)
            && (self.parts(panel, pieces, stage, depth)? || self.takes_waste(panel, &hull, pieces, stage, depth)?);
        if !done {
            self.hopeless.insert(key);
        }
        Ok(done)
    }

    /// The waste beside an outermost piece is never wider than the margin there.
    fn has_room(&self, panel: &Rect, hull: &Rect) -> bool {
        let waste = |axis, side| Pass::along(*panel, axis, side, hull, self.table.kerf).near_and_far(self.table.kerf).1;
        Axis::BOTH.into_iter().all(|axis| Side::BOTH.into_iter().all(|side| !self.table.is_thin(&waste(axis, side))))
    }

    fn takes_waste(
        &mut self,
        panel: Rect,
        hull: &Rect,
        pieces: &[Rect],
        stage: Stage,
        depth: u32,
    ) -> Result<bool, GaveUp> {
        let (kerf, inner) = (self.table.kerf, panel.intersection(&self.table.board.inner));
        let has_narrow_piece = pieces.iter().any(|piece| self.is_narrow(piece));
        for (axis, side) in Axis::BOTH.into_iter().flat_map(|axis| Side::BOTH.map(|side| (axis, side))) {
            // Bare trim can always wait. So can a wide margin, unless a narrow piece would slice it thin.
            let margin = side.margin(axis, &inner, hull);
            let can_wait = pieces.len() > 1 && (margin == 0 || margin > kerf && !has_narrow_piece);
            if side.margin(axis, &panel, hull) <= 0 || can_wait {
                continue;
            }
            let pass = Pass::along(panel, axis, side, hull, kerf);
            if self.frees(pass.near_and_far(kerf).0, pieces, stage, depth + 1)? {
                self.passes.push(pass);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn parts(&mut self, panel: Rect, pieces: &[Rect], stage: Stage, depth: u32) -> Result<bool, GaveUp> {
        let (kerf, mut sorted) = (self.table.kerf, pieces.to_vec());
        let first = stage.axis.or(self.table.guillotine.first).unwrap_or(Axis::Y);
        for axis in [first, first.other()] {
            let Some(next) = self.table.next_stage(stage, axis) else { continue };
            sorted.sort_unstable_by_key(|piece| (piece.span(axis), *piece));
            let (mut gaps, mut reach) = (Vec::new(), sorted[0].span(axis).1);
            for (index, piece) in sorted.iter().enumerate().skip(1) {
                if piece.span(axis).0 >= reach + kerf {
                    gaps.push((index, reach));
                }
                reach = reach.max(piece.span(axis).1);
            }
            // Halving keeps the recursion shallow.
            gaps.order_by_key(|&(index, _)| index.abs_diff(sorted.len() / 2));
            for (index, reach) in gaps {
                let groups = [&sorted[..index], &sorted[index..]];
                for at in self.places(&panel, groups, axis, reach)? {
                    let (pass, mark) = (Pass { panel, axis, at, fence_side: Side::Low }, self.passes.len());
                    let (halves, small) = (pass.halves(kerf), usize::from(index > sorted.len() / 2));
                    if self.frees(halves[small], groups[small], next, depth + 1)?
                        && self.frees(halves[1 - small], groups[1 - small], next, depth + 1)?
                    {
                        self.passes.push(pass);
                        return Ok(true);
                    }
                    self.passes.truncate(mark);
                }
            }
        }
        Ok(false)
    }

    /// Where to try a cut between two groups, the lower of which ends at `reach`.
    ///
    /// The places that work form closed intervals. One starts at the gap's start, where some waste on the low side
    /// becomes wide enough, or where the blade starts to take some waste on the high side whole.
    fn places(&mut self, panel: &Rect, [low, high]: [&[Rect]; 2], axis: Axis, reach: Len) -> Result<Vec<Len>, GaveUp> {
        let (kerf, least) = (self.table.kerf, self.table.guillotine.min_waste);
        let last = high[0].span(axis).0 - kerf;
        if last == reach {
            return Ok(vec![reach]);
        }
        self.patience = self.patience.checked_sub((low.len() + high.len()) as u64).ok_or(GaveUp)?;
        let mut places = vec![reach, last];
        places.extend(low.iter().map(|piece| piece.span(axis).1 + kerf + least));
        places.extend(high.iter().map(|piece| piece.span(axis).0 - 2 * kerf));
        if low.iter().any(|piece| self.is_narrow(piece)) {
            // Waste across the cut is as wide as the panel around a narrow piece, which can start up to a kerf early.
            let start = panel.span(axis).0;
            let starts = low.iter().map(|piece| piece.span(axis).0).filter(|&edge| edge + least > reach);
            places.extend(starts.flat_map(|edge| [edge, edge - kerf, start]).map(|edge| edge + least));
            places.extend(low.iter().map(|piece| piece.span(axis).1 + kerf));
        }
        places.retain(|at| (reach..=last).contains(at));
        places.sort_unstable();
        places.dedup();
        Ok(places)
    }

    fn is_narrow(&self, piece: &Rect) -> bool {
        piece.width().min(piece.height()) < self.table.guillotine.min_waste
    }
}
