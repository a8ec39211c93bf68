//! The frontier of a free layout: the outline of what is filled, seen from above.
//!
//! The next item goes into a corner of one valley. A move may first give up valleys as waste.

use super::shortlist::{MAX_SPOT, Shortlist, Window};
use super::{Field, Frontier, Origin, Pair, is_in_way, mix};

/// How many valleys that could hold an item one move may give up.
const MAX_SKIPS: u32 = 3;

/// Past this spot a move cannot count the valleys that it gives up, and means the first that takes its item.
const FAR_SPOT: u32 = MAX_SPOT - 1;

#[derive(Clone, Copy)]
struct Segment {
    /// It starts where the one before it ends.
    end: i32,
    y: i32,
}

#[derive(Default)]
pub(super) struct Skyline {
    /// Neighbours differ in height. The first and the last are the walls, which have no width.
    segments: Vec<Segment>,
    /// The segment to build on, or 0 if the box is full.
    valley: usize,
    /// The area below the outline, and the charges for its steps.
    cost: f64,
}

impl Field {
    #[inline]
    fn step_charge(&self, offset: i32) -> f64 {
        let charge = f64::from(offset.abs()) * self.guide.step_length;
        if charge < self.guide.step_cost { charge } else { self.guide.step_cost }
    }
}

impl Skyline {
    /// Lifts the part of segment `index` from `start` to `end` to the height `y`.
    #[inline]
    fn lift(&mut self, mut index: usize, start: i32, end: i32, y: i32) {
        let old = self.segments[index];
        if start > self.segments[index - 1].end {
            self.segments.insert(index, Segment { end: start, y: old.y });
            index += 1;
        }
        if end < old.end {
            self.segments.insert(index, Segment { end, y });
        } else {
            self.segments[index].y = y;
            if index + 2 < self.segments.len() && self.segments[index + 1].y == y {
                self.segments.remove(index);
            }
        }
        if index > 1 && self.segments[index - 1].y == y {
            self.segments.remove(index - 1);
        }
    }

    /// Gives up the valley: up to its lower neighbour, or else under the lowest obstacle in it.
    fn give_up(&mut self, field: &Field) {
        let [left, floor, right] = self.around_valley();
        let rim = left.y.min(right.y);
        match lowest_obstacle(field, left.end, floor, rim) {
            Some([low, high]) => self.lift(self.valley, low[0].max(left.end), high[0].min(floor.end), high[1]),
            None => self.lift(self.valley, left.end, floor.end, rim),
        }
    }

    fn is_well_formed(&self, field: &Field) -> bool {
        let inner = &self.segments[..self.segments.len() - 1];
        inner.windows(2).all(|pair| pair[0].end < pair[1].end && pair[1].y <= field.size[1])
            && inner[1..].windows(2).all(|pair| pair[0].y != pair[1].y)
    }

    #[inline]
    fn around_valley(&self) -> [Segment; 3] {
        [self.segments[self.valley - 1], self.segments[self.valley], self.segments[self.valley + 1]]
    }

    /// Chooses the valley, after giving up those that are too small or that an obstacle stands in.
    #[inline]
    fn choose_valley(&mut self, field: &Field, least: Pair) {
        loop {
            self.survey(field);
            if self.valley == 0 {
                return;
            }
            let [left, floor, _] = self.around_valley();
            let is_small = floor.end - left.end < least[0] || field.size[1] - floor.y < least[1];
            if !is_small && lowest_obstacle(field, left.end, floor, floor.y + 1).is_none() {
                return;
            }
            self.give_up(field);
        }
    }

    #[inline]
    fn survey(&mut self, field: &Field) {
        let (mut valley, mut best) = (0, i64::MAX);
        let (mut covered, mut charges) = (0i64, 0.0);
        for (index, window) in self.segments.windows(3).enumerate() {
            let (left, own, right) = (window[0], window[1], window[2]);
            let (width, y) = (i64::from(own.end - left.end), i64::from(own.y));
            covered += width * y;
            charges += field.step_charge(own.y - left.y);
            let rank = if field.guide.narrowest_first { width << 32 | y } else { y << 32 | width };
            let rank = if (own.y < left.y) & (own.y < right.y) { rank } else { i64::MAX };
            (valley, best) = if rank < best { (index + 1, rank) } else { (valley, best) };
        }
        charges += field.step_charge(field.size[1] - self.segments[self.segments.len() - 2].y);
        (self.valley, self.cost) = (valley, covered as f64 + charges);
    }

