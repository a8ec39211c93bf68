//! Writes the solution JSON.

mod types;

use serde_json::value::RawValue;

use super::{Subject, json};
use crate::geometry::{Axis, Len, Rect};
use crate::model::{self, BandTotal, Edges, Exact, MaterialId, Metrics, Part, Parting, Problem, Sheet, SheetSize};
use crate::notation::number::{self, Ruler};
use crate::notation::spelling::{rounded, spell_number};
use crate::plan::{self, CutPlan, Side, Work};
use crate::solve::{self, Criterion};
use types::{Area, Banding, Bound, Container, Cut, Number, Placement, Size, Solution, StandIn, Unplaced, VERSION};

pub(crate) fn write(Subject { problem, layout, solved, .. }: Subject<'_>) -> String {
    let (metrics, writer) = (Metrics::of(problem, layout), Writer::new(problem));
    let plans = CutPlan::all(problem, layout);
    let work = problem.guillotine.map(|_| Work::total(plans.iter().zip(layout.sheets.iter().map(|sheet| sheet.times))));
    let containers = writer.containers(&layout.sheets, &plans);
    let unplaced = layout.unplaced_parts(problem).into_iter();
    json::to_text(&Solution {
        version: VERSION,
        units: problem.grid.unit.map(model::Unit::symbol),
        heuristic: solved.map(solve::Solution::finder),
        requested: solved.filter(|result| !result.stand_ins.is_empty()).map(|result| result.requested),
        stand_ins: solved.iter().flat_map(|result| &result.stand_ins).map(|it| writer.stand_in(it)).collect(),
        as_published: solved.is_some_and(|result| result.as_published),
        cut_short: solved.is_some_and(|result| result.cut_short),
        remarks: solved.map(|result| result.remarks(problem)).unwrap_or_default(),
        complete: layout.is_complete(problem),
        optimal: solved.is_some_and(|result| result.optimal),
        impossible: solved.is_some_and(|result| result.impossible),
        utilization: Number::percent(&metrics.utilization),
        cost: Number::exact(&metrics.cost),
        value: Number::exact(&metrics.value),
        placed: metrics.placed,
        layouts: metrics.layouts,
        cuts: work.map(|work| work.cuts),
        fence_settings: work.map(|work| work.settings),
        handlings: work.map(|work| work.handlings),
        effort: work.map(|work| work.effort()),
        banding: layout.band_totals(problem).iter().map(|total| writer.banding(total)).collect(),
        scale: spell_number(&problem.grid.step()),
        bounds: solved.iter().flat_map(|result| &result.bounds).map(|proved| writer.bound(proved)).collect(),
        containers: containers.iter().flat_map(|(one, times)| (0..*times).map(move |_| one)).collect(),
        unplaced: unplaced.map(|(piece, count)| Unplaced { piece: &problem.pieces[piece].name, count }).collect(),
    })
}

struct Writer<'a> {
    problem: &'a Problem,
    ruler: Ruler,
    /// Whether no decimal holds a step of the grid.
    is_endless: bool,
    has_grain: bool,
}

impl<'a> Writer<'a> {
    fn new(problem: &'a Problem) -> Writer<'a> {
        Writer {
            problem,
            ruler: Ruler::new(problem.grid),
            is_endless: number::exact_places(&problem.grid.step()).is_none(),
            has_grain: problem.pieces.iter().any(|piece| piece.grain.is_some()),
        }
    }

    fn material(&self, material: Option<MaterialId>) -> Option<&'a str> {
        material.map(|material| self.problem.materials[material].as_str())
    }

