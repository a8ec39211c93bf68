//! Chooses a sheet's cuts, by dynamic programming over the panels that sensible cuts make.
//!
//! A panel either loses its waste on one side, or is sliced from a clean edge. A slice is one of the parts between
//! which a cut fits, or several that share a cut across. The slicing may stop early, and the rest be turned. Pieces
//! always lie at the fence, and each slice is measured from it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::offcuts::Flaws;
use super::rules::{Figures, Rules};
use crate::geometry::{Area, Axis, Len, Rect};
use crate::verify::saw::{Pass, Side, Stage, Table};

/// After looking at this many pieces, and a share for each, the search tries only what it must.
const BREADTH: usize = 30_000;
const BREADTH_PER_PIECE: usize = 4;

/// After this many for each piece on top of that, it gives up.
const PATIENCE_PER_PIECE: usize = 60;

/// Bounds the recursion.
const DEEPEST: u32 = 60;

/// Slices of unequal parts are tried in panels of at most so many parts.
const MOST_PARTS_TO_MIX: usize = 40;

/// The cuts that promise the best plan, in no order: one or two sets, or none if the search gave up.
pub(super) fn choose(table: &Table<'_>, rules: &Rules, flaws: &Flaws) -> Vec<Vec<Pass>> {
    let count = table.pieces.len();
    let mut chooser = Chooser {
        table,
        rules,
        flaws,
        pieces: table.pieces.to_vec(),
        links: Vec::with_capacity(256),
        known: FxHashMap::default(),
        offcuts: FxHashMap::default(),
        seen: 0,
        breadth: BREADTH + BREADTH_PER_PIECE * count,
        depth: 0,
    };
    let Some(ways) = chooser.ways(table.board.whole, 0..count, Stage::default(), None) else { return Vec::new() };
    let links = if ways.plain.figures == ways.keeping.figures { 1 } else { 2 };
    [ways.keeping, ways.plain][..links].iter().map(|way| chooser.passes(way.link)).collect()
}

/// One way to cut up a panel.
#[derive(Clone, Copy, Default)]
struct Way {
    figures: Figures,
    /// The fence's distance at the first cut, or 0 if there is none.
    first: Len,
    /// The same at the end of the first series of slices.
    last: Len,
    /// The same at the end of the latest slice's own first series.
    last_within: Len,
    link: Option<u32>,
}

/// Only a sheet's largest offcut counts, so a panel has a best way for holding it and one for not.
#[derive(Clone, Copy, Default)]
struct Ways {
    plain: Way,
    keeping: Way,
}

/// A pass, if any, and those of two ways.
#[derive(Clone, Copy)]
struct Link {
    pass: Option<Pass>,
    others: [Option<u32>; 2],
}

/// Pieces between which no cut on the axis fits.
struct Part {
    pieces: Range<usize>,
    hull: Rect,
}

/// A panel that is being sliced from its `side`, with its parts in that order.
struct Slicing<'a> {
    panel: Rect,
    axis: Axis,
    side: Side,
    stage: Stage,
    parts: &'a [Part],
}

struct Chooser<'a> {
    table: &'a Table<'a>,
    rules: &'a Rules,
    flaws: &'a Flaws,
    /// A stack of the pieces of the panels under way.
    pieces: Vec<Rect>,
    links: Vec<Link>,
    known: FxHashMap<(Rect, Stage, Option<Axis>), Option<Ways>>,
    /// What [`Chooser::offcut_in`] has found among flaws.
    offcuts: FxHashMap<Rect, Area>,
    seen: usize,
    breadth: usize,
    depth: u32,
}

