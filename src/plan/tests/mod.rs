mod brute_force;
mod replay;

use proptest::prelude::*;

use super::*;
use crate::geometry::{Axis, Len, Rect, Shape};
use crate::model::{Blank, Guillotine, Layout, Piece, Prefer, Problem, Trim};
use crate::verify::tests::{MARGIN, any_box, rects, scattered, seeded, within};
use crate::verify::{FaultKind, faults, is_valid};
use replay::replay;

fn any_rules() -> impl Strategy<Value = Guillotine> {
    let first = prop::sample::select(vec![None, None, Some(Axis::X), Some(Axis::Y)]);
    let min_waste = prop::sample::select(vec![0, 0, 2, 3]);
    (prop::option::of(1..5u32), first, min_waste).prop_map(|(stages, first, min_waste)| Guillotine {
        stages,
        first,
        min_waste,
    })
}

fn any_preference() -> impl Strategy<Value = Option<Prefer>> {
    prop::sample::select(vec![None, Some(Prefer::Effort), Some(Prefer::Offcut), Some(Prefer::Repeats)])
}

/// Up to `most` boxes, each as low and as far left as it fits on a sheet of `side` with that `trim`.
fn packed(side: Len, trim: Len, most: usize) -> impl Strategy<Value = (Len, Vec<Rect>)> {
    (0..2i64, prop::collection::vec((2..7i64, 2..7i64), 1..=most)).prop_map(move |(kerf, sizes)| {
        let mut kept: Vec<Rect> = Vec::new();
        for (width, height) in sizes {
            let places = (trim..=side - trim - height).flat_map(|y| (trim..=side - trim - width).map(move |x| (x, y)));
            let mut boxes = places.map(|(x, y)| Rect::sized(x, y, width, height));
            kept.extend(boxes.find(|part| !within(kerf, &kept, &[*part])));
        }
        (kerf, kept)
    })
}

fn sawn(side: Len, trim: Len, kerf: Len, boxes: &[Rect], guillotine: Guillotine) -> (Problem, Layout) {
    let (mut problem, layout) = rects(side, kerf, boxes);
    problem.containers[0].trim = Trim { top: trim, right: trim, bottom: trim, left: trim };
    (Problem { guillotine: Some(guillotine), ..problem }, layout)
}

/// Makes the first piece a column of two, if it is tall enough.
fn with_blank(problem: &mut Problem) {
    let (width, height) = (problem.pieces[0].shape.width(), problem.pieces[0].shape.height() - problem.kerf);
    if height >= 2 {
        let first = problem.pieces.len();
        let member = |height: Len| Piece { count: 0, ..Piece::new("member", Shape::rect(width, height)) };
        problem.pieces.extend([member(1), member(height - 1)]);
        problem.pieces[0].blank = Some(Blank { axis: Axis::Y, members: vec![first, first + 1] });
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1200, ..seeded() })]

    #[test]
    fn every_valid_sheet_has_a_plan_that_a_saw_can_follow(
        (kerf, boxes) in prop_oneof![scattered(), packed(24, 1, 16)],
        (trim, has_blank) in (0..2i64, any::<bool>()),
        (guillotine, prefer) in (any_rules(), any_preference()),
        least_offcut in prop::option::of((1..8i64, 1..8i64)),
        defects in prop::collection::vec(any_box(24, 3), 0..4),
    ) {
        let (mut problem, layout) = sawn(24, trim, kerf, &boxes, guillotine);
        problem.containers[0].defects = defects.into_iter().filter(|defect| !within(kerf, &boxes, &[*defect])).collect();
        (problem.prefer, problem.least_offcut) = (prefer, least_offcut);
        if has_blank {
            with_blank(&mut problem);
        }
        if is_valid(&problem, &layout) {
            replay(&problem, &layout.sheets[0], &Plans::new(&problem).of(&layout.sheets[0]));
        }
    }

    #[test]
    fn the_verdict_is_that_of_trying_every_cut(
        (kerf, boxes) in prop_oneof![packed(12, 0, 5), packed(12, 1, 4), brute_force::few_scattered(12)],
        guillotine in any_rules(),
        min_waste in 2..5i64,
        trim in 0..2i64,
    ) {
        let trim = trim.min(boxes.iter().map(|part| part.x0.min(part.y0).min(12 - part.x1.max(part.y1))).min().unwrap());
        let (problem, layout) = sawn(12, trim, kerf, &boxes, Guillotine { min_waste, ..guillotine });
        let can_be_cut = brute_force::largest_offcut(&problem, &boxes).is_some();
        prop_assert_eq!(is_valid(&problem, &layout), can_be_cut, "{:?}", boxes);
        if can_be_cut {
            replay(&problem, &layout.sheets[0], &Plans::new(&problem).of(&layout.sheets[0]));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, ..seeded() })]

    #[test]
    fn no_order_of_cuts_saves_a_larger_offcut((kerf, boxes) in packed(16, 1, 7), stages in prop::option::of(2..5u32)) {
        let (mut problem, layout) = sawn(16, 1, kerf, &boxes, Guillotine { stages, ..Guillotine::default() });
        problem.prefer = Some(Prefer::Offcut);
        if let Some(largest) = brute_force::largest_offcut(&problem, &boxes) {
            prop_assert_eq!(Plans::new(&problem).of(&layout.sheets[0]).figures().offcut, largest, "{:?}", boxes);
        }
    }

    /// Fence distances that agree by chance are all that the planner misses.
    #[test]
    fn a_few_pieces_take_within_two_of_the_least_effort((kerf, boxes) in packed(14, 1, 4), trim in 0..2i64) {
        let boxes: Vec<Rect> = boxes.iter().map(|part| part.moved(trim - 1, trim - 1)).collect();
        let (mut problem, layout) = sawn(14, trim, kerf, &boxes, Guillotine::default());
        problem.prefer = Some(Prefer::Effort);
        if is_valid(&problem, &layout) {
            let (least, planned) = (brute_force::least_effort(&problem, &boxes), Work::of(&problem, &layout).effort());
            prop_assert!((least..=least + 2).contains(&planned), "{planned} against {least}: {boxes:?}");
        }
    }

    #[test]
    fn free_offcuts_keep_a_kerf_from_everything((kerf, mut boxes) in scattered(), defect in any_box(24, 4)) {
        let (mut problem, layout) = rects(24, kerf, &boxes);
        problem.containers[0].trim = MARGIN;
        problem.containers[0].defects.push(defect);
        boxes.push(defect);
        let offcuts = Plans::new(&problem).of(&layout.sheets[0]).offcuts;
        prop_assert!(!offcuts.is_empty());
        for offcut in offcuts {
            prop_assert!(Rect::new(1, 1, 23, 23).contains(&offcut) && !within(kerf, &boxes, &[offcut]));
            boxes.push(offcut);
        }
    }
}

