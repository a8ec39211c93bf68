//! Between a job's packings and the problem's layouts.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Reduction, grain_slot};
use crate::geometry::Rect;
use crate::model::{Placement, Problem, Sheet, SheetSize};
use crate::slices::StableSort;
use crate::solve::objective::Score;
use crate::solve::packing::{Load, Packing, Put};

impl Reduction {
    /// The sheets for `packing`, pins included: pinned ones first, then the fullest, alike ones merged.
    pub(in crate::solve) fn lift(&self, problem: &Problem, packing: &Packing) -> Vec<Sheet> {
        let mut loads = self.job.with_idle_pins(packing);
        loads.order_by_cached_key(|load| (load.bin, Reverse(self.job.area_of(&load.puts))));

        // For each item: which of its sources is being handed out, and how many of it are gone.
        let mut cursors = vec![(0usize, 0u32); self.sources.len()];
        let mut wanted = vec![0u32; self.sources.len()];
        let mut sheets: Vec<Sheet> = Vec::new();
        let mut seen: FxHashMap<(usize, Vec<Placement>), usize> = FxHashMap::default();
        for mut load in loads {
            load.puts.sort_unstable_by_key(|put| (put.item, put.y, put.x));
            while load.times > 0 {
                // A sheet repeats for as long as each of its items comes from the same piece.
                load.puts.iter().for_each(|put| wanted[put.item as usize] += 1);
                let repeats = |put: &Put| {
                    let (source, gone) = cursors[put.item as usize];
                    let left = self.sources[put.item as usize].get(source).map_or(0, |source| source.count - gone);
                    left / wanted[put.item as usize]
                };
                let times = load.puts.iter().map(repeats).min().unwrap_or(load.times).clamp(1, load.times);
                load.puts.iter().for_each(|put| wanted[put.item as usize] = 0);
                load.times -= times;

                let stock = &self.lots[load.bin];
                let mut placements = stock.pins.clone();
                placements.extend(load.puts.iter().map(|put| self.place(problem, load.bin, put, times, &mut cursors)));
                placements.sort_unstable_by_key(|placement| (placement.piece, placement.y, placement.x));
                let slot = *seen.entry((stock.container, placements.clone())).or_insert(sheets.len());
                match sheets.get_mut(slot) {
                    Some(sheet) => sheet.times += times,
                    None => sheets.push(Sheet { container: stock.container, times, placements }),
                }
            }
        }
        sheets
    }

    fn place(&self, problem: &Problem, bin: usize, put: &Put, times: u32, cursors: &mut [(usize, u32)]) -> Placement {
        let (sources, cursor) = (&self.sources[put.item as usize], &mut cursors[put.item as usize]);
        // Surplus copies go to the last piece, where the verifier refuses them.
        let source = &sources[cursor.0.min(sources.len() - 1)];
        *cursor = if cursor.1 + times >= source.count { (cursor.0 + 1, 0) } else { (cursor.0, cursor.1 + times) };
        let (left, bottom) = self.frame.origin(&problem.containers[self.lots[bin].container]);
        let (x, y) = if self.frame.transposed { (put.y, put.x) } else { (put.x, put.y) };
        Placement {
            piece: source.piece,
            x: left + x * self.frame.scale,
            y: bottom + y * self.frame.scale,
            pose: source.poses[grain_slot(&self.job.bins[bin])][usize::from(put.form)],
            pinned: false,
        }
    }

    /// This material's sheets of a valid layout that has the job's pins, pushed onto the job's grid.
    pub(in crate::solve) fn lower(&self, problem: &Problem, sheets: &[Sheet]) -> Packing {
        let items = self.sources.iter().enumerate();
        let item_of: FxHashMap<usize, usize> =
            items.flat_map(|(item, sources)| sources.iter().map(move |source| (source.piece, item))).collect();
        let unpinned = self.lots.iter().enumerate().filter(|(_, stock)| stock.pins.is_empty());
        let bin_of: FxHashMap<usize, usize> = unpinned.map(|(bin, stock)| (stock.container, bin)).collect();
        // Pinned sheets became the first bins, in the layout's order.
        let mut pinned_bins = 0..;
        let mut loads = Vec::new();
        for sheet in sheets {
            let is_pinned = sheet.placements.iter().any(|placement| placement.pinned);
            let Some(bin) = (if is_pinned { pinned_bins.next() } else { bin_of.get(&sheet.container).copied() }) else {
                continue;
            };
            let (left, bottom) = self.frame.origin(&problem.containers[sheet.container]);
            let put = |placement: &Placement| {
                let item = *item_of.get(&placement.piece)?;
                let form = self.frame.form(&problem.pieces[placement.piece], placement.pose);
                let form = self.job.items[item].forms.iter().position(|own| *own == form)?;
                let corner = self.frame.rect(&Rect::sized(placement.x - left, placement.y - bottom, 0, 0));
                Some(Put { item: item as u32, form: form as u8, x: corner.x0, y: corner.y0 })
            };
            let puts = sheet.placements.iter().filter(|placement| !placement.pinned).filter_map(put).collect();
            loads.push(Load { bin, times: sheet.times, puts });
        }
        Packing { loads }
    }

    /// The score of those sheets as they are written, which can be worse than that of their packing.
    pub(in crate::solve) fn written_score(&self, problem: &Problem, sheets: &[Sheet]) -> Score {
        let packing = self.lower(problem, sheets);
        let is_looser = |(sheet, load): (&Sheet, &Load)| {
            let bin = &self.job.bins[load.bin];
            let (width, height) = self.job.reach(bin, &load.puts);
            let open = bin.sizing.as_ref().filter(|_| bin.is_open());
            sheet.placements.is_empty()
                || open.is_some_and(|it| SheetSize::of(problem, sheet) != it.size(width, height))
        };
        let score = self.job.score(&packing);
        Score { cost: score.cost + i128::from(sheets.iter().zip(&packing.loads).any(is_looser)), ..score }
    }
}
