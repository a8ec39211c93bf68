//! Applies the flags to an order, and decides all that its files left open.

mod bands;
mod known;
mod materials;
mod names;
mod sprites;
mod supplies;
mod units;

use super::options::Options;
use super::order::Order;
use super::refusal::Outcome;

pub(super) use known::Known;

/// Names and units follow what is `known` of the spec that the order is for.
pub(super) fn settle(order: &mut Order, options: &Options, known: &Known) -> Outcome<()> {
    order.kerf = options.kerf.clone().map(|kerf| kerf.0).or(order.kerf.take());
    if options.guillotine || options.stages.is_some() {
        let sawing = order.guillotine.get_or_insert_default();
        sawing.stages = options.stages.map(u64::from).or(sawing.stages);
    }
    units::settle(order, options, known)?;
    materials::settle(order, known);
    bands::settle(order, known)?;
    sprites::crop(order, options, known);
    names::of_parts(order, known);
    materials::keep_from_spec(order, known);
    supplies::settle(order, options, known);
    names::of_supplies(order, known);
    sprites::alias(order, known);
    Ok(())
}
