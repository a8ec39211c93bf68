//! The plans for many sheets of one problem.

use std::sync::OnceLock;

use super::cuts::CutPlan;
use super::offcuts::Flaws;
use super::rules::Rules;
use crate::model::{Layout, Problem, Sheet, material_slot};

/// Holds what sheets share, so that the time for one grows with that sheet alone.
pub(crate) struct Plans<'a> {
    problem: &'a Problem,
    /// For each material, by its slot.
    rules: Vec<Rules>,
    /// For each container, once it is needed.
    flaws: Vec<OnceLock<Flaws>>,
}

impl<'a> Plans<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Plans<'a> {
        Plans {
            problem,
            rules: Rules::all(problem),
            flaws: problem.containers.iter().map(|_| OnceLock::new()).collect(),
        }
    }

    /// The plan for a valid sheet.
    pub(crate) fn of(&self, sheet: &Sheet) -> CutPlan {
        let container = &self.problem.containers[sheet.container];
        let rules = &self.rules[material_slot(container.material)];
        let flaws = self.flaws[sheet.container].get_or_init(|| Flaws::of(container, self.problem.kerf));
        CutPlan::under(rules, flaws, self.problem, sheet)
    }
}

impl CutPlan {
    /// The plan for each sheet of a valid layout.
    pub(crate) fn all(problem: &Problem, layout: &Layout) -> Vec<CutPlan> {
        let plans = Plans::new(problem);
        layout.sheets.iter().map(|sheet| plans.of(sheet)).collect()
    }
}