impl Chooser<'_> {
    /// The best ways to free `pieces` from `panel`. With `only`, the first cut is on that axis.
    fn ways(&mut self, panel: Rect, pieces: Range<usize>, stage: Stage, only: Option<Axis>) -> Option<Ways> {
        if pieces.len() == 1 {
            return self.finish(panel, self.pieces[pieces.start]);
        }
        let key = (panel, self.table.as_key(stage), only);
        if let Some(&ways) = self.known.get(&key) {
            return ways;
        }
        self.seen += pieces.len();
        if self.depth == DEEPEST || self.seen > 2 * self.breadth + PATIENCE_PER_PIECE * self.table.pieces.len() {
            return None;
        }
        self.depth += 1;
        let ways = self.explore(panel, pieces, stage, only);
        self.depth -= 1;
        self.known.insert(key, ways);
        ways
    }

    fn finish(&mut self, panel: Rect, piece: Rect) -> Option<Ways> {
        let mut best = (panel == piece).then(Ways::default);
        let trim = self.bare_trim(&panel, &piece);
        for (axis, side) in sides().filter(|&(axis, side)| side.margin(axis, &panel, &piece) > 0) {
            if trim.is_none_or(|trim| trim == (axis, side)) {
                let pass = Pass::along(panel, axis, side, &piece, self.table.kerf);
                let rest = self.finish(pass.near_and_far(self.table.kerf).0, piece);
                self.after_waste(pass, rest, &mut best);
            }
        }
        best
    }

    fn explore(&mut self, panel: Rect, pieces: Range<usize>, stage: Stage, only: Option<Axis>) -> Option<Ways> {
        let hull = self.pieces[pieces.clone()].iter().fold(self.pieces[pieces.start], |all, piece| all.hull(piece));
        let (mut best, base) = (None, self.pieces.len());
        let take_waste = |this: &mut Self, axis: Axis, side: Side, then: Option<Axis>, best: &mut Option<Ways>| {
            let pass = Pass::along(panel, axis, side, &hull, this.table.kerf);
            let rest = this.ways(pass.near_and_far(this.table.kerf).0, pieces.clone(), stage, then);
            this.after_waste(pass, rest, best);
        };
        if let Some((axis, side)) = self.bare_trim(&panel, &hull) {
            take_waste(self, axis, side, None, &mut best);
            return best;
        }
        let first = self.table.guillotine.first.unwrap_or(Axis::Y);
        let mut parts = [first, first.other()].map(|axis| (axis, self.parts(pieces.clone(), axis)));
        let margins = |axis: Axis| Side::BOTH.map(|side| side.margin(axis, &panel, &hull) > 0);
        let has_work = [0, 1].map(|index| parts[index].1.len() > 1 || margins(parts[index].0) != [false; 2]);
        // The direction that is asked for comes first wherever it parts anything.
        let must_wait = stage.axis.is_none() && self.table.guillotine.first.is_some() && parts[0].1.len() > 1;
        for (index, (axis, parts)) in parts.iter_mut().enumerate() {
            let axis = *axis;
            if only.is_some_and(|only| only != axis) {
                continue;
            }
            let margins = margins(axis);
            let next = self.table.next_stage(stage, axis).filter(|_| parts.len() > 1 && !(must_wait && index == 1));
            for side in Side::BOTH {
                if let Some(stage) = next.filter(|_| !margins[side as usize]) {
                    if side == Side::High {
                        parts.reverse();
                    }
                    self.slice(&Slicing { panel, axis, side, stage, parts }, &mut best);
                }
            }
            for side in Side::BOTH.into_iter().filter(|&side| margins[side as usize]) {
                if margins == [true; 2] {
                    if best.is_none() || self.is_broad() {
                        take_waste(self, axis, side, None, &mut best);
                    }
                } else if has_work[1 - index] {
                    take_waste(self, axis, side, Some(axis.other()), &mut best);
                }
            }
        }
        self.pieces.truncate(base);
        best
    }

    /// A side where pieces are within a kerf of the trim, on an axis with no clean edge to measure from. It comes off at once.
    fn bare_trim(&self, panel: &Rect, hull: &Rect) -> Option<(Axis, Side)> {
        let first = self.table.guillotine.first.unwrap_or(Axis::Y);
        let is_rough = |axis: Axis| Side::BOTH.iter().all(|side| side.margin(axis, panel, hull) > 0);
        let touches = |axis: Axis, side: Side| side.margin(axis, &self.table.board.inner, hull) <= self.table.kerf;
        let mut sides = [first, first.other()].into_iter().flat_map(|axis| Side::BOTH.map(|side| (axis, side)));
        sides.find(|&(axis, side)| touches(axis, side) && is_rough(axis))
    }

    /// Copies `pieces` to the top of the stack in their order along `axis`, and divides them at every possible cut.
    fn parts(&mut self, pieces: Range<usize>, axis: Axis) -> Vec<Part> {
        let start = self.pieces.len();
        self.pieces.extend_from_within(pieces);
        self.pieces[start..].sort_unstable_by_key(|piece| piece.span(axis).0);
        let mut parts: Vec<Part> = Vec::new();
        for (index, piece) in self.pieces.iter().enumerate().skip(start) {
            match parts.last_mut() {
                Some(part) if piece.span(axis).0 < part.hull.span(axis).1 + self.table.kerf => {
                    (part.pieces.end, part.hull) = (index + 1, part.hull.hull(piece));
                }
                _ => parts.push(Part { pieces: index..index + 1, hull: *piece }),
            }
        }
        parts
    }

    fn slice(&mut self, slicing: &Slicing<'_>, best: &mut Option<Ways>) {
        let Slicing { axis, side, stage, parts, .. } = *slicing;
        let (count, kerf, across) = (parts.len(), self.table.kerf, Some(axis.other()));
        let singles: Vec<Option<Ways>> = (0..count)
            .map(|index| self.ways(slicing.slice(index..index + 1, kerf), parts[index].pieces.clone(), stage, None))
            .collect();
        let blocks = if self.is_broad() { slicing.blocks(&singles) } else { Vec::new() };
        // For each part, the best ways to slice off all before it.
        let mut before: Vec<Option<Ways>> = vec![None; count];
        before[0] = Some(Ways::default());
        for start in 0..count {
            let own = blocks.partition_point(|block| block.start < start);
            let ends = blocks[own..].iter().take_while(|block| block.start == start).map(|block| block.end);
            let Some(done) = before[start] else { continue };
            let rest = slicing.rest(start);
            for end in [start + 1].into_iter().chain(ends) {
                let (pieces, slice) = (slicing.pieces(start..end), slicing.slice(start..end, kerf));
                let is_single = end == start + 1;
                let within = if is_single { singles[start] } else { self.ways(slice, pieces.clone(), stage, across) };
                let pass = Pass::along(rest, axis, side.other(), &slice, kerf);
                if end < count {
                    self.join(&done, Some(pass), within, None, &mut before[end]);
                    self.stop_at_gap(slicing, &done, start..end, best);
                } else if slice == rest {
                    self.join(&done, None, within, None, best);
                } else {
                    self.join(&done, Some(pass), within, Some(pass.near_and_far(kerf).1), best);
                    if self.is_broad() {
                        let turned = self.ways(rest, pieces, stage, across);
                        self.join(&done, None, turned, None, best);
                    }
                }
            }
        }
    }

    /// A slice takes the gap behind it along, so that the slicing goes on. This leaves it with the rest instead.
    fn stop_at_gap(&mut self, slicing: &Slicing<'_>, done: &Ways, taken: Range<usize>, best: &mut Option<Ways>) {
        let (kerf, count) = (self.table.kerf, slicing.parts.len());
        let hull = &slicing.parts[taken.end - 1].hull;
        let pass = Pass::along(slicing.rest(taken.start), slicing.axis, slicing.side.other(), hull, kerf);
        let (slice, rest) = pass.near_and_far(kerf);
        if rest == slicing.rest(taken.end) || !self.is_broad() {
            return;
        }
        let (within, mut stopped) = (self.ways(slice, slicing.pieces(taken.clone()), slicing.stage, None), None);
        self.join(done, Some(pass), within, None, &mut stopped);
        if let Some(stopped) = stopped {
            let beyond = self.ways(rest, slicing.pieces(taken.end..count), slicing.stage, None);
            self.join(&stopped, None, beyond, None, best);
        }
    }

    fn after_waste(&mut self, pass: Pass, rest: Option<Ways>, best: &mut Option<Ways>) {
        self.join(&Ways::default(), Some(pass), rest, Some(pass.near_and_far(self.table.kerf).1), best);
    }

    /// Offers `best` the ways of `done`, then `pass` in the same grip, then `within` for the panel that this gives.
    fn join(
        &mut self,
        done: &Ways,
        pass: Option<Pass>,
        within: Option<Ways>,
        waste: Option<Rect>,
        best: &mut Option<Ways>,
    ) {
        let Some(within) = within.filter(|_| waste.is_none_or(|waste| !self.table.is_thin(&waste))) else { return };
        // Only the largest offcut counts, and finding one among defects takes long.
        let known = done.plain.figures.offcut.max(within.plain.figures.offcut);
        let left = waste.map_or_else(Figures::default, |waste| Figures {
            shavings: self.table.board.is_narrower(&waste, self.rules.shaving_width()).into(),
            offcut: if waste.area() > known { self.offcut_in(&waste) } else { 0 },
            ..Figures::default()
        });
        let (kerf, link) = (self.table.kerf, self.links.len() as u32);
        let joined = |done: &Way, within: &Way| {
            let mut way = Way { figures: done.figures.with(&within.figures, 1).with(&left, 1), ..*done };
            if let Some(fence) = pass.map(|pass| pass.fence(kerf)) {
                way.figures.effort += 1 + u64::from(fence != done.last) + u64::from(done.first == 0);
                (way.first, way.last) = (if done.first == 0 { fence } else { done.first }, fence);
            }
            if within.first != 0 {
                // Slices are cut up one after another, so the fence may be in place already.
                way.figures.effort -= u64::from(within.first == done.last_within);
                way.last_within = within.last;
            }
            (way, Link { pass, others: [done.link, within.link] })
        };
        let rank = |way: &Way| self.rules.rank(&way.figures);
        let toil = |way: &Way| (self.rules.rank(&Figures { offcut: 0, ..way.figures }), -way.figures.offcut);
        let (plain, plain_link) = joined(&done.plain, &within.plain);
        let plain = Way { link: Some(link), ..plain };
        let mut kept = best.unwrap_or(Ways { plain, keeping: plain });
        if toil(&plain) < toil(&kept.plain) {
            kept.plain = plain;
        }
        if rank(&plain) < rank(&kept.keeping) {
            kept.keeping = plain;
        }
        self.links.push(plain_link);
        for (one, other) in [(&done.keeping, &within.plain), (&done.plain, &within.keeping)] {
            if [one.link, other.link] != plain_link.others {
                let (way, own) = joined(one, other);
                if rank(&way) < rank(&kept.keeping) {
                    kept.keeping = Way { link: Some(self.links.len() as u32), ..way };
                    self.links.push(own);
                }
            }
        }
        *best = Some(kept);
    }

    /// The area of the largest offcut in `waste`.
    fn offcut_in(&mut self, waste: &Rect) -> Area {
        let frame = waste.intersection(&self.table.board.sound);
        let largest = || self.flaws.largest_in(&frame, self.rules);
        if self.flaws.is_empty() { largest() } else { *self.offcuts.entry(frame).or_insert_with(largest) }
    }

    fn is_broad(&self) -> bool {
        self.seen < self.breadth
    }

    fn passes(&self, link: Option<u32>) -> Vec<Pass> {
        let (mut passes, mut pending) = (Vec::new(), Vec::from_iter(link));
        while let Some(link) = pending.pop() {
            let Link { pass, others } = self.links[link as usize];
            passes.extend(pass);
            pending.extend(others.into_iter().flatten());
        }
        passes
    }
}

