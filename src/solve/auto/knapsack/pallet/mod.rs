//! Pallet loading: the most copies of one box, by parting L-shaped regions in two (Lins, Lins and Morabito 2003).
//!
//! It asks only whether a region holds so many boxes, which lets the bounds cut off most partings. The answers
//! are kept, so a search that is broken off goes on where it was.

mod ell;

use super::ruler::{Raster, Ruler};
use super::table::{Table, Tile};
use crate::solve::meter::Meter;
use ell::{Ell, Pair, Pose};

const MAX_REGIONS: usize = 1 << 24;
const STEPS_PER_PARTING: u64 = 18;

pub(super) struct Pallet {
    /// The best fills of rectangles by five blocks.
    table: Table<Raster>,
    tiles: [Tile; 2],
    stops: [Vec<usize>; 2],
    /// For each region whose sides are raster points.
    known: Vec<Option<Boxes>>,
}

/// How many a region holds.
#[derive(Clone, Copy)]
struct Boxes {
    least: u8,
    most: u8,
}

/// The number of the pair of marks `inner <= outer`.
#[inline]
fn pair_number(outer: usize, inner: usize) -> usize {
    outer * (outer + 1) / 2 + inner
}

impl Pallet {
    /// `tiles` are the box and the box turned. `None` if the pallet is too large, or the box worthless.
    pub(super) fn new(table: Table<Raster>, tiles: [Tile; 2]) -> Option<Pallet> {
        let rulers = table.rulers();
        let stops = rulers.each_ref().map(|it| (0..=it.last()).map(|mark| it.length(mark)).collect::<Vec<_>>());
        let regions = pair_number(stops[0].len(), 0).checked_mul(pair_number(stops[1].len(), 0))?;
        let capacity = Ell::rect(rulers.each_ref().map(|it| it.length(it.last()))).capacity(tiles[0].size);
        let is_small = regions <= MAX_REGIONS && capacity < u8::MAX.into();
        (is_small && tiles[0].worth > 0).then(|| Pallet { table, tiles, stops, known: vec![None; regions] })
    }

    /// More than `count` boxes with their corners, or an empty list if no parting has so many.
    ///
    /// `None` if the meter runs out.
    pub(super) fn more_than(&mut self, count: usize, meter: &mut Meter<'_>) -> Option<Vec<(Tile, Pair)>> {
        let whole = Ell::rect(self.table.rulers().each_ref().map(Ruler::last));
        let mut placed = Vec::new();
        if self.holds(whole, count + 1, meter)? {
            self.lay_out(whole, Pose::default(), &mut placed);
        }
        Some(placed)
    }

    /// Like every region below, `region` has its sides in marks.
    fn holds(&mut self, region: Ell, count: usize, meter: &mut Meter<'_>) -> Option<bool> {
        let Boxes { least, most } = self.boxes(region);
        if count <= least.into() || count > most.into() {
            return Some(count <= least.into());
        }
        for [small, large] in self.hopeful_partings(region, count, meter)? {
            let mut share = count.saturating_sub(self.boxes(large).most.into()).max(1);
            if !self.holds(small, share, meter)? {
                continue;
            }
            while self.holds(small, share + 1, meter)? {
                share += 1;
            }
            if self.holds(large, count.saturating_sub(share).max(1), meter)? {
                self.remember(region, Boxes { least: count as u8, most });
                return Some(true);
            }
        }
        self.remember(region, Boxes { least, most: count as u8 - 1 });
        Some(false)
    }

    /// The partings whose bounds allow `count`, those that are known to come nearest first.
    fn hopeful_partings(&mut self, region: Ell, count: usize, meter: &mut Meter<'_>) -> Option<Vec<[Ell; 2]>> {
        let (stops, box_area) = (self.stops.clone(), Ell::rect(self.tiles[0].size).area());
        let (mut hopeful, mut steps) = (Vec::new(), 0);
        self.measured(region).partings([&stops[0], &stops[1]], |[(a, _), (b, _)]| {
            steps += STEPS_PER_PARTING;
            let ([small, large], larger) = match a.area() < b.area() {
                true => ([a, b], b.area()),
                false => ([b, a], a.area()),
            };
            let small = self.marked(small);
            let few = self.boxes(small);
            if few.least == 0 || count.saturating_sub(few.most.into()) * box_area > larger {
                return;
            }
            let large = self.marked(large);
            let many = self.boxes(large);
            if many.least > 0 && usize::from(few.most) + usize::from(many.most) >= count {
                let shortfall = count.saturating_sub(usize::from(few.least) + usize::from(many.least));
                hopeful.push(((shortfall, larger), [small, large]));
            }
        });
        hopeful.sort_by_key(|&(rank, _)| rank);
        meter.spend(steps + 60 * hopeful.len() as u64).then(|| hopeful.into_iter().map(|(_, pair)| pair).collect())
    }

