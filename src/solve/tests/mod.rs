//! Seeded random problems through every heuristic, and every claim of `auto` against brute force.
//!
//! `PACKSPEC_TEST_SCALE=100` runs a hundred times as many.

mod brute_force;
mod obstacles;
mod random;
mod sawing;

use std::ops::Range;

use super::rng::Rng;
use super::solving::solve_in_steps;
use super::{Heuristic, Observer, Options, Solution};
use crate::model::{Layout, Problem};
use crate::verify::is_valid;
use random::Scale;

fn seeds(count: u64) -> Range<u64> {
    0..count * std::env::var("PACKSPEC_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn pack(
    problem: &Problem,
    written: Option<&Layout>,
    heuristic: &'static Heuristic,
    steps: u64,
    threads: usize,
) -> Solution {
    let options = Options { heuristic, threads: Some(threads), ..Options::default() };
    solve_in_steps(problem, written, &options, steps, &[], Observer::default())
        .unwrap_or_else(|error| panic!("{error}\n{problem:?}\n{written:?}"))
}

/// Some placements of a packing of `problem`, pinned.
fn random_pins(problem: &Problem, rng: &mut Rng) -> Layout {
    let mut layout = pack(problem, None, Heuristic::auto(), 0, 1).layout;
    for placement in layout.sheets.iter_mut().flat_map(|sheet| &mut sheet.placements) {
        placement.pinned = rng.chance(0.25);
    }
    Some(layout.pins()).filter(|pins| is_valid(problem, pins)).unwrap_or_default()
}

fn pinned_copies(layout: &Layout) -> Vec<(usize, crate::model::Placement)> {
    let sheets =
        layout.pins().sheets.into_iter().flat_map(|sheet| std::iter::repeat_n(sheet.clone(), sheet.times as usize));
    let mut copies: Vec<_> = sheets
        .flat_map(|sheet| sheet.placements.into_iter().map(move |placement| (sheet.container, placement)))
        .collect();
    copies.sort_unstable();
    copies
}

#[test]
fn every_heuristic_gives_valid_layouts_that_keep_their_pins() {
    for seed in seeds(120) {
        let mut rng = Rng::new(seed);
        let problem = random::problem(&mut rng, Scale::EVERYDAY);
        let pins = if rng.chance(0.35) { random_pins(&problem, &mut rng) } else { Layout::default() };
        for heuristic in Heuristic::applicable(&problem) {
            let steps = if heuristic.is_auto() { 4_000_000 } else { 100_000 };
            let solution = pack(&problem, Some(&pins), heuristic, steps, 1);
            assert!(is_valid(&problem, &solution.layout), "seed {seed}, {}", heuristic.name);
            assert_eq!(pinned_copies(&solution.layout), pinned_copies(&pins), "seed {seed}, {}", heuristic.name);
        }
    }
}

#[test]
fn no_heuristic_beats_a_bound_or_a_proof() {
    for seed in seeds(60) {
        let problem = random::problem(&mut Rng::new(1_000_000 + seed), Scale::EVERYDAY);
        let claims = pack(&problem, None, Heuristic::auto(), 0, 1);
        let better = pack(&problem, None, Heuristic::auto(), 5_000_000, 1);
        assert!(!(claims.impossible && better.complete), "seed {seed}");
        for (claim, bound) in claims.bounds.iter().zip(&better.bounds) {
            let (low, high) = ((&claim.achieved).min(&claim.limit), (&claim.achieved).max(&claim.limit));
            assert!((low..=high).contains(&&bound.achieved), "seed {seed}: {claim:?} against {bound:?}");
        }
    }
}

#[test]
fn a_run_repeats_on_any_number_of_threads() {
    for seed in seeds(12) {
        let problem = random::problem(&mut Rng::new(2_000_000 + seed), Scale::EVERYDAY);
        let [one, three] = [1, 3].map(|threads| pack(&problem, None, Heuristic::auto(), 6_000_000, threads).layout);
        assert_eq!(one, three, "seed {seed}");
    }
}

#[test]
fn a_written_layout_gives_way_only_to_a_better_one() {
    for seed in seeds(30) {
        let problem = random::problem(&mut Rng::new(3_000_000 + seed), Scale::EVERYDAY);
        let good = pack(&problem, None, Heuristic::auto(), 4_000_000, 1);
        let again = pack(&problem, Some(&good.layout), Heuristic::auto(), 0, 1);
        assert!(again.complete || !good.complete, "seed {seed}");
        for (new, old) in again.bounds.iter().zip(&good.bounds) {
            let is_no_worse =
                if problem.maximize.is_some() { new.achieved >= old.achieved } else { new.achieved <= old.achieved };
            assert!(is_no_worse, "seed {seed}: {new:?} after {old:?}");
        }
    }
}

#[test]
fn small_problems_agree_with_brute_force() {
    let (mut proved, mut impossible) = (0, 0);
    for seed in seeds(300) {
        let (mut rng, scale) = (Rng::new(4_000_000 + seed), if seed % 3 == 0 { Scale::FEW } else { Scale::TINY });
        let problem = random::problem(&mut rng, scale);
        let share = if seed % 3 == 0 || rng.chance(0.3) { 0.5 } else { 0.0 };
        let pins = Some(random::scattered(&problem, &mut rng, scale, share).pins());
        let pins = pins.filter(|pins| is_valid(&problem, pins)).unwrap_or_default();
        let optimum = brute_force::optimum(&problem, &pins);
        // With no budget the claims rest on the bounds alone; with some, on the exhaustive search too.
        for steps in [0, 8_000_000] {
            let solution = pack(&problem, Some(&pins), Heuristic::auto(), steps, 1);
            let context = format!("seed {seed}, {steps} steps: {optimum:?}\n{problem:?}\n{pins:?}\n{solution:?}");
            assert!(!solution.impossible || optimum.is_none(), "{context}");
            if let [bound] = &solution.bounds[..] {
                let optimum = brute_force::figure(optimum.as_ref().expect(&context), bound.criterion);
                let (low, high) = ((&bound.achieved).min(&bound.limit), (&bound.achieved).max(&bound.limit));
                assert!((low..=high).contains(&&optimum), "{context}");
            }
            if steps > 0 && is_always_decided(&problem) {
                assert!(solution.optimal || solution.impossible, "{context}");
            }
            proved += u32::from(solution.optimal);
            impossible += u32::from(solution.impossible);
        }
    }
    assert!(proved > 100 && impossible > 20, "{proved} proved, {impossible} impossible");
}

/// Whether the exhaustive search covers all the rules of `problem`.
fn is_always_decided(problem: &Problem) -> bool {
    let is_lone = matches!(&problem.containers[..], [only] if only.count == Some(1));
    problem.guillotine.is_none_or(|rules| rules.min_waste == 0)
        && problem.containers.iter().all(|container| container.align.is_none() && (is_lone || !container.is_auto()))
}

#[test]
fn pieces_that_were_laid_around_their_pins_get_a_layout_again() {
    let mut misses = Vec::new();
    for seed in seeds(150) {
        let mut rng = Rng::new(5_000_000 + seed);
        let mut problem = Problem { maximize: None, ..random::problem(&mut rng, Scale::EVERYDAY) };
        let witness = random::scattered(&problem, &mut rng, Scale::EVERYDAY, 0.3);
        let counts = witness.placed_counts(&problem);
        problem.pieces.iter_mut().zip(counts).for_each(|(piece, count)| piece.count = count as u32);
        if !is_valid(&problem, &witness.pins()) {
            continue;
        }
        let attempt = |steps: u64| pack(&problem, Some(&witness.pins()), Heuristic::auto(), steps, 1);
        let found = [0, 3_000_000, 1_000_000_000].into_iter().map(attempt).find(|it| it.complete || it.impossible);
        assert!(found.as_ref().is_none_or(|solution| !solution.impossible), "seed {seed}: {problem:?}\n{witness:?}");
        misses.extend(found.is_none().then_some((seed, problem.guillotine)));
    }
    assert_eq!(misses, []);
}
