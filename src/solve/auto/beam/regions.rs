//! The boxes of a bin that a beam can fill.

use super::Target;
use crate::geometry::{Axis, Rect};
use crate::slices::StableSort;
use crate::solve::cut_tree::groups;
use crate::solve::job::Cutting;
use crate::solve::stages::Stages;

#[derive(Clone, Copy, Debug)]
pub(super) struct Region {
    /// In the bin's coordinates.
    pub(super) rect: Rect,
    pub(super) stages: Stages,
}

/// One region as a rule. Under guillotine, pins are cut out first, and each box that falls off is a region.
pub(super) fn regions(target: &Target<'_>) -> Vec<Region> {
    let Target { job, bin, area, first_cut, stages } = *target;
    let pins = &job.bins[bin].pins;
    if job.cutting == Cutting::Free || pins.is_empty() {
        return vec![Region { rect: area, stages }];
    }
    let around = |axis: Axis| around_pins(pins, area, axis, stages.allowed_to_row(axis as usize));
    let mut regions = [first_cut, first_cut.other()].into_iter().find_map(around).unwrap_or_default();
    regions.order_by_key(|region| region.rect.area());
    regions
}

/// `None` if `stages` do not suffice when they start on `axis`.
fn around_pins(pins: &[Rect], area: Rect, axis: Axis, stages: u8) -> Option<Vec<Region>> {
    let mut regions = Vec::new();
    let mut waiting = vec![(area, pins.to_vec(), axis, stages)];
    while let Some((rect, mut pins, axis, left)) = waiting.pop() {
        if left == 0 && pins.len() > 1 {
            return None;
        }
        if left == 0 || pins == [rect] {
            continue;
        }
        let mut fall_off = |low: i64, high: i64| {
            if low < high {
                regions.push(Region {
                    rect: rect.with_span(axis, low, high),
                    stages: Stages::within_row(axis as usize, left),
                });
            }
        };
        let (mut position, end) = rect.span(axis);
        for group in groups(&mut pins, axis, |pin| *pin) {
            let (low, high) = group.iter().fold(group[0], |hull, pin| hull.hull(pin)).span(axis);
            fall_off(position, low);
            waiting.push((rect.with_span(axis, low, high), group.to_vec(), axis.other(), Stages::one_less(left)));
            position = high;
        }
        fall_off(position, end);
    }
    Some(regions)
}
