//! What is worth keeping of a sheet.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::rules::Rules;
use crate::geometry::{Area, Len, MAX_LEN, Rect, clearings, small_cover};
use crate::model::Container;

/// From one sheet that is not cut edge to edge, or from one piece of waste with defects.
const MOST_OFFCUTS: usize = 6;

/// Where a spec does not say what is worth keeping, such an offcut is at least this part of what it comes from.
const LEAST_SHARE: i64 = 100;

/// With more defects than this in a frame, it pays to find the sheet's clearings.
const FEW_FLAWS: usize = 16;

/// So many clearings are looked through in the time that one flaw takes in the skylines.
const CLEARINGS_PER_FLAW: usize = 100;

/// What an offcut keeps a kerf from.
pub(crate) struct Flaws {
    /// With that kerf around them, from left to right.
    padded: Vec<Rect>,
    widest: Len,
    /// All that it is asked about lies within this. `None` if it is asked only once.
    sheet: Option<Rect>,
    /// Those of `sheet`, the largest first.
    clearings: OnceLock<Option<Vec<Rect>>>,
}

impl Flaws {
    /// The `defects` of a `sheet`, for any number of plans.
    pub(crate) fn new(defects: &[Rect], kerf: Len, sheet: Rect) -> Flaws {
        let each = || defects.iter().map(|defect| padded(defect, kerf));
        let merged = if defects.len() > FEW_FLAWS { small_cover(each(), defects.len()) } else { None };
        Flaws { sheet: Some(sheet), ..Flaws::of_padded(merged.unwrap_or_else(|| each().collect())) }
    }

    pub(super) fn of(container: &Container, kerf: Len) -> Flaws {
        let sheet = Rect::new(0, 0, container.width.unwrap_or(MAX_LEN), container.height.unwrap_or(MAX_LEN));
        Flaws::new(&container.defects, kerf, sheet)
    }

    fn of_padded(mut padded: Vec<Rect>) -> Flaws {
        padded.sort_unstable();
        let widest = padded.iter().map(Rect::width).max().unwrap_or(0);
        Flaws { padded, widest, sheet: None, clearings: OnceLock::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.padded.is_empty()
    }

    /// The area of the largest offcut in `frame`, or 0.
    pub(super) fn largest_in(&self, frame: &Rect, rules: &Rules) -> Area {
        let by_skylines = || self.by_skylines(frame, rules).next().map_or(0, |offcut| offcut.area());
        match self.within(frame).next() {
            _ if !rules.is_worth_keeping(frame) => 0,
            None => frame.area(),
            Some(_) => self.largest_by_clearings(frame, rules).unwrap_or_else(by_skylines),
        }
    }

    /// The offcuts in `frame` that also keep a kerf from what is `taken`.
    pub(super) fn offcuts_in(&self, frame: &Rect, taken: &[Rect], rules: &Rules) -> Vec<Rect> {
        if self.largest_by_clearings(frame, rules) == Some(0) {
            return Vec::new();
        }
        if taken.is_empty() {
            return self.by_skylines(frame, rules).collect();
        }
        let taken = taken.iter().map(|part| padded(part, rules.kerf));
        Flaws::of_padded(taken.chain(self.padded.iter().copied()).collect()).by_skylines(frame, rules).collect()
    }

    /// The same as [`Flaws::largest_in`], in a time that does not grow with the flaws. `None` if skylines are quicker.
    fn largest_by_clearings(&self, frame: &Rect, rules: &Rules) -> Option<Area> {
        let sheet = self.sheet.filter(|sheet| self.padded.len() > FEW_FLAWS && sheet.contains(frame))?;
        let mut flaws = self.within(frame);
        flaws.nth(FEW_FLAWS)?;
        let by_area = || {
            let mut all = clearings(&self.padded, sheet, (1, 1))?;
            all.sort_unstable_by_key(|clearing| Reverse(clearing.area()));
            Some(all)
        };
        let (least, mut largest) = (least_area(frame, rules), 0);
        for (seen, clearing) in self.clearings.get_or_init(by_area).as_ref()?.iter().enumerate() {
            if clearing.area() < least.max(largest) {
                break;
            } else if seen > CLEARINGS_PER_FLAW * FEW_FLAWS && seen % CLEARINGS_PER_FLAW == 0 {
                flaws.next()?;
            }
            let part = clearing.intersection(frame);
            let is_at_edge = part.x0 == frame.x0 || part.y0 == frame.y0 || part.x1 == frame.x1 || part.y1 == frame.y1;
            if !part.is_empty() && is_at_edge && part.area() >= least && rules.is_worth_keeping(&part) {
                largest = largest.max(part.area());
            }
        }
        Some(largest)
    }

    /// The largest clear rectangles that reach an edge of `frame`, a kerf from each other.
    fn by_skylines(&self, frame: &Rect, rules: &Rules) -> impl Iterator<Item = Rect> {
        let is_clear = self.within(frame).next().is_none();
        let edges = if is_clear || frame.is_empty() { &[][..] } else { &Edge::ALL };
        let view = |&edge: &Edge| {
            let turned = edge.turned_up(frame);
            (edge, turned, skyline(self.within(frame).map(|flaw| edge.turned_up(flaw)), &turned))
        };
        let mut views: Vec<_> = edges.iter().map(view).collect();
        let least = least_area(frame, rules);
        let is_worth = move |offcut: &Rect| rules.is_worth_keeping(offcut) && offcut.area() >= least;
        let next = move || {
            let largest = views
                .iter()
                .map(|(edge, turned, columns)| edge.turned_up(&largest_above(columns, turned.y1, is_worth)));
            let offcut = largest.filter(is_worth).max_by_key(Rect::area)?;
            for (edge, turned, columns) in &mut views {
                *columns =
                    skyline(columns.iter().copied().chain([edge.turned_up(&padded(&offcut, rules.kerf))]), turned);
            }
            Some(offcut)
        };
        let whole = (is_clear && is_worth(frame)).then_some(*frame);
        whole.into_iter().chain(std::iter::from_fn(next).take(MOST_OFFCUTS))
    }

    fn within(&self, frame: &Rect) -> impl Iterator<Item = &Rect> {
        let start = self.padded.partition_point(|flaw| flaw.x0 + self.widest <= frame.x0);
        self.padded[start..].iter().take_while(|flaw| flaw.x0 < frame.x1).filter(|flaw| flaw.overlaps(frame))
    }
}

fn least_area(frame: &Rect, rules: &Rules) -> Area {
    rules.least_offcut.map_or(frame.area() / LEAST_SHARE, |(one, other)| one * other)
}

fn padded(rect: &Rect, kerf: Len) -> Rect {
    Rect::new(rect.x0 - kerf, rect.y0 - kerf, rect.x1 + kerf, rect.y1 + kerf)
}

#[derive(Clone, Copy)]
enum Edge {
    Top,
    Right,
    Bottom,
    Left,
}

impl Edge {
    const ALL: [Edge; 4] = [Edge::Top, Edge::Right, Edge::Bottom, Edge::Left];

