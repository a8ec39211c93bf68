//! From a [`Problem`] to a verified [`Layout`].

mod auto;
mod bounds;
mod clearings;
mod cut_tree;
mod job;
mod ledger;
mod meter;
mod objective;
mod options;
mod packing;
mod papers;
mod reduce;
mod registry;
mod remarks;
mod rng;
mod run;
mod sawable;
mod sawing;
mod search;
mod simplex;
mod sizing;
mod solution;
mod solving;
mod stages;
mod stats;
mod sums;
#[cfg(test)]
mod tests;

use crate::model::{Layout, Problem};
use options::{PLAN_STEPS_PER_EFFORT, STEPS_PER_EFFORT};
use solving::solve_in_steps;

pub(crate) use auto::search_names;
pub(crate) use bounds::least_containers;
pub(crate) use options::{DEFAULT_EFFORT, Observer, Options};
pub(crate) use registry::{Constraint, Heuristic};
pub(crate) use run::StandIn;
pub(crate) use solution::{Bound, Criterion, Solution, SolveError};
pub(crate) use stats::{Gain, Stats};

/// Packs `problem`. The pins of `written` stay, and `auto` starts from all of it if it is valid.
pub(crate) fn solve(
    problem: &Problem,
    written: Option<&Layout>,
    options: &Options,
    observer: Observer<'_>,
) -> Result<Solution, SolveError> {
    solve_without(&[], problem, written, options, observer)
}

/// Like [`solve`], with some of [`search_names`] left out of `auto`, to see what they are worth.
pub(crate) fn solve_without(
    benched: &[&'static str],
    problem: &Problem,
    written: Option<&Layout>,
    options: &Options,
    observer: Observer<'_>,
) -> Result<Solution, SolveError> {
    let plans_cuts = problem.guillotine.is_some() && options.heuristic.is_auto();
    let unit = STEPS_PER_EFFORT + if plans_cuts { PLAN_STEPS_PER_EFFORT } else { 0 };
    solve_in_steps(problem, written, options, u64::from(options.effort) * unit, benched, observer)
}
