//! Stock with so many defects that the beams work by its clearings.

use super::random::{self, Scale};
use super::{pack, seeds};
use crate::geometry::{Len, Rect, Shape};
use crate::model::{Container, Piece, Problem};
use crate::solve::Heuristic;
use crate::solve::rng::Rng;
use crate::verify::is_valid;

#[test]
fn layouts_keep_clear_of_a_crowd_of_defects() {
    for seed in seeds(60) {
        let mut rng = Rng::new(6_000_000 + seed);
        let mut problem = random::problem(&mut rng, Scale::EVERYDAY);
        for container in &mut problem.containers {
            let crowded = |side: Option<Len>| side.unwrap_or(40) as usize / 2 + 1;
            let (across, up) = (crowded(container.width), crowded(container.height));
            container
                .defects
                .extend((0..80).map(|_| Rect::sized(rng.below(across) as Len, rng.below(up) as Len, 1, 1)));
        }
        assert!(is_valid(&problem, &pack(&problem, None, Heuristic::auto(), 2_000_000, 1).layout), "seed {seed}");
    }
}

#[test]
fn the_first_layout_finds_the_one_clearing_of_each_sheet() {
    let clearing = Rect::sized(120, 70, 40, 30);
    let lattice = (0..30).flat_map(|column| (0..20).map(move |row| Rect::sized(10 * column, 10 * row, 1, 1)));
    let defects = lattice.filter(|defect| !defect.overlaps(&clearing)).collect();
    let sheet = Container { count: None, defects, ..Container::new("sheet", Some(300), Some(200)) };
    let door = Piece { count: 3, ..Piece::new("door", Shape::rect(40, 30)) };
    let problem = Problem { containers: vec![sheet], pieces: vec![door], ..Problem::default() };
    assert!(pack(&problem, None, Heuristic::auto(), 0, 1).complete);
}