    /// A reflection that brings this edge to the top. Doing it twice undoes it.
    fn turned_up(self, rect: &Rect) -> Rect {
        match self {
            Edge::Top => *rect,
            Edge::Right => rect.transposed(),
            Edge::Bottom => Rect::new(rect.x0, -rect.y1, rect.x1, -rect.y0),
            Edge::Left => Rect::new(-rect.y1, -rect.x1, -rect.y0, -rect.x0),
        }
    }
}

/// Columns across all of `frame`, each as high as the highest of `boxes` in it.
fn skyline(boxes: impl Iterator<Item = Rect>, frame: &Rect) -> Vec<Rect> {
    let mut waiting: Vec<Rect> = boxes.map(|part| part.intersection(frame)).filter(|part| !part.is_empty()).collect();
    waiting.sort_unstable_by_key(|part| Reverse(part.x0));
    let mut open = BinaryHeap::from([(frame.y0, frame.x1)]);
    let mut columns: Vec<Rect> = Vec::new();
    let mut x = frame.x0;
    while x < frame.x1 {
        while let Some(part) = waiting.pop_if(|part| part.x0 <= x) {
            open.push((part.y1, part.x1));
        }
        while open.peek().is_some_and(|&(_, end)| end <= x) {
            open.pop();
        }
        let Some(&(top, end)) = open.peek() else { break };
        let next = waiting.last().map_or(end, |part| part.x0.min(end));
        match columns.last_mut() {
            Some(column) if column.y1 == top => column.x1 = next,
            _ => columns.push(Rect::new(x, frame.y0, next, top)),
        }
        x = next;
    }
    columns
}

/// The largest rectangle between `columns` and `ceiling` that is worth keeping.
fn largest_above(columns: &[Rect], ceiling: Len, is_worth: impl Fn(&Rect) -> bool) -> Rect {
    let end = columns.last().map_or(0, |column| column.x1);
    let mut largest = Rect::default();
    let mut open: Vec<(Len, Len)> = Vec::new();
    for (x, floor) in columns.iter().map(|column| (column.x0, column.y1)).chain([(end, ceiling)]) {
        let mut start = x;
        while let Some((from, lower)) = open.pop_if(|&mut (_, lower)| lower <= floor) {
            let clear = Rect::new(from, lower, x, ceiling);
            if clear.area() > largest.area() && is_worth(&clear) {
                largest = clear;
            }
            start = from;
        }
        open.push((start, floor));
    }
    largest
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::verify::tests::seeded;

    fn boxes(longest: Len) -> impl Strategy<Value = Rect> {
        (0..60i64, 0..60i64, 1..longest, 1..longest).prop_map(|(x, y, width, height)| Rect::sized(x, y, width, height))
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn clearings_give_the_offcuts_that_skylines_do(
            defects in prop::collection::vec(boxes(5), 30..90),
            inset in prop::array::uniform4(0..12i64),
            kerf in 0..3i64,
            least_offcut in prop::option::of((1..12i64, 1..20i64)),
        ) {
            let rules = Rules { kerf, least_offcut, ..Rules::default() };
            let frame = Rect::new(inset[0], inset[1], 60 - inset[2], 60 - inset[3]);
            let plain = Flaws::of_padded(defects.iter().map(|defect| padded(defect, kerf)).collect());
            let expected: Vec<Rect> = plain.by_skylines(&frame, &rules).collect();
            let flaws = Flaws::new(&defects, kerf, Rect::new(0, 0, 60, 60));
            prop_assert_eq!(flaws.largest_in(&frame, &rules), expected.first().map_or(0, Rect::area));
            prop_assert_eq!(flaws.offcuts_in(&frame, &[], &rules), expected);
        }
    }
}
