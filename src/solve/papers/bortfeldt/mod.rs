//! Bortfeldt (2013): least area by way of strips and knapsacks, and the three packers that it builds on.

mod amrh;
mod bfdh;
mod block_tree;
mod blocks;
mod layer_ga;
mod layers;
mod widths;

use std::ops::Range;

use super::drivers::Form;

pub(in crate::solve) use amrh::{amrh, amrhc};
pub(super) use bfdh::{BFDH, UNDERSTUDY};
pub(super) use block_tree::BLOCK_TREE;
pub(super) use layer_ga::LAYER_GA;

/// For each of `wants`, where its forms are in `forms`, which keeps those of one want together.
fn form_ranges(forms: &[Form], wants: usize) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (vec![0..0; wants], 0);
    for alike in forms.chunk_by(|a, b| a.want == b.want) {
        ranges[alike[0].want] = start..start + alike.len();
        start += alike.len();
    }
    ranges
}
