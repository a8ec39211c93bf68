//! The pieces that are still to place, and samples of them for when there are too many types to weigh.

use rustc_hash::FxHashMap;

use crate::slices::StableSort;
use crate::solve::packing::Put;

/// Copies of an item to place, and how much waste it is worth to place one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Want {
    pub(super) item: u32,
    pub(super) count: u32,
    pub(super) price: f64,
}

pub(super) struct Pool {
    /// The dearest last. A few may have no copies left.
    wants: Vec<Want>,
    counts: FxHashMap<u32, u32>,
    samples: usize,
}

impl Pool {
    pub(super) fn new(mut wants: Vec<Want>) -> Pool {
        wants.order_by(|a, b| a.price.total_cmp(&b.price));
        Pool { counts: wants.iter().map(|want| (want.item, want.count)).collect(), wants, samples: 0 }
    }

    pub(super) fn types(&self) -> usize {
        self.counts.len()
    }

    pub(super) fn all(&self) -> Vec<Want> {
        self.wants.iter().filter_map(|want| self.current(want)).collect()
    }

    /// About `size` types: the dearest, and an even spread of the rest that differs from call to call.
    pub(super) fn sample(&mut self, size: usize) -> Vec<Want> {
        let mut rest = self.wants.iter().rev();
        let mut sample: Vec<Want> = rest.by_ref().filter_map(|want| self.current(want)).take(size / 2).collect();
        let stride = (rest.len() / (size / 2)).max(1);
        sample.extend(rest.skip(self.samples % stride).step_by(stride).filter_map(|want| self.current(want)));
        self.samples += 1;
        sample
    }

    /// How often `puts` can be taken.
    pub(super) fn lasts(&self, puts: &[Put]) -> u32 {
        let mut items: Vec<u32> = puts.iter().map(|put| put.item).collect();
        items.sort_unstable();
        items.chunk_by(u32::eq).map(|alike| self.counts[&alike[0]] / alike.len() as u32).min().unwrap_or(0)
    }

    pub(super) fn take(&mut self, puts: &[Put], times: u32) {
        for put in puts {
            match self.counts[&put.item] - times {
                0 => self.counts.remove(&put.item),
                left => self.counts.insert(put.item, left),
            };
        }
        while self.wants.pop_if(|want| !self.counts.contains_key(&want.item)).is_some() {}
        if self.wants.len() > self.counts.len() + self.counts.len() / 16 {
            self.wants.retain(|want| self.counts.contains_key(&want.item));
        }
    }

    fn current(&self, want: &Want) -> Option<Want> {
        self.counts.get(&want.item).map(|&count| Want { count, ..*want })
    }
}