    fn lay_out(&mut self, region: Ell, pose: Pose, placed: &mut Vec<(Tile, Pair)>) {
        let least = self.boxes(region).least;
        let (count, rectangles) = self.as_rectangles(region);
        if count >= least.into() {
            for (cell, corner) in rectangles {
                let tiles = self.table.fill_of(cell, &self.tiles, usize::MAX).into_iter();
                placed.extend(tiles.map(|(tile, at)| (tile, pose.then(Pose::at(corner)).place(at, tile.size))));
            }
            return;
        }
        let (stops, mut found) = (self.stops.clone(), None);
        self.measured(region).partings([&stops[0], &stops[1]], |pieces| {
            let pieces = pieces.map(|(ell, pose)| (self.marked(ell), pose));
            let [a, b] = pieces.map(|(ell, _)| self.boxes(ell).least);
            found = found.or((a > 0 && b > 0 && a.saturating_add(b) >= least).then_some(pieces));
        });
        for (piece, within) in found.into_iter().flatten() {
            self.lay_out(piece, pose.then(within), placed);
        }
    }

    /// The better of the two straight cuts from the inner corner: its boxes, and each part with its corner.
    fn as_rectangles(&self, region @ Ell { outer, inner }: Ell) -> (i64, [(Pair, Pair); 2]) {
        let ([across, up], [neck, foot]) = (self.table.rulers(), self.measured(region).inner);
        let level = [([outer[0], inner[1]], [0, 0]), ([inner[0], up.rest(outer[1], inner[1])], [0, foot])];
        let upright = [([inner[0], outer[1]], [0, 0]), ([across.rest(outer[0], inner[0]), inner[1]], [neck, 0])];
        let count = |parts: [(Pair, Pair); 2]| {
            parts.iter().map(|&(cell, _)| self.table.worth(cell) / self.tiles[0].worth).sum::<i64>()
        };
        if count(level) >= count(upright) { (count(level), level) } else { (count(upright), upright) }
    }

    #[inline]
    fn boxes(&mut self, region: Ell) -> Boxes {
        self.known[self.number(region)].unwrap_or_else(|| {
            let least = self.as_rectangles(region).0 as u8;
            let boxes = Boxes { least, most: self.measured(region).capacity(self.tiles[0].size) as u8 };
            self.remember(region, boxes);
            boxes
        })
    }

    fn remember(&mut self, region: Ell, boxes: Boxes) {
        debug_assert!(boxes.least <= boxes.most);
        let number = self.number(region);
        self.known[number] = Some(boxes);
    }

    #[inline]
    fn number(&self, Ell { outer, inner }: Ell) -> usize {
        pair_number(outer[0], inner[0]) * pair_number(self.stops[1].len(), 0) + pair_number(outer[1], inner[1])
    }

    /// The largest region in marks within one in lengths.
    #[inline]
    fn marked(&self, Ell { outer, inner }: Ell) -> Ell {
        let [across, up] = self.table.rulers();
        let marks = |[x, y]: Pair| [across.within(x), up.within(y)];
        Ell { outer: marks(outer), inner: marks(inner) }.normal()
    }

    fn measured(&self, Ell { outer, inner }: Ell) -> Ell {
        let lengths = |[x, y]: Pair| [self.stops[0][x], self.stops[1][y]];
        Ell { outer: lengths(outer), inner: lengths(inner) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Len, Rect};
    use crate::solve::meter::Clock;

    /// How many boxes of 7 by 3 five blocks put on a pallet, and then the L-shaped regions.
    fn counts(width: Len, height: Len) -> (usize, usize) {
        let clock = Clock::new(None, None);
        let mut meter = Meter::new(&clock, Meter::UNLIMITED);
        let tile = |form: u8, size: Pair| Tile { item: 0, form, size, worth: 1 };
        let tiles = [tile(0, [7, 3]), tile(1, [3, 7])];
        let rulers = [width, height].map(|side| Raster::of(&[7, 3], side));
        let table = Table::of(rulers, &tiles, true, &mut meter).unwrap();
        let in_blocks = table.most() as usize;
        let placed = Pallet::new(table, tiles).unwrap().more_than(in_blocks, &mut meter).unwrap();
        let rect = |&(Tile { size, .. }, [x, y]): &(Tile, Pair)| {
            Rect::new(x as Len, y as Len, (x + size[0]) as Len, (y + size[1]) as Len)
        };
        let rects: Vec<Rect> = placed.iter().map(rect).collect();
        for (index, rect) in rects.iter().enumerate() {
            assert!(rect.x1 <= width && rect.y1 <= height);
            assert!(!rects[..index].iter().any(|other| other.overlaps(rect)));
        }
        (in_blocks, rects.len())
    }

    /// The example of Lins, Lins and Morabito.
    #[test]
    fn it_finds_the_box_that_five_blocks_miss() {
        assert_eq!(counts(43, 26), (52, 53));
        assert_eq!(counts(26, 43), (52, 53));
    }

    #[test]
    fn it_gives_more_boxes_or_none() {
        for (width, height) in (36..46).flat_map(|width| (22..28).map(move |height| (width, height))) {
            let (in_blocks, in_ells) = counts(width, height);
            assert!(in_ells == 0 || in_ells > in_blocks, "{width} x {height}");
        }
    }
}
