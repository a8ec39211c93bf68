//! The clearings of a bin with many obstacles, by size.
//!
//! An item can lie only within a clearing that is large enough for it. Where few are, all the rest of the bin is a few
//! large obstacles, and a search need not pass the many small ones one by one.

use std::cmp::Reverse;

use crate::geometry::{Len, Rect, clearings};

#[derive(Debug)]
pub(super) struct Clearings {
    rows: Vec<Row>,
}

/// Clearings of about one width.
#[derive(Debug)]
struct Row {
    widest: Len,
    /// The tallest first.
    clearings: Vec<Rect>,
}

impl Clearings {
    /// Those in `area` that have at least the width and the height of `least`. `None` if they are too many to find.
    pub(super) fn among(obstacles: &[Rect], area: Rect, least: (Len, Len)) -> Option<Clearings> {
        let mut all = clearings(obstacles, area, least)?;
        all.sort_unstable_by_key(|clearing| (clearing.width(), *clearing));
        let row = |clearings: &[Rect]| {
            let widest = clearings.iter().map(Rect::width).max().unwrap_or(0);
            let mut clearings = clearings.to_vec();
            clearings.sort_by_key(|clearing| Reverse(clearing.height()));
            Row { widest, clearings }
        };
        Some(Clearings { rows: all.chunks(all.len().isqrt().max(1)).rev().map(row).collect() })
    }

    /// Those whose width and height are `enough`. What is enough must stay so as it grows.
    pub(super) fn that_are(&self, enough: impl Fn(Len, Len) -> bool + Copy) -> impl Iterator<Item = Rect> {
        let hopeful = self.rows.iter().flat_map(move |row| {
            row.clearings.iter().take_while(move |clearing| enough(row.widest, clearing.height()))
        });
        hopeful.filter(move |clearing| enough(clearing.width(), clearing.height())).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::uncovered;
    use crate::solve::rng::Rng;

    const SIDE: Len = 14;

    fn boxes(width: Len, height: Len) -> impl Iterator<Item = Rect> {
        (0..=SIDE - width).flat_map(move |x| (0..=SIDE - height).map(move |y| Rect::sized(x, y, width, height)))
    }

    #[test]
    fn what_lies_outside_the_clearings_bars_a_box_exactly_where_the_obstacles_do() {
        let (area, mut rng) = (Rect::new(0, 0, SIDE, SIDE), Rng::new(1));
        for _ in 0..400 {
            let mut up_to = |most: Len| 1 + rng.below(most as usize) as Len;
            let longest = up_to(8);
            let obstacles: Vec<Rect> = (0..up_to(14))
                .map(|_| Rect::sized(up_to(SIDE + 1) - 2, up_to(SIDE + 1) - 2, up_to(longest), up_to(longest)))
                .collect();
            let least = (up_to(3), up_to(3));
            let (width, height) = (least.0 + up_to(3) - 1, least.1 + up_to(3) - 1);
            let clearings = Clearings::among(&obstacles, area, least).unwrap();
            let roomy: Vec<Rect> = clearings.that_are(|across, up| across >= width && up >= height).collect();
            let outside = uncovered(area, roomy.iter().copied(), usize::MAX).unwrap();

            let is_free = |place: &Rect, obstacles: &[Rect]| !obstacles.iter().any(|it| it.overlaps(place));
            let free: Vec<Rect> = boxes(width, height).filter(|place| is_free(place, &obstacles)).collect();
            for place in boxes(width, height) {
                assert_eq!(is_free(&place, &outside), free.contains(&place), "{place:?} among {obstacles:?}");
            }
            for cell in boxes(1, 1) {
                assert_eq!(is_free(&cell, &outside), !is_free(&cell, &free), "{cell:?} among {obstacles:?}");
            }
            let is_largest = |one: &Rect| roomy.iter().filter(|other| other.contains(one)).count() == 1;
            assert!(roomy.iter().all(is_largest), "{roomy:?} among {obstacles:?}");
        }
    }
}
