//! What boxes are worth with endless copies of every item.

use rustc_hash::FxHashMap;

use super::ruler::{Dense, Ruler};
use crate::solve::meter::Meter;

/// One form of an item.
#[derive(Clone, Copy)]
pub(super) struct Tile {
    pub(super) item: usize,
    pub(super) form: u8,
    pub(super) size: [usize; 2],
    pub(super) worth: i64,
}

/// A mark along x and one along y.
type Cell = [usize; 2];

/// The best fill of every box up to the rulers' ends.
pub(super) struct Table<R> {
    rulers: [R; 2],
    /// By x, then y.
    worth: Vec<Vec<i64>>,
    /// For each height, the widths whose best fill is no row of narrower ones; and the same for each width.
    /// Only those need to be cut off.
    prime_widths: Vec<Vec<usize>>,
    prime_heights: Vec<Vec<usize>>,
    /// For the cells that five blocks fill best, the two inner corners of the middle block.
    pinwheels: FxHashMap<Cell, [Cell; 2]>,
}

/// The best of `line`'s shorter fills and their pairs, for `whole`. Of a row of several, one is at most half.
#[inline]
fn best_row(ruler: &impl Ruler, line: &[i64], primes: &[usize], whole: usize, steps: &mut u64) -> i64 {
    let parts =
        primes.iter().take_while(|&&part| 2 * ruler.length(part) <= ruler.length(whole)).inspect(|_| *steps += 1);
    parts.map(|&part| line[part].saturating_add(line[ruler.rest(whole, part)])).fold(line[whole - 1], i64::max)
}

impl<R: Ruler> Table<R> {
    /// By guillotine cuts, and with `has_pinwheels` by five blocks too (Morabito and Morales 1998).
    ///
    /// `None` if the meter runs out. No tile is empty.
    pub(super) fn of(rulers: [R; 2], tiles: &[Tile], has_pinwheels: bool, meter: &mut Meter<'_>) -> Option<Table<R>> {
        let [width, height] = [rulers[0].last(), rulers[1].last()];
        let mut by_height = vec![vec![0; width + 1]; height + 1];
        let mut table = Table {
            rulers,
            worth: vec![vec![0; height + 1]; width + 1],
            prime_widths: vec![Vec::new(); height + 1],
            prime_heights: vec![Vec::new(); width + 1],
            pinwheels: FxHashMap::default(),
        };
        for tile in tiles {
            let holding = |axis: usize| {
                let ruler = &table.rulers[axis];
                (tile.size[axis] <= ruler.length(ruler.last())).then(|| ruler.within(tile.size[axis] - 1) + 1)
            };
            if let Some((x, y)) = holding(0).zip(holding(1)) {
                table.worth[x][y] = tile.worth.max(table.worth[x][y]);
            }
        }
        for x in 1..=width {
            for (y, row) in by_height.iter_mut().enumerate().skip(1) {
                let mut steps = 20;
                let across = best_row(&table.rulers[0], row, &table.prime_widths[y], x, &mut steps);
                let up = best_row(&table.rulers[1], &table.worth[x], &table.prime_heights[x], y, &mut steps);
                table.worth[x][y] = table.worth[x][y].max(across).max(up);
                if has_pinwheels {
                    table.try_pinwheels([x, y]);
                    steps += (x * x * y * y) as u64 / 2;
                }
                let best = table.worth[x][y];
                table.prime_widths[y].extend((best > across).then_some(x));
                table.prime_heights[x].extend((best > up).then_some(y));
                row[x] = best;
                meter.spend(steps).then_some(())?;
            }
        }
        Some(table)
    }

    fn try_pinwheels(&mut self, cell @ [x, y]: Cell) {
        let mut best = (self.worth[x][y], None);
        for (left, right) in (1..x).flat_map(|left| (left + 1..x).map(move |right| (left, right))) {
            for (low, high) in (1..y).flat_map(|low| (low + 1..y).map(move |high| (low, high))) {
                let middle = [[left, low], [right, high]];
                let worth = self
                    .pinwheel(cell, middle)
                    .iter()
                    .fold(0i64, |sum, &([x, y], _)| sum.saturating_add(self.worth[x][y]));
                if worth > best.0 {
                    best = (worth, Some(middle));
                }
            }
        }
        self.worth[x][y] = best.0;
        self.pinwheels.extend(best.1.map(|middle| (cell, middle)));
    }

