//! A bound for stock whose price follows its size.

use num_traits::{ToPrimitive, Zero};

use crate::geometry::{Len, Shape};
use crate::model::{Exact, exact};
use crate::solve::job::{Bin, Item, Job};
use crate::solve::sizing::Rate;

pub(super) fn least_cost(job: &Job) -> i128 {
    poured(job).max(by_bare_area(job).unwrap_or(0))
}

/// Where all stock is priced by area: that of the rectangles without their kerf, at the lowest rate.
fn by_bare_area(job: &Job) -> Option<i128> {
    let rate = |bin: &Bin| if let Rate::ByArea(rate) = bin.rate { Some(exact(rate)) } else { None };
    let lowest = job.bins.iter().map(rate).min()??;
    let sizing = job.bins[0].sizing.as_ref().filter(|_| !job.has_blocks())?;
    let bare = |side: Len| i128::from((side * sizing.scale - sizing.kerf).max(0));
    let area = |item: &Item| bare(item.forms[0].width()) * bare(item.forms[0].height()) * i128::from(item.count);
    (lowest * exact(job.items.iter().map(area).sum::<i128>())).floor().to_integer().to_i128()
}

/// The cost if the items were a liquid, poured into the bins that are cheapest for their room.
fn poured(job: &Job) -> i128 {
    let forms = job.items.iter().flat_map(|item| &item.forms);
    let shortest = forms.map(|form: &Shape| form.width().min(form.height())).min().unwrap_or(1);
    let usable = job.bins.iter().filter(|bin| !bin.rect().is_empty());
    let mut offers: Vec<(Exact, i128)> =
        usable.map(|bin| (unit_price(bin, shortest), i128::from(bin.rect().area()) * i128::from(bin.count))).collect();
    offers.sort();
    let (mut needed, mut cost) = (i128::from(job.total_area()), Exact::zero());
    for (price, room) in offers {
        cost += price * exact(needed.min(room));
        needed -= needed.min(room);
    }
    cost.ceil().to_integer().to_i128().unwrap_or(0)
}

/// The least that a unit of the items' area can cost in `bin`, where no side is below `shortest`.
fn unit_price(bin: &Bin, shortest: Len) -> Exact {
    let flat = exact(bin.cost) / exact(bin.rect().area());
    let Some(sizing) = &bin.sizing else { return flat };
    // A reach includes one kerf that the container does not pay for. That weighs most on the shortest.
    let paid = exact((shortest * sizing.scale - sizing.kerf).max(0)) / exact(shortest);
    let is_open_across = sizing.container.width.is_none() != sizing.transposed;
    let fixed_side = if is_open_across { bin.height } else { bin.width };
    match (bin.rate, sizing.container.width.xor(sizing.container.height)) {
        (Rate::Flat, _) => flat,
        (Rate::ByLength(rate), _) => exact(rate) * paid / exact(fixed_side),
        (Rate::ByArea(rate), Some(side)) => exact(rate) * paid * exact(side) / exact(fixed_side),
        (Rate::ByArea(rate), None) => exact(rate) * &paid * &paid,
    }
}
