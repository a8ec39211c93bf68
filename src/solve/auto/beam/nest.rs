//! The frontier of a guillotine layout: a stack of unfinished blocks, each beside or above the one before.
//!
//! A block grows until it is as long as its parent's side, or until it is given up, and then joins its
//! parent. No cut is chosen ahead of its pieces, and every guillotine layout can be built this way.

use super::shortlist::{Bar, MAX_SPOT, Shortlist, Window};
use super::{Field, Frontier, Origin, Pair, area, is_in_way, mix};
use crate::solve::stages::Stages;

/// How many ways there are to start an item past an obstacle, the plain start included.
const SHIFTS: u32 = 16;

#[derive(Clone, Copy, Default)]
struct Block {
    at: Pair,
    size: Pair,
    /// The most that `size` can grow to.
    limit: Pair,
    needed: Stages,
    allowed: Stages,
    /// The axis along which it extends its parent.
    axis: u8,
}

#[derive(Default)]
pub(super) struct Nest {
    /// Never empty. The first is the whole layout so far.
    blocks: Vec<Block>,
}

/// The way to extend a block along one axis.
struct Opening {
    /// The block's side across the axis, which the new part has to line up with.
    side: i32,
    /// The stages that the new part may take.
    allowed: u8,
}

impl Block {
    /// `None` if the stage limit forbids it.
    #[inline]
    fn opening(&self, axis: usize, least: Pair) -> Option<Opening> {
        let across = 1 - axis;
        let needed = self.needed.needed_in_row(axis);
        let allowed = self.allowed.allowed_to_row(axis);
        // While the block can still grow across, a stage is kept back for that. Otherwise it is padded.
        let sparing = Stages::one_less(self.allowed.allowed_to_row(across));
        if self.limit[across] - self.size[across] >= least[across] && needed <= sparing {
            return Some(Opening { side: self.size[across], allowed: sparing });
        }
        (needed <= allowed).then_some(Opening { side: self.limit[across], allowed })
    }

    #[inline]
    fn join(&mut self, part: &Block) {
        let (axis, across) = (usize::from(part.axis), usize::from(1 - part.axis));
        self.size[axis] += part.size[axis];
        self.size[across] = self.size[across].max(part.size[across]);
        self.needed = Stages::joined(axis, self.needed, part.needed);
    }
}

impl Field {
    /// What a gap of `offset` along an edge of `length` will cost. One too small for any item is sure waste.
    #[inline]
    fn gap_charge(&self, offset: i32, length: i32, least: i32) -> f64 {
        let waste = f64::from(offset) * f64::from(length);
        if offset < least || waste < self.guide.step_cost { waste } else { self.guide.step_cost }
    }

    /// Lists the obstacles in `room` at `at` as far as the horizon, the nearest first.
    fn list_nearest(&self, at: Pair, room: Pair, near: &mut Vec<[Pair; 2]>) {
        near.clear();
        near.extend(self.obstacles_in(at, [0, 1].map(|axis| room[axis].min(self.horizon[axis]))));
        near.sort_by_key(|obstacle| remoteness(obstacle, at));
    }

    /// How far an item at `at` moves to clear one of `near`, for `shift` from 1 on.
    fn offset_past(&self, near: &[[Pair; 2]], at: Pair, shift: u32) -> Option<Pair> {
        // The last ways clear many obstacles at once, so that a crowd of them cannot close the box.
        let past_near = || near.iter().map(|&[_, high]| high).reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])]);
        let corner = match (SHIFTS - 1 - shift) / 2 {
            0 => past_near()?,
            1 if past_near()? != self.clear_from && self.horizon != self.size => self.clear_from,
            _ => near.get((shift as usize - 1) / 2)?[1],
        };
        Some(if shift % 2 == 1 { [corner[0] - at[0], 0] } else { [0, corner[1] - at[1]] })
    }

    /// What keeps an item of `size` from `start`. `near` is the list for `corner`.
    #[inline]
    fn bar(&self, near: &[[Pair; 2]], corner: Pair, start: Pair, size: Pair) -> Option<Bar> {
        let reach = start[0] + size[0] + start[1] + size[1];
        let mut within = near.iter().take_while(|obstacle| remoteness(obstacle, corner) < reach);
        let is_out_of_sight = (0..2).any(|axis| start[axis] + size[axis] - corner[axis] > self.horizon[axis]);
        let [low, _] = match within.find(|obstacle| is_in_way(obstacle, start, size)) {
            None if is_out_of_sight => self.obstacles_in(start, size).next()?,
            found => *found?,
        };
        Some([low[0] - start[0], low[1] - start[1]])
    }
}

/// The sum of the least x and y at which `obstacle` can meet something that starts at `at`.
#[inline]
fn remoteness([low, _]: &[Pair; 2], at: Pair) -> i32 {
    low[0].max(at[0]) + low[1].max(at[1])
}

