//! Sorting and parallel maps whose bulk is compiled once.
//!
//! The standard library's stable sort and rayon's iterators are compiled anew for every closure, which came to an eighth
//! of this crate's build. Only a sort that shows in a profile is worth that.

mod parallel;
mod sort;

pub(crate) use parallel::parallel_map;
pub(crate) use sort::StableSort;
