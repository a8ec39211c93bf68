//! Integer boxes, rectilinear shapes and their poses.

mod clearings;
mod pose;
mod rect;
mod shape;
mod sweep;

pub(crate) use clearings::clearings;
pub(crate) use pose::{Pose, PoseSet, Rotation};
pub(crate) use rect::{Axis, Rect};
pub(crate) use shape::Shape;
pub(crate) use sweep::{Ledge, covered, disjoint_cover, small_cover, uncovered};

/// A length or coordinate, in grid steps.
pub(crate) type Len = i64;

/// An area, in square grid steps. Sums over many containers need `i128`.
pub(crate) type Area = i64;

/// The largest side or coordinate, kerf included. Its square fits an [`Area`] nine times.
pub(crate) const MAX_LEN: Len = 1_000_000_000;

/// The largest sum of all pieces' bounding areas, kerf included.
pub(crate) const MAX_TOTAL_AREA: Area = MAX_LEN * MAX_LEN;
