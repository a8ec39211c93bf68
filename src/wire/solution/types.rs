//! The shape of the solution JSON. The comments on these types become its schema's descriptions.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::value::RawValue;

use crate::geometry::Len;

pub(super) const VERSION: u32 = 1;

/// A verified layout. Lengths are in `units`, from a container's bottom-left corner, with y pointing up.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(title = "packspec solution"))]
pub(super) struct Solution<'a> {
    #[cfg_attr(test, schemars(extend("const" = VERSION)))]
    pub(super) version: u32,
    /// Null where the spec has none.
    pub(super) units: Option<&'a str>,
    /// The one that made the layout: a stand-in, if one packed any material. Null for a layout read from the spec.
    pub(super) heuristic: Option<&'a str>,
    /// The heuristic that was asked for, where another stood in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) requested: Option<&'a str>,
    /// The materials that a stand-in packed. The others are the work of `requested`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) stand_ins: Vec<StandIn<'a>>,
    /// Whether the paper's own procedure was asked for.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) as_published: bool,
    /// Whether a time limit or an interruption ended that procedure before its own stop rule did.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) cut_short: bool,
    /// For people: each way in which the run was not just what the heuristic's name promises.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) remarks: Vec<String>,
    /// Whether every required piece is placed.
    pub(super) complete: bool,
    /// Whether it is proved that no layout is better by the goal's first criterion.
    pub(super) optimal: bool,
    /// Whether it is proved that no layout is complete.
    pub(super) impossible: bool,
    /// The pieces' area over the used containers', in percent.
    pub(super) utilization: Number,
    /// Of the used containers. One without a price costs its area.
    pub(super) cost: Number,
    /// Of the placed pieces. One without a value is worth its area.
    pub(super) value: Number,
    /// How many copies are placed. A row or a column counts as its pieces, here and in `unplaced`.
    pub(super) placed: u64,
    /// How many distinct sheets there are.
    pub(super) layouts: u64,
    /// Under `guillotine`: passes of the saw, over all containers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cuts: Option<u64>,
    /// Under `guillotine`: the cuts whose fence distance differs from that of the cut before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fence_settings: Option<u64>,
    /// Under `guillotine`: the cuts for which a panel is picked up or turned.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) handlings: Option<u64>,
    /// Under `guillotine`: `cuts` + `fence_settings` + `handlings`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) effort: Option<u64>,
    /// Each kind of edge band that the placed pieces take.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) banding: Vec<Banding<'a>>,
    /// One step of the problem's integer grid, in `units`, as a decimal or a fraction.
    pub(super) scale: String,
    /// One for each material, after a search that placed every required piece.
    pub(super) bounds: Vec<Bound<'a>>,
    /// Every used container, repeats too.
    pub(super) containers: Vec<&'a Container<'a>>,
    pub(super) unplaced: Vec<Unplaced<'a>>,
}

/// Exact wherever a decimal can be, and otherwise good to 15 digits.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(inline))]
pub(super) struct Number(#[cfg_attr(test, schemars(with = "serde_json::Number"))] pub(super) Box<RawValue>);

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct StandIn<'a> {
    pub(super) material: Option<&'a str>,
    pub(super) heuristic: &'a str,
    pub(super) reason: &'a str,
}

/// How far the layout can be from the best.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Bound<'a> {
    pub(super) material: Option<&'a str>,
    /// The goal's first criterion: containers, cost, width, height, area, placed_area or value.
    pub(super) criterion: &'a str,
    pub(super) achieved: Number,
    /// No layout does better than this.
    pub(super) bound: Number,
    /// The difference, in percent of the larger of the two.
    pub(super) gap: Number,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Banding<'a> {
    pub(super) name: &'a str,
    /// The sum of the finished sides that take it, in `units`.
    pub(super) length: Number,
    /// The same in metres. Null where `units` are no physical length.
    pub(super) metres: Option<Number>,
    /// Null where it has no price. It is no part of the solution's `cost`.
    pub(super) cost: Option<Number>,
}

/// An `auto` side is at the final size of this very container.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Container<'a> {
    pub(super) name: &'a str,
    pub(super) width: Number,
    pub(super) height: Number,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) material: Option<&'a str>,
    /// Where some piece has a grain, this container's: horizontal, vertical or none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) grain: Option<&'static str>,
    pub(super) placements: Vec<Placement<'a>>,
    /// Under `guillotine`: how many stages the cuts take.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) stages: Option<u32>,
    /// Under `guillotine`: the cuts, in an order that a saw can follow.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cuts: Option<Vec<Cut>>,
    /// Largest first: what the cuts leave under `guillotine`, and otherwise the largest clear rectangles at the edges.
    /// None is smaller than the spec's `offcut`.
    pub(super) offcuts: Vec<Area>,
}

/// The piece is mirrored left to right, then rotated anticlockwise; its bounding box, as cut, is then as given.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Placement<'a> {
    pub(super) piece: &'a str,
    #[serde(flatten)]
    pub(super) bounds: Area,
    /// 0, 90, 180 or 270.
    pub(super) rotation: u16,
    pub(super) mirrored: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) pinned: bool,
    /// The row or column that it is parted from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) group: Option<&'a str>,
    /// Which copy of that, counted from 1 through all containers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) group_copy: Option<u64>,
    /// The direction of its grain as it lies: horizontal or vertical.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) grain: Option<&'static str>,
    /// Its size as it lies, with its bands on and its oversize off, where it has either.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) finished: Option<Size>,
    /// The band on each banded side, by where that side lies: top, right, bottom or left.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(super) bands: BTreeMap<&'static str, &'a str>,
    /// x, y, width and height in steps of `scale`, where no decimal holds a step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) grid: Option<[Len; 4]>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Area {
    pub(super) x: Number,
    pub(super) y: Number,
    pub(super) width: Number,
    pub(super) height: Number,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Size {
    pub(super) width: Number,
    pub(super) height: Number,
}

/// One pass of the saw through a whole panel.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Cut {
    /// trim; stage; finish or waste for taking waste off one piece or several; part for parting a row or a column.
    pub(super) kind: &'static str,
    /// Counted from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) stage: Option<u32>,
    pub(super) panel: Area,
    /// vertical or horizontal.
    pub(super) direction: &'static str,
    /// The x or y of the blade's left or bottom side. The blade takes from there to a kerf further.
    pub(super) at: Number,
    /// The panel's edge that runs along the fence: left, right, bottom or top.
    pub(super) fence_edge: &'static str,
    /// From that edge to the near side of the blade.
    pub(super) fence: Number,
    /// The placements that this cut finishes, as indices from 0.
    pub(super) frees: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Unplaced<'a> {
    pub(super) piece: &'a str,
    pub(super) count: u64,
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    /// After a change to these types, run this with `UPDATE_SCHEMAS=1`.
    #[test]
    fn the_published_schema_is_that_of_the_types() {
        let schema = schemars::schema_for!(super::Solution<'_>);
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("schemas/solution.v1.json");
        if std::env::var_os("UPDATE_SCHEMAS").is_some() {
            std::fs::write(&path, format!("{:#}\n", schema.as_value())).unwrap();
        }
        let published: serde_json::Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        assert_eq!(&published, schema.as_value(), "the schema is stale: run this test with UPDATE_SCHEMAS=1");
    }
}
