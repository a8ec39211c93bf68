//! Regions from their horizontal sides, by a sweep upward that takes time only where the region changes.

use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

use super::{Len, Rect};

/// A horizontal line above which the plane is covered `change` more times than below.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ledge {
    pub(crate) y: Len,
    pub(crate) x0: Len,
    pub(crate) x1: Len,
    pub(crate) change: i32,
}

impl Ledge {
    /// The bottom and the top of `area`, which is to count `weight` times.
    pub(crate) fn around(area: Rect, weight: i32) -> [Ledge; 2] {
        let Rect { x0, y0, x1, y1 } = area;
        [Ledge { y: y0, x0, x1, change: weight }, Ledge { y: y1, x0, x1, change: -weight }]
    }
}

/// The union of `boxes` as maximal horizontal runs, each extended upward while it keeps its ends.
pub(crate) fn disjoint_cover(boxes: impl IntoIterator<Item = Rect>) -> Vec<Rect> {
    small_cover(boxes, usize::MAX).expect("no cover is that large")
}

/// The same, unless it has more than `most_boxes`. That of n crossing bars has some n² boxes.
pub(crate) fn small_cover(boxes: impl IntoIterator<Item = Rect>, most_boxes: usize) -> Option<Vec<Rect>> {
    let ledges = boxes.into_iter().filter(|part| !part.is_empty()).flat_map(|part| Ledge::around(part, 1));
    sweep(ledges.collect(), i32::MAX, most_boxes).expect("boxes never uncover")
}

/// What `boxes` leave of `area`, unless that or their union takes more than `most_boxes`.
pub(crate) fn uncovered(area: Rect, boxes: impl IntoIterator<Item = Rect>, most_boxes: usize) -> Option<Vec<Rect>> {
    let taken = small_cover(boxes.into_iter().map(|part| part.intersection(&area)), most_boxes)?;
    let ledges = taken.into_iter().flat_map(|part| Ledge::around(part, -1)).chain(Ledge::around(area, 1));
    sweep(ledges.collect(), 1, most_boxes).expect("disjoint boxes within the area uncover it once")
}

/// What `ledges` cover, as [`disjoint_cover`] gives it, ordered by y and then by x.
///
/// The error is a unit square that is covered more than `most` times, or fewer than none.
pub(crate) fn covered(ledges: Vec<Ledge>, most: i32) -> Result<Vec<Rect>, Rect> {
    sweep(ledges, most, usize::MAX).map(Option::unwrap_or_default)
}

/// [`covered`], which gives up past `most_boxes`.
fn sweep(mut ledges: Vec<Ledge>, most: i32, most_boxes: usize) -> Result<Option<Vec<Rect>>, Rect> {
    ledges.sort_unstable();
    let mut xs: Vec<Len> = ledges.iter().flat_map(|ledge| [ledge.x0, ledge.x1]).collect();
    xs.sort_unstable();
    xs.dedup();
    let column = |x: Len| xs.partition_point(|&other| other < x);
    let mut depths = Depths::new(xs.len());
    let mut cover: Vec<Rect> = Vec::new();
    // The runs that reach the sweep line, by their left ends, as indices into `cover`.
    let mut open: BTreeMap<Len, usize> = BTreeMap::new();
    for level in ledges.chunk_by(|a, b| a.y == b.y) {
        let y = level[0].y;
        level.iter().for_each(|ledge| depths.add(column(ledge.x0)..column(ledge.x1), ledge.change));
        if let Some(column) = depths.first_outside(0..=most) {
            return Err(Rect::sized(xs[column], y, 1, 1));
        }
        let mut changed: Vec<Range<Len>> = Vec::new();
        for ledge in level {
            let run_at =
                |x: Len| open.range(..=x).next_back().map(|(_, &index)| cover[index]).filter(|run| x <= run.x1);
            let (x0, x1) =
                (run_at(ledge.x0).map_or(ledge.x0, |it| it.x0), run_at(ledge.x1).map_or(ledge.x1, |it| it.x1));
            join(&mut changed, x0..x1);
        }
        for Range { start, end } in changed {
            let mut runs: Vec<Range<Len>> = Vec::new();
            depths.each_covered(column(start)..column(end), &mut |part| join(&mut runs, xs[part.start]..xs[part.end]));
            let goes_on = |old: &Rect| runs.binary_search_by_key(&(old.x0, old.x1), |run| (run.start, run.end)).is_ok();
            let ended: Vec<usize> =
                open.extract_if(start..end, |_, index| !goes_on(&cover[*index])).map(|it| it.1).collect();
            ended.into_iter().for_each(|index| cover[index].y1 = y);
            for run in runs {
                open.entry(run.start).or_insert_with(|| {
                    cover.push(Rect::new(run.start, y, run.end, y));
                    cover.len() - 1
                });
            }
        }
        if cover.len() > most_boxes {
            return Ok(None);
        }
    }
    Ok(Some(cover))
}

/// Adds `next`, which starts no earlier than any of `ranges`, and joins it to the last if they touch.
fn join(ranges: &mut Vec<Range<Len>>, next: Range<Len>) {
    match ranges.last_mut() {
        Some(last) if next.start <= last.end => last.end = last.end.max(next.end),
        _ => ranges.push(next),
    }
}