    /// The five blocks of a pinwheel, each with its corner.
    #[inline]
    fn pinwheel(&self, [x, y]: Cell, [[left, low], [right, high]]: [Cell; 2]) -> [(Cell, Cell); 5] {
        let [across, up] = &self.rulers;
        [
            ([right, low], [0, 0]),
            ([across.rest(x, right), high], [right, 0]),
            ([across.rest(x, left), up.rest(y, high)], [left, high]),
            ([left, up.rest(y, low)], [0, low]),
            ([across.rest(right, left), up.rest(high, low)], [left, low]),
        ]
    }

    #[inline]
    pub(super) fn worth(&self, [x, y]: Cell) -> i64 {
        self.worth[x][y]
    }

    /// The worth of the whole box.
    pub(super) fn most(&self) -> i64 {
        self.worth([self.rulers[0].last(), self.rulers[1].last()])
    }

    #[inline]
    pub(super) fn rulers(&self) -> &[R; 2] {
        &self.rulers
    }

    /// Up to `most` tiles of the best fill of the whole box, each with its corner.
    pub(super) fn fill(&self, tiles: &[Tile], most: usize) -> Vec<(Tile, [usize; 2])> {
        self.fill_of([self.rulers[0].last(), self.rulers[1].last()], tiles, most)
    }

    pub(super) fn fill_of(&self, cell: Cell, tiles: &[Tile], most: usize) -> Vec<(Tile, [usize; 2])> {
        let ([across, up], worth) = (&self.rulers, &self.worth);
        let (mut placed, mut cells) = (Vec::new(), vec![(cell, [0, 0])]);
        while let Some(([x, y], at)) = cells.pop().filter(|_| placed.len() < most) {
            let best = worth[x][y];
            let moved = |[x, y]: Cell| [at[0] + across.length(x), at[1] + up.length(y)];
            let is_alone =
                |tile: &&Tile| tile.worth == best && tile.size[0] <= across.length(x) && tile.size[1] <= up.length(y);
            let is_across =
                |&&part: &&usize| part < x && worth[part][y].saturating_add(worth[across.rest(x, part)][y]) == best;
            let is_up = |&&part: &&usize| part < y && worth[x][part].saturating_add(worth[x][up.rest(y, part)]) == best;
            if best == 0 {
                continue;
            } else if let Some(&tile) = tiles.iter().find(is_alone) {
                placed.push((tile, at));
            } else if let Some(&middle) = self.pinwheels.get(&[x, y]) {
                cells.extend(self.pinwheel([x, y], middle).map(|(cell, corner)| (cell, moved(corner))));
            } else if let Some(&part) = self.prime_widths[y].iter().find(is_across) {
                cells.extend([([across.rest(x, part), y], moved([part, 0])), ([part, y], at)]);
            } else if let Some(&part) = self.prime_heights[x].iter().find(is_up) {
                cells.extend([([x, up.rest(y, part)], moved([0, part])), ([x, part], at)]);
            } else {
                cells.push((if worth[x - 1][y] == best { [x - 1, y] } else { [x, y - 1] }, at));
            }
        }
        placed
    }
}

impl Table<Dense> {
    /// For a block of each size, the most that the rest of the box can be worth (Viswanathan and Bagchi 1993).
    pub(super) fn complements(&self, meter: &mut Meter<'_>) -> Option<Vec<Vec<i64>>> {
        let [Dense(width), Dense(height)] = self.rulers;
        let (mut rest, mut by_height) = (vec![vec![0; height + 2]; width + 2], vec![vec![0; width + 2]; height + 2]);
        let with_worth = |(y, primes): (usize, &Vec<usize>)| primes.iter().map(|&x| (x, self.worth[x][y])).collect();
        let beside: Vec<Vec<(usize, i64)>> = self.prime_widths.iter().enumerate().map(with_worth).collect();
        for x in (1..=width).rev() {
            let mut steps = 20 * height as u64;
            for y in (1..=height).rev() {
                let across = beside[y].iter().take_while(|&&(part, _)| x + part <= width);
                let up = self.prime_heights[x].iter().take_while(|&&part| y + part <= height);
                let across = across.map(|&(part, worth)| worth + by_height[y][x + part]);
                let up = up.map(|&part| self.worth[x][part] + rest[x][y + part]);
                let padded = rest[x][y + 1].max(by_height[y][x + 1]);
                let best = across.chain(up).inspect(|_| steps += 1).fold(padded, i64::max);
                (rest[x][y], by_height[y][x]) = (best, best);
            }
            meter.spend(steps).then_some(())?;
        }
        Some(rest)
    }
}
