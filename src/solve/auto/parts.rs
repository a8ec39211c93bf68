//! Smaller jobs that a search makes of its own, and has the other searches solve.

use super::scheduler::solve_part;
use crate::geometry::{Len, Rect};
use crate::solve::job::{Bin, Goal, Item, Job};
use crate::solve::meter::Meter;
use crate::solve::packing::{Load, Packing, Put};
use crate::solve::search::Roster;
use crate::solve::sizing::Rate;

/// So many of a bin, at a fixed size.
#[derive(Clone, Copy)]
pub(super) struct Sized {
    pub(super) bin: usize,
    pub(super) count: u32,
    pub(super) width: Len,
    pub(super) height: Len,
}

/// Some copies of a job's items in some of its bins.
pub(super) struct Part {
    job: Job,
    /// The whole job's number for each item and each bin, and for each item's forms.
    items: Vec<(u32, Vec<u8>)>,
    bins: Vec<usize>,
    is_transposed: bool,
    /// A cost that it need not get below.
    enough: i128,
}

impl Sized {
    /// As large as its limits allow.
    pub(super) fn whole(job: &Job, bin: usize, count: u32) -> Sized {
        Sized { bin, count, width: job.bins[bin].width, height: job.bins[bin].height }
    }

    fn as_bin(&self, job: &Job) -> Bin {
        let (whole, rect) = (&job.bins[self.bin], Rect::new(0, 0, self.width, self.height));
        let defects =
            whole.defects.iter().map(|defect| defect.intersection(&rect)).filter(|it| !it.is_empty()).collect();
        // To the searches for fixed stock it must not look open.
        let sizing = whole.sizing.as_ref().map(|sizing| sizing.fixed_at(self.width, self.height).into());
        Bin {
            count: self.count,
            cost: 1,
            defects,
            sizing,
            rate: Rate::Flat,
            width: self.width,
            height: self.height,
            ..whole.clone()
        }
    }
}

impl Part {
    /// As much of `counts` as fits `stock`, by `worth`.
    pub(super) fn filling(job: &Job, counts: &[u32], stock: &[Sized], worth: impl Fn(&Item) -> Option<i64>) -> Part {
        let priced = |item: &Item| Item {
            value: worth(item).unwrap_or(item.area),
            required: worth(item).is_none(),
            ..item.clone()
        };
        let part = Part::of(job, counts, stock.iter().map(|sized| (sized.bin, sized.as_bin(job))).collect(), priced);
        Part { job: part.job.with_goal(Goal::Subset), ..part }
    }

    /// All of `counts` in the fewest of `stock`, with the last as empty as a first packing leaves it.
    pub(super) fn paging(job: &Job, counts: &[u32], stock: Sized) -> Part {
        Part::of(job, counts, vec![(stock.bin, stock.as_bin(job))], Item::clone)
    }

    /// All of `counts`, in the `stock` that is left of each bin.
    pub(super) fn remainder(job: &Job, counts: &[u32], stock: &[u32]) -> Part {
        let left = job.bins.iter().zip(stock).enumerate().filter(|(_, (_, count))| **count > 0);
        Part::of(
            job,
            counts,
            left.map(|(index, (bin, &count))| (index, Bin { count, ..bin.clone() })).collect(),
            Item::clone,
        )
    }

    /// All of `counts` in the job's only bin, among further `pins`.
    pub(super) fn among(job: &Job, counts: &[u32], pins: &[Rect], enough: i128) -> Part {
        let bin = Bin { pins: [&job.bins[0].pins[..], pins].concat(), ..job.bins[0].clone() };
        Part { enough, ..Part::of(job, counts, vec![(0, bin)], Item::clone) }
    }

    /// All of `counts` in one of an open bin, as small as can be.
    pub(super) fn shrinking(job: &Job, counts: &[u32], bin: usize) -> Part {
        let part = Part::of(job, counts, vec![(bin, Bin { count: 1, ..job.bins[bin].clone() })], Item::clone);
        let sizing = job.bins[bin].sizing.as_deref().cloned().unwrap_or_default();
        let is_transposed = sizing.container.is_strip() && sizing.container.width.is_none();
        let mut job = part.job.with_goal(if sizing.container.is_strip() { Goal::Strip } else { Goal::Area });
        job.sizing = sizing;
        Part { job: if is_transposed { job.transposed() } else { job }, is_transposed, ..part }
    }

    fn of(whole: &Job, counts: &[u32], bins: Vec<(usize, Bin)>, adapt: impl Fn(&Item) -> Item) -> Part {
        let (origins, bins): (Vec<usize>, Vec<Bin>) = bins.into_iter().unzip();
        let (mut numbers, mut items) = (Vec::new(), Vec::new());
        for ((item, &count), index) in whole.items.iter().zip(counts).zip(0..).filter(|((_, count), _)| **count > 0) {
            let is_taken = |&form: &u8| bins.iter().any(|bin| bin.takes(item, form.into()));
            let forms: Vec<u8> = (0..item.forms.len() as u8).filter(is_taken).collect();
            if !forms.is_empty() {
                items.push(Item { count, ..adapt(item).with_forms(&forms) });
                numbers.push((index, forms));
            }
        }
        Part { job: whole.with_parts(items, bins), items: numbers, bins: origins, is_transposed: false, enough: 0 }
    }

    /// The loads that `steps` find, in the whole job's terms. `start` is a load of the first bin to better.
    pub(super) fn solve(
        &self,
        start: Option<&[Put]>,
        steps: u64,
        seed: u64,
        roster: Roster,
        meter: &mut Meter<'_>,
    ) -> Vec<Load> {
        let turned = |put: Put| if self.is_transposed { Put { x: put.y, y: put.x, ..put } } else { put };
        let lowered = |put: &Put| {
            let item = self.items.binary_search_by_key(&put.item, |&(number, _)| number).ok()?;
            let form = self.items[item].1.iter().position(|&form| form == put.form)?;
            Some(turned(Put { item: item as u32, form: form as u8, ..*put }))
        };
        let start = start.map(|puts| Packing::single(puts.iter().filter_map(lowered).collect()));
        meter.spend(2_000 + 400 * self.items.len() as u64);
        let mut packing = meter.within(steps, |meter| solve_part(&self.job, start, self.enough, seed, roster, meter));
        for put in packing.puts_mut() {
            let (item, forms) = &self.items[put.item as usize];
            *put = turned(Put { item: *item, form: forms[usize::from(put.form)], ..*put });
        }
        packing.loads.into_iter().map(|load| Load { bin: self.bins[load.bin], ..load }).collect()
    }
}
