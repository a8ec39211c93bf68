//! How a valid sheet is cut up: its cuts in saw order, the work that they take, and its offcuts.
//!
//! The plan follows from the layout alone. The solver scores packings with it, and every output prints it.

mod choice;
mod cuts;
mod merit;
mod offcuts;
mod planner;
mod plans;
mod rules;
mod sequence;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use crate::verify::saw::{Board, Side};
pub(crate) use cuts::{Cut, CutKind, CutPlan, Freed};
pub(crate) use offcuts::Flaws;
pub(crate) use planner::Bench;
pub(crate) use plans::Plans;
pub(crate) use rules::{Figures, Merit, Rules};
pub(crate) use work::Work;
