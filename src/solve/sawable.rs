//! `min_waste`: whether some order of cuts frees a load's pieces and leaves no sliver.

use super::job::Job;
use super::meter::Meter;
use super::packing::{Load, Put};
use crate::geometry::Rect;
use crate::plan::{Bench, Board, Flaws};

/// What the test takes for each piece.
pub(super) const SAWABLE_STEPS: u64 = 1_500;

/// Far less than the verifier's, so that it accepts whatever passes here.
const PATIENCE: u64 = 20_000;

/// A bin that a search made up has no container to judge by, and passes.
pub(super) fn is_sawable(job: &Job, load: &Load) -> bool {
    let bin = &job.bins[load.bin];
    let Some(sizing) = bin.sizing.as_deref() else { return true };
    let pieces: Vec<Rect> = job.boxes_in(bin, &load.puts).iter().map(|grown| sizing.true_box(grown)).collect();
    let (right, top) = job.reach(bin, &load.puts);
    let board = Board::sized(&sizing.grid, &sizing.container, || sizing.size(right, top));
    let flaws = &Flaws::new(&[], job.saw.rules.kerf, board.whole);
    let bench = Bench { rules: &job.saw.rules, board, flaws, pieces: &pieces, blanks: &[] };
    pieces.is_empty() || bench.table().fault(PATIENCE).is_none()
}

/// `puts`, less as many of the last as it takes to leave no sliver.
pub(super) fn drop_slivers(job: &Job, bin: usize, puts: Vec<Put>, meter: &mut Meter<'_>) -> Vec<Put> {
    let mut load = Load { bin, times: 1, puts };
    while job.saw.has_min_waste() && !load.puts.is_empty() {
        meter.spend(SAWABLE_STEPS * load.puts.len() as u64);
        if is_sawable(job, &load) {
            break;
        }
        // A large load loses a share each time, which keeps this from growing with its square.
        load.puts.truncate(load.puts.len() - 1 - load.puts.len() / 64);
    }
    load.puts
}
