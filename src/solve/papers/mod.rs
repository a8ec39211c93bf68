//! The published heuristics. Each entry point serves every goal.

mod bortfeldt;
mod caving;
mod drivers;
mod first_fit;
mod fit_table;
mod hu;
mod hybrid;
#[cfg(test)]
mod samples;
mod space;
#[cfg(test)]
mod tests;

use super::run::Run;
use bortfeldt::UNDERSTUDY;

pub(super) use bortfeldt::{amrh, amrhc};
pub(super) use hu::MAX_GROUP;

pub(super) fn caving(run: &mut Run<'_>) {
    drivers::solve(run, &caving::CAVING, &UNDERSTUDY);
}

pub(super) fn hrp(run: &mut Run<'_>) {
    drivers::solve(run, &caving::HRP, &UNDERSTUDY);
}

pub(super) fn quasi_human(run: &mut Run<'_>) {
    drivers::solve(run, &caving::QUASI_HUMAN, &UNDERSTUDY);
}

pub(super) fn hybrid(run: &mut Run<'_>) {
    drivers::solve(run, &hybrid::HYBRID, &UNDERSTUDY);
}

pub(super) fn bottom_left(run: &mut Run<'_>) {
    drivers::solve(run, &hu::BOTTOM_LEFT, &UNDERSTUDY);
}

pub(super) fn best_fit(run: &mut Run<'_>) {
    drivers::solve(run, &hu::BEST_FIT, &UNDERSTUDY);
}

pub(super) fn pbf(run: &mut Run<'_>) {
    drivers::solve(run, &hu::PBF, &UNDERSTUDY);
}

pub(super) fn bfdh(run: &mut Run<'_>) {
    drivers::solve(run, &bortfeldt::BFDH, &UNDERSTUDY);
}

pub(super) fn block_tree(run: &mut Run<'_>) {
    drivers::solve(run, &bortfeldt::BLOCK_TREE, &UNDERSTUDY);
}

pub(super) fn layer_ga(run: &mut Run<'_>) {
    drivers::solve(run, &bortfeldt::LAYER_GA, &UNDERSTUDY);
}
