//! Hu, Hashimoto, Imahori and Yagiura: bottom-left, best-fit and partition-based best-fit for rectilinear blocks.
//!
//! All three are one algorithm on different groups (section 4.2): a group for each type, one group, or two.

mod cover;
mod groups;
mod partition;
mod sweep;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use super::drivers::{Packer, Task, Trial, Want};
use crate::geometry::{Area, Len};
use crate::slices::StableSort;
use crate::solve::job::{Item, Job};

pub(in crate::solve) use groups::MAX_GROUP;

/// Section 3.3.
pub(super) const BOTTOM_LEFT: Packer = packer(|task, trial| pack(task, trial, Grouping::EachType));

/// Section 3.4.
pub(super) const BEST_FIT: Packer = packer(|task, trial| pack(task, trial, Grouping::One));

/// Section 4.2.
pub(super) const PBF: Packer = packer(|task, trial| pack(task, trial, Grouping::LargeAndSmall));

/// The most widths that are tried for the least area. The paper tries 3,001.
const MAX_WIDTHS: Len = 3001;

const fn packer(pack: fn(&Task<'_>, &mut Trial<'_, '_>)) -> Packer {
    Packer { packs_strips: true, avoids_obstacles: true, widths: Some(widths), ..Packer::new(pack) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Grouping {
    EachType,
    One,
    LargeAndSmall,
}

/// The orders of section 5, each falling. The paper reports the first.
const ORDERS: [fn(&Item) -> Area; 3] =
    [|item| item.area, |item| item.forms[0].bounds().area(), |item| item.forms[0].width()];

fn pack(task: &Task<'_>, trial: &mut Trial<'_, '_>, grouping: Grouping) {
    // The paper turns no piece, and reports one order.
    let (most_forms, orders) = if trial.is_published() { (1, &ORDERS[..1]) } else { (usize::MAX, &ORDERS[..]) };
    let least_large = match grouping {
        Grouping::LargeAndSmall => partition::least_large_area(task, most_forms, trial.meter),
        Grouping::EachType | Grouping::One => Some(0),
    };
    let Some(least_large) = least_large else { return };
    // Pieces that must be placed come before all others, which the paper does not have.
    let rank = |want: &Want| (!task.worth.goes_first(want.item), task.item(want).area < least_large);
    let mut tried: Vec<Vec<Want>> = Vec::new();
    for order in orders {
        let mut wants = task.wants.to_vec();
        wants.order_by_key(|want| (rank(want), Reverse(order(task.item(want)))));
        if tried.contains(&wants) {
            continue;
        }
        if !tried.is_empty() && !trial.goes_on() {
            return;
        }
        let groups = wants.chunk_by(|a, b| grouping != Grouping::EachType && rank(a) == rank(b));
        let Some(puts) = groups::pack(task.job, task.bin, groups, most_forms, trial.meter) else { return };
        trial.offer(puts);
        tried.push(wants);
    }
}

/// Section 5 tries every width from 4,000 to 7,000 where a square has 5,953. These are the same shares of a square.
///
/// Any first few of them are spread over the whole range.
fn widths(job: &Job) -> Vec<Len> {
    let square = job.total_area().isqrt();
    let (low, high) = (square * 4000 / 5953, (square * 7000 / 5953).max(square + 1));
    // Widths that round to the same power of two are one.
    let count = (high - low + 1).min(if job.sizing.container.limits.power_of_two { 2 } else { MAX_WIDTHS });
    let mut numbers: Vec<Len> = (0..count).collect();
    numbers.order_by_key(|number| number.reverse_bits() as u64);
    numbers.into_iter().map(|number| low + (high - low) * number / (count - 1)).collect()
}
