//! The compiled JSON's types. Their comments become its schema's descriptions.

use serde::{Deserialize, Serialize};

/// The latest version. A problem is written in the earliest that can hold it.
pub(super) const VERSION: u32 = 2;

/// x, y, width and height.
pub(super) type Area = [i64; 4];

/// A packing problem on an integer grid. Lengths are in steps of `scale`, from the bottom left, with y pointing up.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "an object, as `packspec compile` prints it")]
#[cfg_attr(test, schemars(title = "packspec problem"))]
pub(in crate::wire) struct Problem {
    /// 1 unless the problem has what version 1 lacks.
    #[cfg_attr(test, schemars(extend("enum" = [1, VERSION])))]
    pub(super) version: u32,
    /// um, mm, cm, m, in, ft or px.
    pub(super) units: Option<String>,
    /// One step of the grid, in `units`.
    pub(super) scale: Number,
    /// The least distance between two pieces, along x or along y.
    #[serde(default)]
    pub(super) kerf: i64,
    /// Present if every piece must come out by edge-to-edge cuts.
    pub(super) guillotine: Option<Guillotine>,
    /// area or value, where pieces are optional.
    pub(super) maximize: Option<String>,
    /// effort, offcut or repeats: what decides among layouts of equal cost and number of containers.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) prefer: Option<String>,
    /// The sides of the smallest offcut worth keeping, either way round.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) offcut: Option<(i64, i64)>,
    #[serde(default)]
    pub(super) materials: Vec<String>,
    /// Kinds of edge band.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) bandings: Vec<Banding>,
    pub(super) containers: Vec<Container>,
    pub(super) pieces: Vec<Piece>,
    #[serde(default)]
    pub(super) requirements: Vec<Requirement>,
    /// The written layout. A solver keeps its pins, and may start from the rest.
    pub(super) layout: Option<Vec<Sheet>>,
}

/// An exact number as text: an integer, a decimal or a fraction.
#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(transparent)]
pub(super) struct Number(#[cfg_attr(test, schemars(pattern(r"^-?[0-9]+([./][0-9]+)?$")))] pub(super) String);

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub(super) struct Guillotine {
    /// Null is no limit.
    pub(super) stages: Option<u32>,
    /// horizontal or vertical: the direction of the first stage's cuts. If absent, either.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) first: Option<String>,
    /// No waste inside the trim may be narrower.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) min_waste: i64,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a banding")]
pub(super) struct Banding {
    pub(super) name: String,
    #[serde(default)]
    pub(super) thickness: i64,
    /// The price of a length of one of `units`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) unit_cost: Option<Number>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a container")]
pub(super) struct Container {
    pub(super) name: String,
    /// Null is `auto`.
    pub(super) width: Option<i64>,
    /// Null is `auto`.
    pub(super) height: Option<i64>,
    /// Null is `unlimited`.
    #[serde(default = "one_container")]
    pub(super) count: Option<u32>,
    /// If absent, its area in `units`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) cost: Option<Number>,
    /// Top, right, bottom and left.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) trim: [i64; 4],
    /// Each as x, y, width and height.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) defects: Vec<Area>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) material: Option<String>,
    /// The largest width and height of `auto` sides.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) max: Option<(i64, i64)>,
    /// The longer side is at most this many times the shorter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) aspect: Option<Number>,
    /// Whether `auto` sides are rounded up to powers of two, in `units`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) power_of_two: bool,
    /// On a strip, in place of `cost`: the price of one of `units` of its `auto` side.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) unit_cost: Option<Number>,
    /// What x, y and `auto` sides are multiples of. A piece takes up its size rounded up to this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) align: Option<i64>,
    /// horizontal, vertical or none. If absent, along the longer side or a strip's `auto` side, or else horizontal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) grain: Option<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a piece")]
pub(super) struct Piece {
    pub(super) name: String,
    /// As cut, like `height`.
    pub(super) width: i64,
    pub(super) height: i64,
    /// The copies that a layout places by this name, without those in rows and columns.
    #[serde(default = "one")]
    pub(super) count: u32,
    /// The allowed anticlockwise turns, of 0, 90, 180 and 270.
    pub(super) rotations: Vec<u16>,
    /// Whether it may be flipped left to right before it is turned.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) mirror: bool,
    /// If absent, its area in `units`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) value: Option<Number>,
    /// Whether every copy must be placed under `maximize` too.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) required: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) material: Option<String>,
    /// A block's disjoint boxes, each as x, y, width and height. A rectangle has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) boxes: Vec<Area>,
    /// A block in each allowed pose. It follows from the rest, and may be left out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) poses: Vec<Posed>,
    /// Under `maximize`: as many as fit. `count` is then an upper bound, which a reader works out anew.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) unlimited: bool,
    /// horizontal or vertical: along `width` or along `height`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) grain: Option<String>,
    /// The names of the bandings on its top, right, bottom and left.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) bands: [Option<String>; 4],
    /// What is left on every side, to be milled off. `width` and `height` include it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) oversize: i64,
    /// Its picture, relative to the spec.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) image: Option<String>,
    /// Other frame names for its `image`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) aliases: Vec<String>,
    /// Present on a row or a column. All its other fields but the name and counts follow from this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) blank: Option<Blank>,
}

/// One rectangle that is parted into pieces, exactly a kerf apart.
#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a blank")]
pub(super) struct Blank {
    /// row or column.
    pub(super) kind: String,
    /// From left to right, or from top to bottom. They come earlier in `pieces`.
    pub(super) pieces: Vec<String>,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a pose")]
pub(super) struct Posed {
    pub(super) rotation: u16,
    pub(super) mirrored: bool,
    pub(super) width: i64,
    pub(super) height: i64,
    pub(super) boxes: Vec<Area>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a requirement")]
pub(super) struct Requirement {
    /// utilization, containers, cost, area, width, height, value, placed or layouts.
    pub(super) metric: String,
    /// <=, >=, <, > or ==.
    pub(super) relation: String,
    /// In `units`, and in percent for utilization.
    pub(super) bound: Number,
}

/// One used container, or several cut alike.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a used container")]
pub(super) struct Sheet {
    pub(super) container: String,
    #[serde(default = "one")]
    pub(super) times: u32,
    pub(super) placements: Vec<Placement>,
}

/// The piece is mirrored, then rotated, and its bounding box's bottom-left corner is put at x and y.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, expecting = "a placement")]
pub(super) struct Placement {
    pub(super) piece: String,
    pub(super) x: i64,
    pub(super) y: i64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) rotation: u16,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) mirrored: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) pinned: bool,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

fn one() -> u32 {
    1
}

fn one_container() -> Option<u32> {
    Some(1)
}
