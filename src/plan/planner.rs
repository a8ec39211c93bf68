//! From a sheet to its plan.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::choice::choose;
use super::cuts::{Cut, CutKind, CutPlan, Freed};
use super::offcuts::Flaws;
use super::rules::Rules;
use super::sequence::in_saw_order;
use crate::geometry::{Axis, Rect};
use crate::model::{Placement, Problem, Sheet};
use crate::verify::Shapes;
use crate::verify::saw::{Board, PATIENCE, Pass, Side, Stage, Table};

/// One sheet in plain boxes, at true size.
pub(crate) struct Bench<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) board: Board,
    pub(crate) flaws: &'a Flaws,
    /// The placements' bounding boxes.
    pub(crate) pieces: &'a [Rect],
    /// For each placement that is a blank, in order: its index and its members' boxes.
    pub(crate) blanks: &'a [(usize, Vec<Rect>)],
}

impl CutPlan {
    /// `rules` are those of the sheet's material, and `flaws` those of its container.
    pub(super) fn under(rules: &Rules, flaws: &Flaws, problem: &Problem, sheet: &Sheet) -> CutPlan {
        let pieces: Vec<Rect> = sheet.placements.iter().map(|at| at.bounds(problem)).collect();
        let blanks = sheet.placements.iter().enumerate().filter(|(_, at)| problem.pieces[at.piece].blank.is_some());
        let members = |at: &Placement| at.parted(problem).map(|member| member.bounds(problem)).collect();
        let blanks: Vec<(usize, Vec<Rect>)> = blanks.map(|(index, at)| (index, members(at))).collect();
        let board = Board::of(problem, sheet);
        let bench = Bench { rules, board, flaws, pieces: &pieces, blanks: &blanks };
        if problem.guillotine.is_some() {
            return bench.plan();
        }
        let taken: Vec<Rect> = Shapes::new(problem).on(sheet, 0).into_iter().map(|part| part.rect).collect();
        let offcuts = flaws.offcuts_in(&board.sound, &taken, rules);
        CutPlan { offcuts, order: bench.finished().map(|(_, freed)| freed).collect(), ..CutPlan::default() }
    }
}

/// What a panel turns out to hold.
#[derive(Clone, Copy, Default)]
struct Contents {
    placement: Option<usize>,
    finished: Option<Freed>,
    /// How many placements.
    count: usize,
    /// Whether it lies within a blank, or is one.
    is_blank: bool,
}

