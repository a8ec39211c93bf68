//! Serves a bin with defects or pins by cutting it into clear rectangles.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Aim, Depth, Outcome, Packer, Task, Want};
use crate::geometry::{Axis, Len, Rect};
use crate::slices::StableSort;
use crate::solve::job::{Bin, Cutting};
use crate::solve::meter::Meter;
use crate::solve::packing::Put;
use crate::solve::papers::space::Space;
use crate::solve::rng::Rng;

/// Carves the bin once from each axis, fills the parts, and keeps the better.
pub(super) fn fill(packer: &Packer, task: &Task<'_>, depth: Depth, meter: &mut Meter<'_>, rng: &mut Rng) -> Outcome {
    let (mut best, mut cut_short) = (Vec::new(), false);
    for (axis, ways_left) in [(Axis::Y, 2), (Axis::X, 1)] {
        meter.spend(300 * task.bin.obstacles().count() as u64);
        let spaces = clear_spaces(task, axis).unwrap_or_default();
        let steps = if depth == Depth::First { meter.left() } else { meter.left() / ways_left };
        let outcome = meter.within(steps, |meter| fill_spaces(packer, task, spaces, depth, meter, rng));
        let Some(puts) = outcome.puts else { return outcome };
        if puts.len() == task.copies() {
            return Outcome { puts: Some(puts), cut_short: false };
        }
        cut_short |= outcome.cut_short;
        if best.is_empty() || task.worth.total(&puts) > task.worth.total(&best) {
            best = puts;
        }
    }
    Outcome { puts: Some(best), cut_short }
}

fn fill_spaces(
    packer: &Packer,
    task: &Task<'_>,
    mut spaces: Vec<Space>,
    depth: Depth,
    meter: &mut Meter<'_>,
    rng: &mut Rng,
) -> Outcome {
    spaces.order_by_key(|space| Reverse(space.rect.area()));
    let (mut puts, mut cut_short) = (Vec::new(), false);
    let mut left = task.wants.to_vec();
    for (index, Space { rect, stages }) in spaces.iter().copied().enumerate() {
        let bin = Bin::plain(rect.width(), rect.height());
        let wants: Vec<Want> = left.iter().filter_map(|want| want.within(task.job, &bin)).collect();
        meter.spend(50 + 5 * left.len() as u64);
        let part = Task { bin: &bin, wants: &wants, aim: Aim::Full, stages, ..*task };
        let shares = if depth == Depth::First { 1 } else { (spaces.len() - index).min(3) as u64 };
        let outcome = meter.within(meter.left() / shares, |meter| packer.fill(&part, depth, meter, rng));
        let Some(placed) = outcome.puts else { return outcome };
        cut_short |= outcome.cut_short;
        let mut used: FxHashMap<u32, u32> = FxHashMap::default();
        placed.iter().for_each(|put| *used.entry(put.item).or_default() += 1);
        left.iter_mut().for_each(|want| want.count -= used.get(&want.item).unwrap_or(&0));
        puts.extend(placed.into_iter().map(|put| Put { x: put.x + rect.x0, y: put.y + rect.y0, ..put }));
    }
    Outcome { puts: Some(puts), cut_short }
}

/// A part of the bin that still has obstacles in it.
struct Part {
    space: Space,
    axis: Axis,
    /// Whether the stage before found nowhere to cut.
    is_stuck: bool,
    /// Obstacles that no cut may cross, and that must end up apart.
    pins: Vec<Rect>,
    defects: Vec<Rect>,
}

/// The clear rectangles left by cutting along the obstacles, stage by stage, starting on `axis`.
///
/// `None` if that start does not part the pins within the stages.
fn clear_spaces(task: &Task<'_>, axis: Axis) -> Option<Vec<Space>> {
    let (pins, defects) = match task.job.cutting {
        Cutting::Free => (Vec::new(), task.bin.obstacles().copied().collect()),
        Cutting::Guillotine { .. } => (task.bin.pins.clone(), task.bin.defects.clone()),
    };
    let space = Space { rect: task.bin.rect(), stages: task.stages };
    let mut parts = vec![Part { space, axis, is_stuck: false, pins, defects }];
    let mut clear = Vec::new();
    while let Some(part) = parts.pop() {
        let Space { rect, stages } = part.space;
        if part.pins.is_empty() && part.defects.is_empty() {
            clear.push(part.space);
            continue;
        }
        let edges = edges(&part);
        let is_stuck = edges.len() == 2;
        let is_covered = part.pins.is_empty() && part.defects.iter().any(|defect| defect.contains(&rect));
        let is_last = stages.starting_on(part.axis) == 0
            || is_covered
            || (is_stuck && part.is_stuck && (!part.pins.is_empty() || part.defects.is_empty()));
        if is_last {
            if part.pins.len() > 1 {
                return None;
            }
            continue;
        }
        let first = parts.len();
        parts.extend(edges.windows(2).map(|ends| Part {
            space: Space { rect: rect.with_span(part.axis, ends[0], ends[1]), stages: stages.after(part.axis) },
            axis: part.axis.other(),
            is_stuck,
            pins: Vec::new(),
            defects: Vec::new(),
        }));
        let slabs = |obstacle: &Rect| {
            let (low, high) = obstacle.span(part.axis);
            let start = edges.partition_point(|&edge| edge <= low).max(1) - 1;
            first + start..first + edges.partition_point(|&edge| edge < high).min(edges.len() - 1)
        };
        for pin in &part.pins {
            parts[slabs(pin)].iter_mut().for_each(|slab| slab.pins.push(*pin));
        }
        for defect in &part.defects {
            parts[slabs(defect)].iter_mut().for_each(|slab| slab.defects.push(defect.intersection(&slab.space.rect)));
        }
    }
    Some(clear)
}

/// Where this stage cuts `part`, in order, with its two ends.
fn edges(part: &Part) -> Vec<Len> {
    let (low, high) = part.space.rect.span(part.axis);
    let pins = shadows(&part.pins, part.axis);
    let mut defects = shadows(&part.defects, part.axis);
    if part.is_stuck && defects == [(low, high)] {
        // The defects shade both axes from end to end, so a cut must cross some of them.
        let inner = part.defects.iter().filter(|defect| defect.span(part.axis) != (low, high));
        defects.extend(inner.max_by_key(|defect| defect.area()).map(|defect| defect.span(part.axis)));
    }
    let spares_pins = |edge: &Len| {
        let before = pins.partition_point(|&(start, _)| start < *edge);
        before == 0 || pins[before - 1].1 <= *edge
    };
    let ends = pins.iter().chain(&defects).flat_map(|&(start, end)| [start, end]).filter(spares_pins);
    let mut edges: Vec<Len> = ends.filter(|&edge| low < edge && edge < high).chain([low, high]).collect();
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// The stretches of `axis` that `rects` cover, in order. Those that only touch stay apart.
fn shadows(rects: &[Rect], axis: Axis) -> Vec<(Len, Len)> {
    let mut spans: Vec<(Len, Len)> = rects.iter().map(|rect| rect.span(axis)).collect();
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let overlaps = next.0 < kept.1;
        if overlaps {
            kept.1 = kept.1.max(next.1);
        }
        overlaps
    });
    spans
}