impl Nest {
    /// The area of the blocks and the charges for their gaps, with each block closed into the one before.
    #[inline]
    fn cost(&self, field: &Field, least: Pair) -> f64 {
        let (mut cost, mut grown) = (0.0, [0, 0]);
        for (depth, block) in self.blocks.iter().enumerate().rev() {
            let size = [block.size[0] + grown[0], block.size[1] + grown[1]];
            let axis = usize::from(block.axis);
            let charge = |i: usize| field.gap_charge(block.limit[i] - size[i], size[1 - i], least[i]);
            cost += area(block.size) + charge(1 - axis) + if depth == 0 { charge(axis) } else { 0.0 };
            grown = [0, 0];
            grown[axis] = size[axis];
        }
        cost
    }

    #[inline]
    fn close(&mut self) {
        if let Some(part) = self.blocks.pop() {
            self.top_mut().join(&part);
        }
    }

    #[inline]
    fn top_mut(&mut self) -> &mut Block {
        let last = self.blocks.len() - 1;
        &mut self.blocks[last]
    }

    /// Offers each item next to the top block along `axis`. `score` is the state's own.
    #[inline]
    fn offer(&self, from: &Origin<'_>, score: f64, axis: usize, spot: u32, list: &mut Shortlist) {
        let Origin { field, catalog, supply } = *from;
        let (top, across, least) = (&self.blocks[self.blocks.len() - 1], 1 - axis, supply.least);
        let length = top.limit[axis] - top.size[axis];
        let is_empty = top.size[axis] == 0;
        let opening = if is_empty { Some(Opening { side: 0, allowed: u8::MAX }) } else { top.opening(axis, least) };
        let Some(Opening { side, allowed }) = opening.filter(|_| length >= least[axis]) else { return };

        // The gap that shrinks belongs to the nearest block that does not itself run along `axis`.
        let owner = self.blocks.iter().rev().find(|block| usize::from(block.axis) != axis).unwrap_or(&self.blocks[0]);
        let edge = owner.size[across].max(side);
        let owns_across = usize::from(top.axis) == axis || self.blocks.len() == 1;
        let across_charge = |side: i32, length: i32| match owns_across {
            true => field.gap_charge(top.limit[across] - side, length, least[across]),
            false => 0.0,
        };
        let base =
            score + field.gap_charge(length, edge, least[axis]) + across_charge(top.size[across], top.size[axis])
                - f64::from(side - top.size[across]) * f64::from(top.size[axis]);
        let level = base - across_charge(side, top.size[axis]);
        let margin = base + Shortlist::best_bonus(catalog, supply) - list.best.threshold;
        if margin <= 0.0 {
            return;
        }
        let overshoot = if is_empty { f64::INFINITY } else { margin / f64::from(top.size[axis]) };
        let breadth = (f64::from(side) + overshoot).min(f64::from(top.limit[across])) as i32;
        let least_across = if allowed > 1 { least[across] } else { i32::MAX };
        let pair = |along: i32, other: i32| if axis == 0 { [along, other] } else { [other, along] };
        let step = if is_empty { 0.0 } else { field.guide.step_cost };
        let mut corner = top.at;
        corner[axis] += top.size[axis];

        if !field.obstacles.is_empty() {
            field.list_nearest(corner, pair(length, top.limit[across]), &mut list.near);
            list.steps += (field.crowd + 20 * list.near.len()) as u64;
        }
        for shift in 0..if list.near.is_empty() { 1 } else { SHIFTS } {
            let Some(offset) = (if shift == 0 { Some([0, 0]) } else { field.offset_past(&list.near, corner, shift) })
            else {
                continue;
            };
            let aim = pair(length - offset[axis], side - offset[across]);
            // What an item is moved past is waste all along its side, so it can afford only so long a side.
            let affordable = |bonus: f64, threshold: f64| {
                let margin = if is_empty { base } else { level } + bonus - threshold;
                [offset[1], offset[0]]
                    .map(|moved| if moved > 0 { (margin / f64::from(moved)) as i32 } else { i32::MAX })
            };
            let mut room = pair(length - offset[axis], breadth - offset[across]);
            if shift > 0 {
                let longest = affordable(Shortlist::best_bonus(catalog, supply), list.best.threshold);
                room = [0, 1].map(|axis| room[axis].min(longest[axis]));
                if room[0] < least[0] || room[1] < least[1] {
                    continue;
                }
            }
            let window = Window {
                room,
                width: aim[0],
                heights: [aim[1]; 2],
                tolerance: pair((step / f64::from(edge.max(1))).min(1e9) as i32, field.tolerance),
                ceilings: [level - 2.0 * step, level - step, level - step, level]
                    .map(|at| if is_empty { base } else { at }),
            };
            let start = [corner[0] + offset[0], corner[1] + offset[1]];
            list.scan(catalog, supply, &window, |list, form, size, bonus| {
                let (along, other) = (size[axis] + offset[axis], size[across] + offset[across]);
                if !field.slivers.is_empty() {
                    let gaps =
                        [length - along, top.limit[across] - other, if is_empty { 0 } else { (side - other).abs() }];
                    if gaps.iter().any(|gap| field.slivers.contains(gap)) {
                        return None;
                    }
                }
                let fit = match other <= side {
                    true => level - field.gap_charge(side - other, along, least_across),
                    false => {
                        base - f64::from(other - side) * f64::from(top.size[axis])
                            - across_charge(other, top.size[axis] + along)
                    }
                };
                let mut score = fit + bonus - field.gap_charge(length - along, edge.max(other), least[axis]);
                if !list.near.is_empty() {
                    let longest = affordable(bonus, list.best.threshold);
                    if size[0] > longest[0] || size[1] > longest[1] {
                        return Some(longest.map(|side| if side == i32::MAX { 0 } else { side }));
                    }
                    if let Some(bar) = field.bar(&list.near, corner, start, size) {
                        return Some(bar);
                    }
                    score -= area([along, other]) - area(size);
                }
                list.push(score, form, (spot * 2 + axis as u32) * SHIFTS + shift);
                None
            });
        }
    }
}