impl Bench<'_> {
    /// The plan for pieces that edge-to-edge cuts can part under the rules. For others it has no cuts.
    pub(crate) fn plan(&self) -> CutPlan {
        let table = self.table();
        if self.pieces.is_empty() {
            return self.follow(&[]);
        }
        let mut choices = choose(&table, self.rules, self.flaws);
        if choices.is_empty() {
            choices = table.orders(PATIENCE).unwrap_or_default();
        }
        let plans = choices.into_iter().map(|mut passes| {
            passes.extend(self.blanks.iter().flat_map(|(index, members)| self.parting(self.pieces[*index], members)));
            self.follow(&in_saw_order(&passes, self.board.whole, self.rules.kerf))
        });
        plans.min_by_key(|plan| self.rules.merit(&plan.figures())).unwrap_or_default()
    }

    pub(crate) fn table(&self) -> Table<'_> {
        let guillotine = self.rules.guillotine.unwrap_or_default();
        Table { board: self.board, pieces: self.pieces, kerf: self.rules.kerf, guillotine }
    }

    /// Every finished piece, in the order of the placements.
    fn finished(&self) -> impl Iterator<Item = (Rect, Freed)> {
        self.pieces.iter().enumerate().flat_map(|(placement, piece)| {
            let blank = self.blanks.binary_search_by_key(&placement, |(index, _)| *index).ok();
            let boxes = blank.map_or(std::slice::from_ref(piece), |blank| &self.blanks[blank].1);
            let freed = move |member: usize| Freed { placement, member: blank.map(|_| member) };
            boxes.iter().enumerate().map(move |(member, rect)| (*rect, freed(member)))
        })
    }

    /// Slices a blank from the end that takes fewer fence settings, or else from its first member on.
    fn parting(&self, blank: Rect, members: &[Rect]) -> Vec<Pass> {
        let axis = if members[0].width() == blank.width() { Axis::Y } else { Axis::X };
        let from = |members: Vec<&Rect>| {
            let side = if Side::Low.margin(axis, &blank, members[0]) == 0 { Side::High } else { Side::Low };
            let mut rest = blank;
            let slice = |member: &&Rect| {
                let pass = Pass::along(rest, axis, side, member, self.rules.kerf);
                rest = pass.near_and_far(self.rules.kerf).1;
                pass
            };
            members[..members.len() - 1].iter().map(slice).collect::<Vec<Pass>>()
        };
        let settings = |passes: &Vec<Pass>| {
            passes.chunk_by(|one, other| one.fence(self.rules.kerf) == other.fence(self.rules.kerf)).count()
        };
        std::cmp::min_by_key(from(members.iter().collect()), from(members.iter().rev().collect()), settings)
    }

    /// What `passes`, in saw order, make of the sheet.
    fn follow(&self, passes: &[Pass]) -> CutPlan {
        let (kerf, table, contents) = (self.rules.kerf, self.table(), self.contents(passes));
        let held = |panel: &Rect| contents.get(panel).copied().unwrap_or_default();
        let mut plan = CutPlan { order: Vec::from_iter(held(&self.board.whole).finished), ..CutPlan::default() };
        let mut origins: FxHashMap<Rect, (usize, Stage)> = FxHashMap::default();
        let mut wastes = if self.pieces.is_empty() { vec![self.board.whole] } else { Vec::new() };
        for (index, pass) in passes.iter().enumerate() {
            let Pass { panel, axis, at, fence_side } = *pass;
            let origin = origins.remove(&panel);
            let (after, mut stage) =
                (origin.map(|(cut, _)| cut), origin.map_or_else(Stage::default, |(_, stage)| stage));
            let (halves, (near, far)) = (pass.halves(kerf), pass.near_and_far(kerf));
            let before = plan.cuts.last();
            let follows = before.is_some_and(|cut| (cut.axis, cut.fence_side) == (axis, fence_side))
                && after.is_some_and(|cut| cut + 1 == index);
            let kind = if held(&panel).is_blank {
                CutKind::Part
            } else if held(&far).count > 0 {
                stage = table.next_stage(stage, axis).unwrap_or(stage);
                CutKind::Stage(stage.number)
            } else if stage.axis.is_none() && fence_side.other().margin(axis, &self.board.inner, &near) <= kerf {
                CutKind::Trim
            } else if follows && stage.axis == Some(axis) {
                CutKind::Stage(stage.number)
            } else if held(&near).count == 1 {
                CutKind::Finish
            } else {
                CutKind::Waste
            };
            for half in [near, far] {
                plan.order.extend(held(&half).finished);
                match held(&half).count {
                    0 => wastes.push(half),
                    _ => _ = origins.insert(half, (index, stage)),
                }
            }
            let fence = pass.fence(kerf);
            plan.work.cuts += 1;
            plan.work.settings += u64::from(before.is_none_or(|cut| cut.fence != fence));
            plan.work.handlings += u64::from(!follows);
            plan.stages = plan.stages.max(stage.number);
            let frees = halves.map(|half| held(&half).placement);
            let members = halves.map(|half| held(&half).finished.filter(|freed| freed.member.is_some()));
            plan.cuts.push(Cut { panel, after, axis, at, kind, fence_side, fence, follows, frees, members });
        }
        for waste in wastes {
            plan.shavings += u64::from(self.board.is_narrower(&waste, self.rules.shaving_width()));
            plan.offcuts.extend(self.flaws.offcuts_in(&waste.intersection(&self.board.sound), &[], self.rules));
        }
        plan.offcuts.sort_unstable_by_key(|offcut| (Reverse(offcut.area()), *offcut));
        plan
    }

    /// Of every panel that is not waste.
    fn contents(&self, passes: &[Pass]) -> FxHashMap<Rect, Contents> {
        let of_piece = |(rect, freed): (Rect, Freed)| {
            (rect, Contents { placement: None, finished: Some(freed), count: 1, is_blank: freed.member.is_some() })
        };
        let mut contents: FxHashMap<Rect, Contents> = self.finished().map(of_piece).collect();
        for (placement, piece) in self.pieces.iter().enumerate() {
            let blank = Contents { count: 1, is_blank: true, ..Contents::default() };
            contents.entry(*piece).or_insert(blank).placement = Some(placement);
        }
        for pass in passes.iter().rev() {
            let halves = pass.halves(self.rules.kerf).map(|half| contents.get(&half).copied().unwrap_or_default());
            let is_blank = halves.iter().any(|half| half.is_blank && half.placement.is_none());
            let count = if is_blank { 1 } else { halves[0].count + halves[1].count };
            contents.entry(pass.panel).or_insert(Contents { count, is_blank, ..Contents::default() });
        }
        contents
    }
}
