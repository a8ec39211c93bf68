//! What a beam has to keep clear of in a bin, in as few boxes as will do.

use super::{Catalog, Supply, Target};
use crate::geometry::{Len, Rect, uncovered};
use crate::solve::meter::Meter;

/// For looking up one clearing, and for sweeping over one.
const STEPS_TO_LOOK: u64 = 30;
const STEPS_TO_SWEEP: u64 = 1_500;

/// The bin's own obstacles; or, where that at least halves them, all of the bin that has no room for any of `supply`.
pub(super) fn obstacles(catalog: &Catalog, supply: &Supply, target: &Target<'_>, meter: &mut Meter<'_>) -> Vec<Rect> {
    let (job, bin) = (target.job, target.bin);
    let most = job.in_the_way(bin).count() / 2;
    let holds_any = |width: Len, height: Len| {
        let (width, height) = (width as i32, height as i32);
        supply.may_fit(catalog, if catalog.transposed { [height, width] } else { [width, height] })
    };
    let fewer = job.clearings(bin).and_then(|clearings| {
        let roomy: Vec<Rect> = clearings.that_are(holds_any).take(most + 1).collect();
        let is_few = roomy.len() <= most;
        meter.spend(roomy.len() as u64 * if is_few { STEPS_TO_SWEEP } else { STEPS_TO_LOOK });
        is_few.then(|| uncovered(job.bins[bin].rect(), roomy, most))?
    });
    fewer.unwrap_or_else(|| job.in_the_way(bin).copied().collect())
}
