//! Whether some choice of stock has exactly the items' area, and chance does not explain it.

use num_integer::Integer;

use crate::geometry::Area;
use crate::solve::job::Job;

/// With more choices than this, one of them matches by chance.
const MAX_CHOICES: usize = 20_000;

/// From 0, where no choice matches or many would, to 1.
pub(super) fn evidence(job: &Job) -> f64 {
    let Some((last, others)) = job.bins.split_last() else { return 0.0 };
    let mut rests: Vec<Area> = vec![job.total_area()];
    for bin in others {
        let area = bin.rect().area().max(1);
        let less = |&rest: &Area| (0..=Area::from(bin.count).min(rest / area)).map(move |count| rest - count * area);
        rests = rests.iter().flat_map(less).take(MAX_CHOICES).collect();
    }
    let (area, is_whole_list) = (last.rect().area().max(1), rests.len() < MAX_CHOICES);
    rests.retain(|rest| rest / area <= last.count.into());
    let unit = job.items.iter().fold(area, |unit, item| unit.gcd(&item.area));
    let chance_matches = rests.len() as f64 * unit as f64 / area as f64;
    let is_matched = is_whole_list && rests.iter().any(|rest| rest % area == 0);
    if is_matched { libm::pow((1.0 - chance_matches).max(0.0), 4.0) } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Len, Shape};
    use crate::solve::job::{Bin, Cutting, Goal, Item};

    fn evidence_of(bins: &[[Len; 2]], items: &[[Len; 2]]) -> f64 {
        let bins = bins.iter().map(|&[width, height]| Bin { count: 50, ..Bin::plain(width, height) }).collect();
        let items = items.iter().map(|&[width, height]| Item::new(vec![Shape::rect(width, height)], 1)).collect();
        evidence(&Job::new(items, bins, Cutting::Free, Goal::Stock))
    }

    #[test]
    fn only_an_unlikely_match_is_evidence() {
        let bins = [[279, 101], [721, 101]];
        assert!(evidence_of(&bins, &[[279, 50], [279, 51], [700, 101], [21, 101]]) > 0.99);
        assert_eq!(evidence_of(&bins, &[[279, 50], [279, 50], [700, 101], [21, 101]]), 0.0);
        assert_eq!(evidence_of(&[[3, 3], [2, 4], [5, 2]], &[[2, 2], [3, 3]].repeat(20)), 0.0);
    }
}