    /// Whether an item of `size` fits in that corner of the valley.
    fn takes(&self, field: &Field, size: Pair, on_right: bool) -> bool {
        let [left, floor, _] = self.around_valley();
        let corner = [if on_right { floor.end - size[0] } else { left.end }, floor.y];
        let has_room = size[0] <= floor.end - left.end && size[1] <= field.size[1] - floor.y;
        has_room && field.obstacles_in(corner, size).next().is_none()
    }

    /// Offers each item in the valley, and says whether any fits. `spot` is even; one more is the right corner.
    #[inline]
    fn offer(&self, from: &Origin<'_>, gain: f64, spot: u32, list: &mut Shortlist) -> bool {
        let Origin { field, catalog, supply } = *from;
        let [left, floor, right] = self.around_valley();
        let room = [floor.end - left.end, field.size[1] - floor.y];
        let walls = [left.y - floor.y, right.y - floor.y];
        let charges = walls.map(|wall| field.step_charge(wall));
        let base = gain - self.cost + charges[0] + charges[1];
        let (step, kept) = (field.guide.step_cost, charges[0].min(charges[1]));
        // No item lines up with both walls, so the step between them is charged in any case.
        let at_best = base - field.step_charge(walls[0] - walls[1]);
        let window = Window {
            room,
            width: room[0],
            heights: walls,
            tolerance: [field.tolerance; 2],
            ceilings: [base - 2.0 * step - kept, base - 2.0 * step, base - step - kept, at_best],
        };
        let taller = usize::from(walls[1] > walls[0]);
        let mut any_free = field.obstacles.is_empty();
        if !any_free {
            list.near.clear();
            list.near.extend(field.obstacles_in([left.end, floor.y], [room[0], room[1].min(catalog.longest[1])]));
            list.steps += field.crowd as u64;
        }
        let any_fits = list.scan(catalog, supply, &window, |list, form, size, bonus| {
            let top = if room[1] - size[1] < supply.least[1] { room[1] } else { size[1] };
            let score = base + bonus - f64::from(top - size[1]) * f64::from(size[0]);
            let offsets = walls.map(|wall| field.step_charge(wall - top));
            let gap = room[0] - size[0];
            let score_at = |side: usize| match gap < supply.least[0] {
                true => score - offsets[0] - offsets[1] - f64::from(gap) * f64::from(top.min(walls[1 - side])),
                false => score - offsets[side] - field.step_charge(top) - charges[1 - side],
            };
            let bar_at = |side: usize, near: &[[Pair; 2]]| {
                let mut below_top = near.iter().take_while(|[low, _]| low[1] < floor.y + size[1]);
                let corner = [left.end + gap * side as i32, floor.y];
                let [low, high] = below_top.find(|obstacle| is_in_way(obstacle, corner, size))?;
                Some([if side == 0 { low[0] - left.end } else { floor.end - high[0] }, low[1] - floor.y])
            };
            // Beside the taller wall, and beside the other only where that scores better.
            let (mut to_beat, mut bars) = (f64::NEG_INFINITY, [None; 2]);
            for side in [taller, 1 - taller] {
                let score = score_at(side);
                if score > to_beat {
                    bars[side] = bar_at(side, &list.near);
                    if bars[side].is_none() {
                        list.push(score, form, spot + side as u32);
                        (to_beat, any_free) = (score, true);
                    }
                }
            }
            bars[0].zip(bars[1]).map(|(one, other)| [one[0].max(other[0]), one[1].max(other[1])])
        });
        any_fits && (any_free || list.best.threshold > f64::NEG_INFINITY)
    }
}

