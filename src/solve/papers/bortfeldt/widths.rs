//! Section 3.1.2: the widths at which knapsacks are tried.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use num_traits::ToPrimitive;

use crate::geometry::Len;
use crate::slices::StableSort;
use crate::solve::job::{Item, Job};
use crate::solve::meter::Meter;
use crate::solve::papers::drivers::narrowest;

/// Section 3.2's `ub_nw`.
pub(super) const MOST_WIDTHS: usize = 150;

/// Section 3.2's α.
const ALPHA: f64 = 1.2;

/// The most sums that WV3 counts, and the most sums times distinct sides. Beyond, it counts in coarser steps.
const MOST_SUMS: Len = 1 << 17;
const MOST_CELLS: Len = 1 << 24;

/// Section 3.1.1's interval of reasonable widths.
pub(super) fn interval(job: &Job) -> RangeInclusive<Len> {
    let (bin, area) = (&job.bins[0], job.total_area() as f64);
    let aspect = job.sizing.container.limits.aspect.as_ref().and_then(|aspect| aspect.to_f64());
    let low = narrowest(job).max(aspect.map_or(0, |aspect| (area / aspect).sqrt() as Len)).min(bin.width);
    let mut high = ALPHA * area.sqrt();
    if !job.items.iter().all(Item::may_turn) || bin.height < bin.width || !bin.is_clear() {
        // The paper can turn any layout upright. Where we cannot, wide containers must be tried too.
        let flattest = |item: &Item| item.forms.iter().map(|form| form.height()).min();
        let tallest = job.items.iter().filter_map(flattest).max().unwrap_or(1);
        high = high.max(ALPHA * area / tallest as f64);
        high = high.min(aspect.map_or(f64::MAX, |aspect| ALPHA * (area * aspect).sqrt()));
    }
    low..=(high as Len).clamp(low, bin.width)
}

/// WV1: `count` widths at equal distances, or all if there are no more.
pub(super) fn equidistant(interval: &RangeInclusive<Len>, count: usize) -> Vec<Len> {
    let step = ((interval.end() - interval.start()) / count as Len).max(1);
    interval.clone().step_by(step as usize).take(count).collect()
}

/// WV3: the widths that the most selections of exactly `summands` sides add up to.
pub(super) fn most_combined(
    job: &Job,
    interval: &RangeInclusive<Len>,
    summands: usize,
    meter: &mut Meter<'_>,
) -> Vec<Len> {
    let sides_in = |step: Len| {
        let mut sides: BTreeMap<usize, u64> = BTreeMap::new();
        for item in &job.items {
            // A square has two sides, though it has one form.
            let is_square = item.forms[0].width() == item.forms[0].height();
            for form in &item.forms {
                *sides.entry(((form.width() + step - 1) / step) as usize).or_default() +=
                    u64::from(item.count) << u32::from(is_square);
            }
        }
        sides
    };
    let mut step = interval.end() / MOST_SUMS + 1;
    while sides_in(step).len() as Len * (interval.end() / step) > MOST_CELLS {
        step *= 2;
    }
    let sides = sides_in(step);
    let counts = count_selections(&sides, summands, (interval.end() / step) as usize);
    meter.spend((counts.len() * (40 + sides.len() * summands) + 200 * job.items.len()) as u64);
    let mut sums: Vec<usize> = (0..counts.len()).filter(|&sum| interval.contains(&(sum as Len * step))).collect();
    sums.order_by(|&a, &b| counts[b].total_cmp(&counts[a]));
    sums.into_iter().take(MOST_WIDTHS).map(|sum| sum as Len * step).collect()
}

/// Appendix A: for each sum up to `most`, how many selections of `summands` of the sides have it.
///
/// Summing (A2) as it goes, and taking equal sides at once, makes it linear in the number of distinct sides.
fn count_selections(sides: &BTreeMap<usize, u64>, summands: usize, most: usize) -> Vec<f64> {
    let mut counts = vec![vec![0.0; most + 1]; summands + 1];
    counts[0][0] = 1.0;
    for (&side, &copies) in sides {
        for length in (1..=summands).rev() {
            let (shorter, longer) = counts.split_at_mut(length);
            let mut ways = 1.0;
            for taken in (1..=length).take_while(|&taken| taken as u64 <= copies && taken * side <= most) {
                ways = ways * (copies + 1 - taken as u64) as f64 / taken as f64;
                let sums = longer[0][taken * side..].iter_mut().zip(&shorter[length - taken]);
                sums.for_each(|(count, before)| *count += ways * before);
            }
        }
    }
    counts.swap_remove(summands)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::rng::Rng;

    #[test]
    fn selections_are_counted_as_by_listing_them() {
        let mut rng = Rng::new(3);
        for summands in [1, 3, 4, 6] {
            let list: Vec<usize> = (0..12).map(|_| 1 + rng.below(9)).collect();
            let mut expected = vec![0.0; 31];
            for selection in (0u32..1 << list.len()).filter(|selection| selection.count_ones() as usize == summands) {
                let sum: usize = (0..list.len()).filter(|at| selection >> at & 1 == 1).map(|at| list[at]).sum();
                expected.get_mut(sum).into_iter().for_each(|count| *count += 1.0);
            }
            let mut sides = BTreeMap::new();
            list.iter().for_each(|&side| *sides.entry(side).or_default() += 1);
            assert_eq!(count_selections(&sides, summands, 30), expected);
        }
    }

    #[test]
    fn equidistant_widths_follow_the_formula() {
        assert_eq!(equidistant(&(10..=33), 5), [10, 14, 18, 22, 26]);
        assert_eq!(equidistant(&(10..=12), 5), [10, 11, 12]);
    }
}