impl Slicing<'_> {
    /// The panel without the parts before `start`.
    fn rest(&self, start: usize) -> Rect {
        let (panel, part) = (self.panel.span(self.axis), self.parts[start].hull.span(self.axis));
        match self.side {
            Side::Low => self.panel.with_span(self.axis, part.0, panel.1),
            Side::High => self.panel.with_span(self.axis, panel.0, part.1),
        }
    }

    /// The slice that holds `parts`. It reaches to a kerf before the next part.
    fn slice(&self, parts: Range<usize>, kerf: Len) -> Rect {
        let span = |index: usize| self.parts[index].hull.span(self.axis);
        let next = (parts.end < self.parts.len()).then(|| span(parts.end));
        let (first, last) = (span(parts.start), span(parts.end - 1));
        match self.side {
            Side::Low => self.panel.with_span(self.axis, first.0, next.map_or(last.1, |next| next.0 - kerf)),
            Side::High => self.panel.with_span(self.axis, next.map_or(last.0, |next| next.1 + kerf), first.1),
        }
    }

    fn pieces(&self, parts: Range<usize>) -> Range<usize> {
        let (first, last) = (&self.parts[parts.start].pieces, &self.parts[parts.end - 1].pieces);
        first.start.min(last.start)..first.end.max(last.end)
    }

    /// Neighbours that may be worth one slice, in order: they start with the same cut, or share a waste.
    fn blocks(&self, singles: &[Option<Ways>]) -> Vec<Range<usize>> {
        let (count, mut blocks) = (self.parts.len(), Vec::new());
        let first_fence = |single: &Option<Ways>| single.map_or(0, |ways| ways.plain.first);
        let mut start = 0;
        for alike in singles.chunk_by(|one, other| first_fence(one) == first_fence(other)) {
            if first_fence(&alike[0]) != 0 {
                blocks.push(start..start + alike.len());
            }
            start += alike.len();
        }
        for side in Side::BOTH.into_iter().filter(|_| count <= MOST_PARTS_TO_MIX) {
            let margin = |index: usize| side.margin(self.axis.other(), &self.panel, &self.parts[index].hull);
            for index in (0..count).filter(|&index| margin(index) > 0) {
                let stops = |&other: &usize| margin(other) < margin(index);
                blocks.push(
                    (0..index).rfind(stops).map_or(0, |stop| stop + 1)..(index..count).find(stops).unwrap_or(count),
                );
            }
        }
        blocks.retain(|block| (2..count).contains(&block.len()));
        blocks.sort_unstable_by_key(|block| (block.start, block.end));
        blocks.dedup();
        blocks
    }
}

fn sides() -> impl Iterator<Item = (Axis, Side)> {
    [Axis::Y, Axis::X].into_iter().flat_map(|axis| Side::BOTH.map(|side| (axis, side)))
}
