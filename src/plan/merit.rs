//! A whole layout's figures at the saw.

use rustc_hash::FxHashMap;

use super::cuts::CutPlan;
use super::offcuts::Flaws;
use super::rules::{Figures, Merit, Rules};
use super::work::Work;
use crate::model::{Layout, MaterialId, Problem, Sheet};

impl Work {
    pub(crate) fn of(problem: &Problem, layout: &Layout) -> Work {
        let plans = CutPlan::all(problem, layout);
        Work::total(plans.iter().zip(layout.sheets.iter().map(|sheet| sheet.times)))
    }

    /// For sheets that are cut in this order, each so many times. The fence stays where a sheet leaves it.
    pub(crate) fn total<'a>(plans: impl IntoIterator<Item = (&'a CutPlan, u32)>) -> Work {
        let (mut total, mut fence) = (Work::default(), None);
        for (plan, times) in plans.into_iter().filter(|&(_, times)| times > 0) {
            let Some((first, last)) = plan.cuts.first().zip(plan.cuts.last()) else { continue };
            let times = u64::from(times);
            let kept = u64::from(fence == Some(first.fence)) + u64::from(last.fence == first.fence) * (times - 1);
            total.cuts += plan.work.cuts * times;
            total.settings += plan.work.settings * times - kept;
            total.handlings += plan.work.handlings * times;
            fence = Some(last.fence);
        }
        total
    }
}

impl Merit {
    /// Of one material's sheets in a valid layout.
    pub(crate) fn of(problem: &Problem, material: Option<MaterialId>, layout: &Layout) -> Merit {
        let own = layout.sheets.iter().filter(|sheet| problem.containers[sheet.container].material == material);
        Merit::under(&Rules::of(problem, material), problem, &Layout { sheets: own.cloned().collect() })
    }

    /// Of valid sheets that are all of the material of `rules`.
    pub(crate) fn under(rules: &Rules, problem: &Problem, layout: &Layout) -> Merit {
        let firsts = layout.first_alike(problem);
        let mut flaws = FxHashMap::default();
        let plan = |sheet: &Sheet| {
            let container = &problem.containers[sheet.container];
            let own = flaws.entry(sheet.container).or_insert_with(|| Flaws::of(container, problem.kerf));
            (CutPlan::under(rules, own, problem, sheet), sheet.times)
        };
        let plans: Vec<(CutPlan, u32)> = layout.sheets.iter().map(plan).collect();
        rules.merit(&Figures {
            effort: Work::total(plans.iter().map(|(plan, times)| (plan, *times))).effort(),
            layouts: firsts.iter().enumerate().filter(|&(index, &first)| first == index).count() as u64,
            ..plans.iter().fold(Figures::default(), |all, (plan, times)| all.with(&plan.figures(), *times))
        })
    }
}