impl Frontier for Nest {
    fn start(field: &Field, _least: Pair) -> Nest {
        Nest { blocks: vec![Block { limit: field.size, allowed: field.stages, ..Block::default() }] }
    }

    #[inline]
    fn copy_from(&mut self, source: &Nest) {
        self.blocks.clone_from(&source.blocks);
    }

    #[inline]
    fn expand(&self, scratch: &mut Nest, from: &Origin<'_>, gain: f64, list: &mut Shortlist) {
        let (field, least) = (from.field, from.supply.least);
        let mut score = gain - self.cost(field, least);
        self.offer(from, score, 0, 0, list);
        if self.blocks[0].size[0] == 0 {
            return;
        }
        self.offer(from, score, 1, 0, list);
        let reach = Shortlist::best_bonus(from.catalog, from.supply) + 2.0 * field.guide.step_cost;
        for closed in 1..self.blocks.len() as u32 {
            if closed == 1 {
                scratch.copy_from(self);
            }
            scratch.close();
            score = gain - scratch.cost(field, least);
            list.steps += 20 + 6 * scratch.len() as u64;
            if score + reach <= list.best.threshold || (closed + 1) * 2 * SHIFTS > MAX_SPOT {
                return;
            }
            scratch.offer(from, score, 0, closed, list);
            scratch.offer(from, score, 1, closed, list);
        }
    }

    #[inline]
    fn place(&mut self, field: &Field, spot: u32, size: Pair, least: Pair) -> Pair {
        let (closed, axis, shift) = (spot / SHIFTS / 2, (spot / SHIFTS % 2) as usize, spot % SHIFTS);
        (0..closed).for_each(|_| self.close());
        let (top, across) = (self.top_mut(), 1 - axis);
        let (mut at, mut limit) = (top.at, top.limit);
        at[axis] += top.size[axis];
        limit[axis] -= top.size[axis];
        let offset = (shift > 0).then(|| {
            let mut near = Vec::new();
            field.list_nearest(at, limit, &mut near);
            field.offset_past(&near, at, shift)
        });
        let offset = offset.flatten().unwrap_or_default();
        let size = [size[0] + offset[0], size[1] + offset[1]];
        let corner = [at[0] + offset[0], at[1] + offset[1]];
        let Some(opening) = top.opening(axis, least).filter(|_| top.size[axis] > 0) else {
            top.size = size;
            return corner;
        };
        top.size[across] = opening.side;
        limit[across] = opening.side;
        let allowed = Stages::within_row(axis, opening.allowed);
        self.blocks.push(Block { at, size, limit, needed: Stages::NONE, allowed, axis: axis as u8 });
        // A block that cannot grow toward its parent's side is finished. Deep stacks would outrun a move's name.
        while let [_, .., top] = &self.blocks[..] {
            let across = usize::from(1 - top.axis);
            let can_grow =
                top.limit[across] - top.size[across] >= least[across] && top.opening(across, least).is_some();
            if can_grow && self.blocks.len() < (MAX_SPOT / SHIFTS / 2) as usize {
                break;
            }
            self.close();
        }
        corner
    }

    #[inline]
    fn admits(&self, _field: &Field, size: Pair) -> bool {
        let mut grown = [0, 0];
        self.blocks.iter().rev().any(|block| {
            let taken = [block.size[0] + grown[0], block.size[1] + grown[1]];
            grown = [0, 0];
            grown[usize::from(block.axis)] = taken[usize::from(block.axis)];
            (0..2).any(|i| size[i] <= block.limit[i] - taken[i] && size[1 - i] <= block.limit[1 - i])
        })
    }

    #[inline]
    fn key(&self) -> u64 {
        self.blocks.iter().fold(0, |key, block| {
            let stages = if block.allowed.is_unlimited() { 0 } else { block.needed.bits() };
            mix(key ^ u64::from(block.axis) ^ u64::from(stages) << 1, block.size)
        })
    }

    fn len(&self) -> usize {
        self.blocks.len()
    }
}
