//! The spec's unit, and that of the numbers that have none.

use super::Known;
use crate::import::length::Length;
use crate::import::options::Options;
use crate::import::order::Order;
use crate::import::refusal::{Choice, Outcome, ask, refuse};
use crate::model::Unit;
use crate::slices::StableSort;

pub(super) fn settle(order: &mut Order, options: &Options, known: &Known) -> Outcome<()> {
    let read: Vec<Option<Unit>> = sizes(order).map(|side| side.unit).collect();
    let sides = options.containers.iter().flat_map(|size| size.sides.iter().flatten());
    let margins = options.kerf.iter().chain(&options.trim).map(|margin| &margin.0);
    let flagged: Vec<Unit> = sides.chain(margins).filter_map(|length| length.unit).collect();

    let mut stated: Vec<Unit> = Unit::ALL.into_iter().filter(|&unit| read.contains(&Some(unit))).collect();
    stated.order_by_cached_key(|&unit| std::cmp::Reverse(read.iter().filter(|&&own| own == Some(unit)).count()));
    let mut all = stated.iter().chain(&flagged).chain(&options.units).chain(&known.unit);
    if all.clone().any(|&unit| unit == Unit::Px) && all.any(|&unit| unit != Unit::Px) {
        return refuse("the sizes", "pixels mix with no other unit, so images need a spec of their own, in `px`");
    }
    let of_bare = options.units.or(stated.first().copied()).or(known.unit).or(flagged.first().copied());
    if options.units.is_none() && read.contains(&None) {
        match of_bare {
            _ if stated.len() > 1 => return ask_for_unit("some have no unit, and the rest have several", &stated),
            Some(unit) if Some(unit) == known.unit => {}
            Some(unit) => order.notes.add_general(format_args!(
                "sizes without a unit are taken to be in `{}`; `--units` says otherwise",
                unit.symbol()
            )),
            None if order.is_cut_list() && !known.exists => {
                order.notes.add_general("the sizes have no unit; give one, as in `--units mm`");
            }
            None => {}
        }
    }
    sizes(order).for_each(|side| side.unit = side.unit.or(of_bare));
    order.parts.iter_mut().flat_map(|part| &mut part.oversize).for_each(|it| it.unit = it.unit.or(of_bare));
    order.unit = known.unit.or(of_bare);
    Ok(())
}

fn sizes(order: &mut Order) -> impl Iterator<Item = &mut Length> {
    let of_supplies = order.supplies.iter_mut().flat_map(|supply| supply.width.iter_mut().chain(&mut supply.height));
    let of_parts = order.parts.iter_mut().flat_map(|part| {
        let finished = part.edging.iter_mut().flat_map(|edging| edging.finished.iter_mut().flatten());
        [&mut part.width, &mut part.height].into_iter().chain(finished)
    });
    of_parts.chain(of_supplies)
}

pub(super) fn ask_for_unit<T>(fault: &str, units: &[Unit]) -> Outcome<T> {
    let choice = |unit: &Unit| Choice::new(format_args!("sizes in {}", unit.symbol()), "--units", unit.symbol());
    ask("the sizes", fault, units.iter().map(choice))
}
