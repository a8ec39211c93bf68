//! Lagrangian multipliers: an item pays one on each copy, and gets it back for each copy that there is.
//!
//! Whatever the multipliers, the best fill from endless copies is then a bound. Good multipliers make it a tight one.

use super::super::parameters::KNAPSACK;
use super::ruler::Dense;
use super::table::{Table, Tile};
use crate::geometry::Len;
use crate::slices::StableSort;
use crate::solve::job::Job;
use crate::solve::meter::Meter;

/// The job's only bin and its items, with `scale` lengths to a cell. Rounding down keeps every layout possible.
pub(super) struct Coarse<'a> {
    pub(super) job: &'a Job,
    pub(super) scale: Len,
}

impl Coarse<'_> {
    #[inline]
    pub(super) fn cells(&self, width: Len, height: Len) -> [usize; 2] {
        // Sides fit 32 bits, whose division is much the quicker.
        [width, height].map(|side| (side as u32 / self.scale as u32) as usize)
    }

    pub(super) fn bin(&self) -> [Dense; 2] {
        self.cells(self.job.bins[0].width, self.job.bins[0].height).map(Dense)
    }

    pub(super) fn tiles(&self, multipliers: &[i64]) -> Vec<Tile> {
        let mut tiles = Vec::new();
        for (index, (item, multiplier)) in self.job.items.iter().zip(multipliers).enumerate() {
            let size =
                |form: u8| self.cells(item.forms[usize::from(form)].width(), item.forms[usize::from(form)].height());
            tiles.extend((0..item.forms.len() as u8).map(|form| Tile {
                item: index,
                form,
                size: size(form),
                worth: item.value - multiplier,
            }));
        }
        tiles
    }

    pub(super) fn refund(&self, multipliers: &[i64]) -> i64 {
        self.job.items.iter().zip(multipliers).map(|(item, multiplier)| multiplier * i64::from(item.count)).sum()
    }

    /// Multipliers by subgradient steps toward `known`, the value of a real fill.
    pub(super) fn multipliers(&self, known: i64, meter: &mut Meter<'_>) -> Vec<i64> {
        let items = &self.job.items;
        let (mut multipliers, mut direction, mut length) = (self.multipliers_by_area(), vec![0.0; items.len()], 0.5);
        let mut best = (i64::MAX, multipliers.clone());
        for round in 0..KNAPSACK.rounds {
            let tiles = self.tiles(&multipliers);
            let Some(table) = Table::of(self.bin(), &tiles, false, meter) else { break };
            let bound = table.most() + self.refund(&multipliers);
            if bound < best.0 {
                best = (bound, multipliers.clone());
            } else {
                length *= KNAPSACK.damping;
            }
            let (mut norm, momentum) = (0.0, if round == 0 { 0.0 } else { KNAPSACK.momentum });
            let mut copies = vec![0u32; items.len()];
            table.fill(&tiles, usize::MAX).iter().for_each(|(tile, _)| copies[tile.item] += 1);
            for (index, used) in copies.into_iter().enumerate() {
                let excess = f64::from(used) - f64::from(items[index].count);
                let blended = (1.0 - momentum) * excess + momentum * direction[index];
                direction[index] = if multipliers[index] == 0 { blended.max(0.0) } else { blended };
                norm += direction[index] * direction[index] * items[index].area as f64;
            }
            if norm == 0.0 {
                break;
            }
            // A coarse grid overstates the gap, so the stride is held to a small share of the value.
            let stride = length * (best.0 - known).min(known / 40 + 1) as f64 / norm;
            for ((multiplier, item), slope) in multipliers.iter_mut().zip(items).zip(&direction) {
                *multiplier =
                    ((*multiplier as f64 + stride * slope * item.area as f64).round() as i64).clamp(0, item.value);
            }
        }
        best.1
    }

    /// The best multipliers if only area counted: what an item is worth above the last that finds room.
    fn multipliers_by_area(&self) -> Vec<i64> {
        let (items, mut room) = (&self.job.items, self.job.bins[0].rect().area());
        let mut ranked: Vec<(f64, i64)> = items
            .iter()
            .map(|item| (item.value as f64 / item.area as f64, item.area * i64::from(item.count)))
            .collect();
        ranked.order_by(|a, b| b.0.total_cmp(&a.0));
        let marginal = ranked.into_iter().find(|&(_, area)| {
            room -= area;
            room <= 0
        });
        let rent = marginal.map_or(0.0, |(density, _)| density);
        items.iter().map(|item| (item.value - (rent * item.area as f64) as i64).clamp(0, item.value)).collect()
    }
}