    fn stand_in(&self, (material, stand_in): &(Option<MaterialId>, solve::StandIn)) -> StandIn<'a> {
        StandIn { material: self.material(*material), heuristic: stand_in.heuristic, reason: stand_in.reason }
    }

    fn banding(&self, total: &BandTotal) -> Banding<'a> {
        Banding {
            name: &self.problem.bandings[total.banding].name,
            length: Number::exact(&total.length),
            metres: total.metres.as_ref().map(Number::exact),
            cost: total.cost.as_ref().map(Number::exact),
        }
    }

    fn bound(&self, bound: &solve::Bound) -> Bound<'a> {
        Bound {
            material: self.material(bound.material),
            criterion: match bound.criterion {
                Criterion::Containers => "containers",
                Criterion::Cost => "cost",
                Criterion::Width => "width",
                Criterion::Height => "height",
                Criterion::Area => "area",
                Criterion::PlacedArea => "placed_area",
                Criterion::Value => "value",
            },
            achieved: Number::exact(&bound.achieved),
            bound: Number::exact(&bound.limit),
            gap: Number::percent(&bound.gap()),
        }
    }

    /// Each with how often it is listed. The repeats of a sheet with blanks differ, in `group_copy`.
    fn containers(&self, sheets: &[Sheet], plans: &[CutPlan]) -> Vec<(Container<'a>, u32)> {
        let (mut containers, mut parting) = (Vec::new(), Parting::default());
        for (sheet, plan) in sheets.iter().zip(plans) {
            let has_blanks = sheet.placements.iter().any(|at| self.problem.pieces[at.piece].blank.is_some());
            let (distinct, times) = if has_blanks { (sheet.times, 1) } else { (1, sheet.times) };
            for _ in 0..distinct {
                containers.push((self.container(sheet, &parting.next(self.problem, sheet), plan), times));
            }
        }
        containers
    }

    fn container(&self, sheet: &Sheet, parts: &[Part], plan: &CutPlan) -> Container<'a> {
        let (stock, size) = (&self.problem.containers[sheet.container], SheetSize::of(self.problem, sheet));
        let saw = self.problem.guillotine;
        Container {
            name: &stock.name,
            width: Number::exact(&size.width),
            height: Number::exact(&size.height),
            material: self.material(stock.material),
            grain: self.has_grain.then(|| stock.grain_axis().map_or("none", grain_word)),
            placements: parts.iter().map(|part| self.placement(part)).collect(),
            stages: saw.map(|_| plan.stages),
            cuts: saw.map(|_| plan.cuts.iter().map(|cut| self.cut(cut, parts)).collect()),
            offcuts: plan.offcuts.iter().map(|offcut| self.area(offcut)).collect(),
        }
    }

    fn placement(&self, Part { placement: at, group, .. }: &Part) -> Placement<'a> {
        let (problem, piece) = (self.problem, &self.problem.pieces[at.piece]);
        let (bounds, is_turned) = (at.bounds(problem), at.pose.rotation.swaps_sides());
        let finished = || {
            let (width, height) = problem.finished_size(piece);
            let (width, height) = if is_turned { (height, width) } else { (width, height) };
            Size { width: self.length(width), height: self.length(height) }
        };
        let bands = at.edges(problem).banded();
        Placement {
            piece: &piece.name,
            bounds: self.area(&bounds),
            rotation: at.pose.rotation.degrees(),
            mirrored: at.pose.mirrored,
            pinned: at.pinned,
            group: group.map(|group| problem.pieces[group.blank].name.as_str()),
            group_copy: group.map(|group| group.copy),
            grain: piece.grain.map(|axis| grain_word(if is_turned { axis.other() } else { axis })),
            finished: (piece.edges != Edges::default()).then(finished),
            bands: bands.map(|(edge, banding)| (edge.keyword(), problem.bandings[banding].name.as_str())).collect(),
            grid: self.is_endless.then_some([at.x, at.y, bounds.width(), bounds.height()]),
        }
    }

    fn cut(&self, cut: &plan::Cut, parts: &[Part]) -> Cut {
        Cut {
            kind: cut.kind.word(),
            stage: cut.kind.stage(),
            panel: self.area(&cut.panel),
            direction: if cut.axis == Axis::X { "vertical" } else { "horizontal" },
            at: self.length(cut.at),
            fence_edge: fence_edge(cut),
            fence: self.length(cut.fence),
            frees: freed_parts(cut, parts),
        }
    }

    fn area(&self, rect: &Rect) -> Area {
        let [x, y, width, height] = [rect.x0, rect.y0, rect.width(), rect.height()].map(|steps| self.length(steps));
        Area { x, y, width, height }
    }

    fn length(&self, steps: Len) -> Number {
        Number::of(self.ruler.decimal(steps))
    }
}

fn grain_word(axis: Axis) -> &'static str {
    if axis == Axis::X { "horizontal" } else { "vertical" }
}

/// The indices of what `cut` finishes among its sheet's `parts`, which are in the order of their placements.
pub(crate) fn freed_parts(cut: &plan::Cut, parts: &[Part]) -> Vec<usize> {
    let first_part = |placement: usize| parts.partition_point(|part| part.source < placement);
    let whole = cut.frees.into_iter().flatten().map(first_part).filter(|&index| parts[index].group.is_none());
    let members = cut.members.into_iter().flatten();
    whole.chain(members.map(|freed| first_part(freed.placement) + freed.member.unwrap_or(0))).collect()
}

pub(crate) fn fence_edge(cut: &plan::Cut) -> &'static str {
    match (cut.axis, cut.fence_side) {
        (Axis::X, Side::Low) => "left",
        (Axis::X, Side::High) => "right",
        (Axis::Y, Side::Low) => "bottom",
        (Axis::Y, Side::High) => "top",
    }
}

impl Number {
    fn of(decimal: String) -> Number {
        Number(RawValue::from_string(decimal).expect("a decimal is a JSON number"))
    }

    fn exact(value: &Exact) -> Number {
        Number::of(number::decimal(value))
    }

    fn percent(value: &Exact) -> Number {
        Number::of(rounded(value, 2))
    }
}
