//! A job's forms, measured once for the questions that the beam asks of them.

use crate::geometry::{Len, Rect, Shape, disjoint_cover};
use crate::slices::StableSort;

/// The most feet that a form is tried on, the lowest first. A stepped curve has hundreds.
const MAX_FEET: usize = 5;

/// A horizontal edge at height `y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) x0: Len,
    pub(super) x1: Len,
    pub(super) y: Len,
}

/// One form of an item.
#[derive(Clone, Debug)]
pub(super) struct Profile {
    pub(super) width: Len,
    pub(super) height: Len,
    /// The region as boxes that are as tall as they can be, from the bottom up.
    pub(super) columns: Vec<Rect>,
    /// The outline as seen from below, from left to right, over the whole width.
    pub(super) underside: Vec<Edge>,
    /// The same from above.
    pub(super) topside: Vec<Edge>,
}

/// An edge of the underside that a form can stand on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Foot {
    pub(super) form: u8,
    pub(super) edge: Edge,
}

/// The least run of material across and up. A gap that is smaller either way stays empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Gauge {
    pub(super) width: Len,
    pub(super) height: Len,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) profiles: Vec<Profile>,
    /// The narrowest first.
    pub(super) feet: Vec<Foot>,
    pub(super) gauge: Gauge,
}

impl Gauge {
    /// Wider and taller than any gap.
    pub(super) const NONE: Gauge = Gauge { width: Len::MAX, height: Len::MAX };

    pub(super) fn min(self, other: Gauge) -> Gauge {
        Gauge { width: self.width.min(other.width), height: self.height.min(other.height) }
    }
}

impl Entry {
    pub(super) fn of(forms: &[Shape]) -> Entry {
        let profiles: Vec<Profile> = forms.iter().map(Profile::of).collect();
        let mut feet: Vec<Foot> = Vec::new();
        let mut gauge = Gauge::NONE;
        for (form, (profile, shape)) in (0..).zip(profiles.iter().zip(forms)) {
            let mut edges = profile.underside.clone();
            edges.order_by_key(|edge| (edge.y, edge.x0 - edge.x1));
            feet.extend(edges.into_iter().take(MAX_FEET).map(|edge| Foot { form, edge }));
            gauge.width = shape.boxes().iter().map(Rect::width).fold(gauge.width, Len::min);
            gauge.height = profile.columns.iter().map(Rect::height).fold(gauge.height, Len::min);
        }
        feet.order_by_key(|foot| foot.edge.x1 - foot.edge.x0);
        Entry { profiles, feet, gauge }
    }
}

impl Profile {
    fn of(shape: &Shape) -> Profile {
        let (width, height) = (shape.width(), shape.height());
        if shape.is_rect() {
            let side = |y: Len| vec![Edge { x0: 0, x1: width, y }];
            return Profile { width, height, columns: vec![shape.bounds()], underside: side(0), topside: side(height) };
        }
        let columns = columns_of(shape.boxes().iter().copied());
        let mut cuts: Vec<Len> = columns.iter().flat_map(|column| [column.x0, column.x1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let (mut lows, mut highs) = (vec![height; cuts.len() - 1], vec![0; cuts.len() - 1]);
        for column in &columns {
            for slab in cuts.partition_point(|&x| x < column.x0)..cuts.partition_point(|&x| x < column.x1) {
                lows[slab] = lows[slab].min(column.y0);
                highs[slab] = highs[slab].max(column.y1);
            }
        }
        Profile { width, height, columns, underside: outline(&cuts, &lows), topside: outline(&cuts, &highs) }
    }
}

/// The union of `boxes` as disjoint boxes that are as tall as they can be, from the bottom up.
pub(super) fn columns_of(boxes: impl Iterator<Item = Rect>) -> Vec<Rect> {
    let mut columns: Vec<Rect> =
        disjoint_cover(boxes.map(|part| part.transposed())).iter().map(Rect::transposed).collect();
    columns.sort_unstable_by_key(|column| (column.y0, column.x0));
    columns
}

fn outline(cuts: &[Len], levels: &[Len]) -> Vec<Edge> {
    let mut edges: Vec<Edge> = Vec::new();
    for (span, &y) in cuts.windows(2).zip(levels) {
        match edges.last_mut() {
            Some(last) if last.y == y => last.x1 = span[1],
            _ => edges.push(Edge { x0: span[0], x1: span[1], y }),
        }
    }
    edges
}