fn grid(columns: Len, rows: Len) -> Vec<Rect> {
    (0..columns * rows)
        .map(|index| Rect::sized(5 + 11 * (index % columns), 5 + 21 * (index / columns), 10, 20))
        .collect()
}

#[test]
fn a_grid_takes_two_trim_cuts() {
    let (mut problem, layout) = sawn(100, 5, 1, &grid(4, 3), Guillotine::default());
    problem.prefer = Some(Prefer::Effort);
    let plan = Plans::new(&problem).of(&layout.sheets[0]);
    assert_eq!(plan.cuts.iter().filter(|cut| cut.kind == CutKind::Trim).count(), 2);
    // Two trims at one setting, then three rips and four crosscuts in each: 17 cuts, 3 settings and 6 handlings.
    assert_eq!(plan.work.effort(), 26);
}

#[test]
fn first_decides_the_first_stage_and_can_cost_a_stage() {
    for (first, other) in [(Axis::X, Axis::Y), (Axis::Y, Axis::X)] {
        let (problem, layout) =
            sawn(100, 5, 1, &grid(4, 3), Guillotine { first: Some(first), ..Guillotine::default() });
        for cut in Plans::new(&problem).of(&layout.sheets[0]).cuts {
            assert!(cut.kind.stage().is_none_or(|stage| cut.axis == if stage % 2 == 1 { first } else { other }));
        }
    }
    let rules = Guillotine { stages: Some(1), first: Some(Axis::Y), min_waste: 0 };
    let (problem, layout) = sawn(100, 5, 1, &grid(4, 1), rules);
    assert_eq!(faults(&problem, &layout)[0].kind, FaultKind::WrongFirstCut { needed: 2, allowed: 1 });
}

#[test]
fn a_cut_in_the_middle_of_a_gap_can_be_the_only_one_to_keep_min_waste() {
    // On each side of the gap, one piece is 1 shorter than its neighbour. No cut runs across both sides.
    let sides = |gap: Len| {
        let left = [Rect::new(0, 0, 10, 10), Rect::new(0, 10, 9, 30)];
        left.into_iter().chain([Rect::new(10 + gap, 0, 30, 20), Rect::new(11 + gap, 20, 30, 30)]).collect::<Vec<Rect>>()
    };
    let holds = |gap: Len| {
        let (problem, layout) = sawn(30, 0, 0, &sides(gap), Guillotine { min_waste: 4, ..Guillotine::default() });
        let is_valid = is_valid(&problem, &layout);
        if is_valid {
            replay(&problem, &layout.sheets[0], &Plans::new(&problem).of(&layout.sheets[0]));
        }
        is_valid
    };
    assert!(holds(8) && !holds(7));
}

#[test]
fn huge_and_deep_sheets_get_a_plan() {
    // Each piece of the spiral takes a stage of its own.
    let spiral = (0..3000).map(|turn: Len| match turn % 2 {
        0 => Rect::new(turn / 2, turn / 2, 2000, turn / 2 + 1),
        _ => Rect::new(turn / 2, turn / 2 + 1, turn / 2 + 1, 2000),
    });
    for (kerf, boxes) in [(0, spiral.collect()), (1, grid(150, 80)), (0, grid(60, 60))] {
        let (problem, layout) = sawn(2000, 0, kerf, &boxes, Guillotine::default());
        assert_eq!(Plans::new(&problem).of(&layout.sheets[0]).order.len(), boxes.len());
    }
}

#[test]
fn the_fence_stays_in_place_from_one_sheet_to_the_next() {
    let (problem, mut layout) = sawn(10, 0, 0, &[Rect::new(0, 0, 10, 4)], Guillotine::default());
    layout.sheets[0].times = 3;
    assert_eq!(Work::of(&problem, &layout), Work { cuts: 3, settings: 1, handlings: 3 });
}