/// The lowest obstacle between `top` and `floor`, which starts at `start`.
#[inline]
fn lowest_obstacle(field: &Field, start: i32, floor: Segment, top: i32) -> Option<[Pair; 2]> {
    field.obstacles_in([start, floor.y], [floor.end - start, top - floor.y]).next()
}

impl Frontier for Skyline {
    fn start(field: &Field, least: Pair) -> Skyline {
        let [width, height] = field.size;
        let segments =
            vec![Segment { end: 0, y: height }, Segment { end: width, y: 0 }, Segment { end: width, y: height }];
        let mut skyline = Skyline { segments, ..Skyline::default() };
        skyline.choose_valley(field, least);
        skyline
    }

    #[inline]
    fn copy_from(&mut self, source: &Skyline) {
        self.segments.clone_from(&source.segments);
        (self.valley, self.cost) = (source.valley, source.cost);
    }

    #[inline]
    fn expand(&self, scratch: &mut Skyline, from: &Origin<'_>, gain: f64, list: &mut Shortlist) {
        let reach = gain + Shortlist::best_bonus(from.catalog, from.supply) + 2.0 * from.field.guide.step_cost;
        if self.valley == 0 || reach - self.cost <= list.best.threshold {
            return;
        }
        let mut skips = u32::from(self.offer(from, gain, 0, list));
        let [left, floor, right] = self.around_valley();
        let waste = f64::from(floor.end - left.end) * f64::from(left.y.min(right.y) - floor.y);
        if reach - self.cost - waste <= list.best.threshold && from.field.obstacles.is_empty() {
            return;
        }
        scratch.copy_from(self);
        for spot in (2..FAR_SPOT).step_by(2).chain(std::iter::repeat(FAR_SPOT)) {
            if spot == FAR_SPOT && !list.best.moves.is_empty() {
                return;
            }
            scratch.give_up(from.field);
            scratch.choose_valley(from.field, from.supply.least);
            list.steps += 30 + 4 * (scratch.len() + from.field.crowd) as u64;
            if scratch.valley == 0 || reach - scratch.cost <= list.best.threshold {
                return;
            }
            skips += u32::from(scratch.offer(from, gain, spot, list));
            if skips > MAX_SKIPS {
                return;
            }
        }
    }

    #[inline]
    fn place(&mut self, field: &Field, spot: u32, size: Pair, least: Pair) -> Pair {
        let (on_right, mut given_up) = (spot % 2 == 1, 0);
        while given_up < spot / 2 || (spot >= FAR_SPOT && !self.takes(field, size, on_right)) {
            self.give_up(field);
            self.choose_valley(field, least);
            given_up += 1;
        }
        let [left, floor, right] = self.around_valley();
        let x = if on_right { floor.end - size[0] } else { left.end };
        let top = if field.size[1] - floor.y - size[1] < least[1] { field.size[1] } else { floor.y + size[1] };
        let (gap, other_wall) = (floor.end - left.end - size[0], if on_right { left.y } else { right.y });
        if gap >= least[0] || gap == 0 {
            self.lift(self.valley, x, x + size[0], top);
        } else if top <= other_wall {
            self.lift(self.valley, left.end, floor.end, top);
        } else {
            // The sliver beside the item joins the lower neighbour.
            let (neighbour, end) = if on_right { (self.valley - 1, x) } else { (self.valley, x + size[0]) };
            self.segments[neighbour].end = end;
            self.lift(self.valley, x, x + size[0], top);
        }
        self.choose_valley(field, least);
        debug_assert!(self.is_well_formed(field));
        [x, floor.y]
    }

    #[inline]
    fn admits(&self, field: &Field, size: Pair) -> bool {
        let mut start = 0;
        self.segments[1..].iter().any(|segment| {
            start = if segment.y > field.size[1] - size[1] { segment.end } else { start };
            segment.end - start >= size[0]
        })
    }

    #[inline]
    fn key(&self) -> u64 {
        self.segments.iter().fold(0, |key, segment| mix(key, [segment.end, segment.y]))
    }

    fn len(&self) -> usize {
        self.segments.len()
    }
}