/// How often each column is covered, as a segment tree.
struct Depths {
    nodes: Vec<Depth>,
}

/// `least` and `most` include `added`, but not what the node's ancestors add.
#[derive(Clone, Copy, Default)]
struct Depth {
    added: i32,
    least: i32,
    most: i32,
}

/// A node of [`Depths`], on the way down from the root.
#[derive(Clone, Copy)]
struct Visit {
    node: usize,
    start: usize,
    end: usize,
    /// What its ancestors add.
    above: i32,
}

impl Depths {
    fn new(columns: usize) -> Depths {
        Depths { nodes: vec![Depth::default(); 2 * columns.next_power_of_two()] }
    }

    fn root(&self) -> Visit {
        Visit { node: 1, start: 0, end: self.nodes.len() / 2, above: 0 }
    }

    fn halves(&self, at: Visit) -> [Visit; 2] {
        let (middle, above) = (at.start.midpoint(at.end), at.above + self.nodes[at.node].added);
        [
            Visit { node: 2 * at.node, end: middle, above, ..at },
            Visit { node: 2 * at.node + 1, start: middle, above, ..at },
        ]
    }

    fn extremes(&self, at: Visit) -> (i32, i32) {
        (at.above + self.nodes[at.node].least, at.above + self.nodes[at.node].most)
    }

    fn add(&mut self, columns: Range<usize>, change: i32) {
        self.add_below(self.root(), &columns, change);
    }

    fn add_below(&mut self, at: Visit, columns: &Range<usize>, change: i32) {
        let Depth { added, least, most } = self.nodes[at.node];
        if columns.start <= at.start && at.end <= columns.end {
            self.nodes[at.node] = Depth { added: added + change, least: least + change, most: most + change };
        } else if columns.start < at.end && at.start < columns.end {
            let [low, high] = self.halves(at).map(|half| {
                self.add_below(half, columns, change);
                self.nodes[half.node]
            });
            self.nodes[at.node] =
                Depth { added, least: added + low.least.min(high.least), most: added + low.most.max(high.most) };
        }
    }

    fn first_outside(&self, allowed: RangeInclusive<i32>) -> Option<usize> {
        let is_outside = |&at: &Visit| {
            let (least, most) = self.extremes(at);
            !allowed.contains(&least) || !allowed.contains(&most)
        };
        let mut at = Some(self.root()).filter(is_outside)?;
        while at.end - at.start > 1 {
            at = self.halves(at).into_iter().find(is_outside)?;
        }
        Some(at.start)
    }

    /// Visits the covered stretches of `columns` from left to right. Neighbours may come apart.
    fn each_covered(&self, columns: Range<usize>, visit: &mut impl FnMut(Range<usize>)) {
        self.each_covered_below(self.root(), &columns, visit);
    }

    fn each_covered_below(&self, at: Visit, columns: &Range<usize>, visit: &mut impl FnMut(Range<usize>)) {
        let (shared, (least, most)) = (at.start.max(columns.start)..at.end.min(columns.end), self.extremes(at));
        if shared.is_empty() || most == 0 {
        } else if least > 0 {
            visit(shared);
        } else {
            self.halves(at).into_iter().for_each(|half| self.each_covered_below(half, columns, visit));
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    const SIDE: Len = 14;

    /// Row by row and cell by cell.
    fn slow_cover(depth: impl Fn(Rect) -> i32) -> Vec<Rect> {
        let mut cover: Vec<Rect> = Vec::new();
        for y in 0..SIDE {
            let cells: Vec<Len> = (0..SIDE).filter(|&x| depth(Rect::sized(x, y, 1, 1)) > 0).collect();
            for run in cells.chunk_by(|a, b| a + 1 == *b).map(|run| Rect::sized(run[0], y, run.len() as Len, 1)) {
                match cover.iter_mut().find(|below| (below.x0, below.x1, below.y1) == (run.x0, run.x1, y)) {
                    Some(below) => below.y1 += 1,
                    None => cover.push(run),
                }
            }
        }
        cover
    }

    fn any_box() -> impl Strategy<Value = Rect> {
        (0..9i64, 0..9i64, 1..6i64, 1..6i64).prop_map(|(x, y, width, height)| Rect::sized(x, y, width, height))
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_union_agrees_with_looking_at_every_cell(boxes in prop::collection::vec(any_box(), 0..14)) {
            let depth = |cell: Rect| boxes.iter().filter(|part| part.contains(&cell)).count() as i32;
            prop_assert_eq!(disjoint_cover(boxes.clone()), slow_cover(depth));
        }

        #[test]
        fn holes_are_taken_out_or_found_at_fault(whole in any_box(), holes in prop::collection::vec(any_box(), 0..4)) {
            let whole = whole.hull(&Rect::new(1, 1, 12, 12));
            let depth = |cell: Rect| {
                i32::from(whole.contains(&cell)) - holes.iter().filter(|hole| hole.contains(&cell)).count() as i32
            };
            let ledges = holes.iter().flat_map(|&hole| Ledge::around(hole, -1)).chain(Ledge::around(whole, 1));
            match covered(ledges.collect(), 1) {
                Ok(cover) => prop_assert_eq!((cover, slow_cover(|cell| -depth(cell))), (slow_cover(depth), vec![])),
                Err(cell) => prop_assert!(depth(cell) < 0),
            }
        }
    }
}
