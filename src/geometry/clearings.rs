//! The clear rectangles between obstacles that cannot grow on any side, by a sweep upward.

use std::collections::BTreeMap;

use super::{Len, Rect, small_cover};

/// Past these the sweep gives up: the clearings, and the open ones that it looks at for each obstacle.
const MOST_CLEARINGS: usize = 1 << 20;
const PATIENCE_PER_OBSTACLE: usize = 256;

/// Obstacles that cross each other can make this many times as many disjoint boxes before it gives up.
const BOXES_PER_OBSTACLE: usize = 4;

/// The left and right of a clearing that reaches the sweep line.
///
/// They sort by the width's order of magnitude first, so that those under an obstacle are found in a few short ranges.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ends {
    magnitude: u32,
    x0: Len,
    x1: Len,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Age {
    y0: Len,
    /// The last level at which it grew out of a wider one, which holds all of it so far.
    since: Len,
}

struct Sweep {
    area: Rect,
    least: (Len, Len),
    open: BTreeMap<Ends, Age>,
    closed: Vec<Rect>,
}

/// Those in `area` that have at least the width and the height of `least`. `None` if they are too many to find.
pub(crate) fn clearings(obstacles: &[Rect], area: Rect, least: (Len, Len)) -> Option<Vec<Rect>> {
    if area.is_empty() {
        return Some(Vec::new());
    }
    let inside = obstacles.iter().map(|obstacle| obstacle.intersection(&area));
    let disjoint = small_cover(inside, BOXES_PER_OBSTACLE * obstacles.len())?;
    Sweep { area, least: (least.0.max(1), least.1.max(1)), open: BTreeMap::new(), closed: Vec::new() }.run(disjoint)
}

impl Sweep {
    /// `obstacles` are disjoint and within the area.
    fn run(mut self, obstacles: Vec<Rect>) -> Option<Vec<Rect>> {
        let (area, mut patience) = (self.area, PATIENCE_PER_OBSTACLE * (obstacles.len() + 1));
        let floor = Rect { y0: area.y0 - 1, y1: area.y0, ..area };
        let ceiling = Rect { y0: area.y1, y1: area.y1 + 1, ..area };
        // At one level, what ends goes before what starts.
        let tops = obstacles.iter().chain([&floor]).map(|it| (it.y1, false, it.x0, it.x1));
        let bottoms = obstacles.iter().chain([&ceiling]).map(|it| (it.y0, true, it.x0, it.x1));
        let mut edges: Vec<(Len, bool, Len, Len)> = tops.chain(bottoms).collect();
        edges.sort_unstable();
        // The ends of the obstacles on the sweep line.
        let mut crossed: BTreeMap<Len, Len> = BTreeMap::new();
        for level in edges.chunk_by(|a, b| a.0 == b.0) {
            let (tops, bottoms) = level.split_at(level.partition_point(|&(_, is_bottom, ..)| !is_bottom));
            tops.iter().for_each(|(_, _, x0, _)| _ = crossed.remove(x0));
            for &(y, _, x, _) in tops {
                let x0 = crossed.range(..x).next_back().map_or(area.x0, |(_, &end)| end);
                let x1 = crossed.range(x..).next().map_or(area.x1, |(&start, _)| start);
                self.keep_open(x0, x1, Age { y0: y, since: y });
            }
            for &(y, _, x0, x1) in bottoms {
                let near = self.near(x0, x1);
                patience = patience.checked_sub(near.len()).filter(|_| self.closed.len() <= MOST_CLEARINGS)?;
                crossed.insert(x0, x1);
                for (ends, age) in near.into_iter().filter(|(ends, _)| x0 < ends.x1) {
                    self.close(ends, age, y);
                    self.keep_open(ends.x0, x0, Age { since: y, ..age });
                    self.keep_open(x1, ends.x1, Age { since: y, ..age });
                }
            }
        }
        Some(self.closed)
    }

    /// Of two with the same ends, the older holds the other.
    fn keep_open(&mut self, x0: Len, x1: Len, age: Age) {
        if x1 - x0 >= self.least.0 {
            let known = self.open.entry(Ends { magnitude: (x1 - x0).ilog2(), x0, x1 }).or_insert(age);
            *known = age.min(*known);
        }
    }

    /// The open clearings that overlap the span from `x0` to `x1`, and a few that end before it.
    fn near(&self, x0: Len, x1: Len) -> Vec<(Ends, Age)> {
        let of_magnitude = |magnitude: u32| {
            let starting_at = |x0: Len| Ends { magnitude, x0, x1: Len::MIN };
            self.open.range(starting_at(x0 - (2 << magnitude))..starting_at(x1))
        };
        let magnitudes = self.least.0.ilog2()..=self.area.width().ilog2();
        magnitudes.flat_map(of_magnitude).map(|(&ends, &age)| (ends, age)).collect()
    }

    fn close(&mut self, ends: Ends, age: Age, y: Len) {
        self.open.remove(&ends);
        if age.since < y && y - age.y0 >= self.least.1 {
            self.closed.push(Rect::new(ends.x0, age.y0, ends.x1, y));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lattice_of_crossing_bars_is_given_up() {
        let bars = (0..100).map(|bar| Rect::new(2 * bar, 0, 2 * bar + 1, 200));
        let bars: Vec<Rect> = bars.flat_map(|bar| [bar, bar.transposed()]).collect();
        assert!(clearings(&bars, Rect::new(0, 0, 200, 200), (1, 1)).is_none());
    }
}
