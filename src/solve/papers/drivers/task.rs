//! One box, and what to put in it.

use std::cmp::Reverse;

use crate::geometry::{Area, Len};
use crate::slices::StableSort;
use crate::solve::job::{Bin, Goal, Item, Job};
use crate::solve::packing::Put;
use crate::solve::stages::Stages;

/// What placed items are worth. Any area of items that go first outweighs all the values of the rest.
pub(in crate::solve::papers) type Gain = i128;

/// Values together stay below this power of two.
const VALUE_BITS: u32 = 62;

#[derive(Clone, Copy)]
pub(in crate::solve::papers) struct Task<'a> {
    /// For its items only: its bins and counts are not the task's.
    pub(in crate::solve::papers) job: &'a Job,
    /// The box, with its obstacles. Nothing may reach beyond it, whatever the aim.
    pub(in crate::solve::papers) bin: &'a Bin,
    /// Never empty; those that go first, then by falling area. Some forms may be too large for the box.
    pub(in crate::solve::papers) wants: &'a [Want],
    pub(in crate::solve::papers) worth: &'a Worth,
    pub(in crate::solve::papers) aim: Aim,
    /// What the saw has left for this box.
    pub(in crate::solve::papers) stages: Stages,
}

/// Up to `count` copies of one of the job's items. `count` is at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solve::papers) struct Want {
    pub(in crate::solve::papers) item: u32,
    pub(in crate::solve::papers) count: u32,
}

/// One way for a wanted item to lie, as its bounding box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solve::papers) struct Form {
    /// An index into [`Task::wants`].
    pub(in crate::solve::papers) want: usize,
    pub(in crate::solve::papers) item: u32,
    pub(in crate::solve::papers) number: u8,
    pub(in crate::solve::papers) width: Len,
    pub(in crate::solve::papers) height: Len,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solve::papers) enum Aim {
    /// The most gain.
    Full,
    /// The most gain, and then the least height. The box may be far taller than needed.
    Low,
}

/// The gain for one copy of each of the job's items.
#[derive(Clone, Debug)]
pub(in crate::solve::papers) struct Worth {
    gains: Vec<Gain>,
    /// Whether gain is in proportion to area, so that nothing beats a box without waste.
    pub(in crate::solve::papers) is_area: bool,
}

impl Worth {
    pub(in crate::solve::papers) fn of(job: &Job) -> Worth {
        let is_subset = job.goal == Goal::Subset;
        let gain = |item: &Item| match (is_subset, item.required) {
            (false, _) => Gain::from(item.area),
            (true, false) => Gain::from(item.value),
            (true, true) => Gain::from(item.area) << VALUE_BITS,
        };
        let is_like = |item: &Item, other: &Item| {
            item.required == other.required
                && (item.required
                    || Gain::from(item.value) * Gain::from(other.area)
                        == Gain::from(other.value) * Gain::from(item.area))
        };
        let is_area = !is_subset || job.items.iter().all(|item| is_like(item, &job.items[0]));
        Worth { gains: job.items.iter().map(gain).collect(), is_area }
    }

    pub(in crate::solve::papers) fn gain(&self, item: u32) -> Gain {
        self.gains[item as usize]
    }

    /// Whether `item` should be placed before any for which this is false.
    pub(in crate::solve::papers) fn goes_first(&self, item: u32) -> bool {
        self.gain(item) >> VALUE_BITS > 0
    }

    pub(in crate::solve::papers) fn total(&self, puts: &[Put]) -> Gain {
        puts.iter().map(|put| self.gain(put.item)).sum()
    }

    pub(super) fn put_first(&mut self, job: &Job, item: u32) {
        self.gains[item as usize] = Gain::from(job.items[item as usize].area) << VALUE_BITS;
        self.is_area = false;
    }

    /// `counts` of the job's items, in the order of [`Task::wants`].
    pub(in crate::solve::papers) fn wants(&self, job: &Job, counts: impl IntoIterator<Item = u32>) -> Vec<Want> {
        let wants = (0..).zip(counts).map(|(item, count)| Want { item, count });
        let mut wants: Vec<Want> = wants.filter(|want| want.count > 0).collect();
        wants.order_by_key(|want| Reverse((self.goes_first(want.item), job.items[want.item as usize].area)));
        wants
    }

    /// Every copy of every item.
    pub(in crate::solve::papers) fn wants_all(&self, job: &Job) -> Vec<Want> {
        self.wants(job, job.items.iter().map(|item| item.count))
    }
}

impl<'a> Task<'a> {
    /// Fill `bin`, with all the stages that the job allows.
    pub(in crate::solve::papers) fn new(job: &'a Job, bin: &'a Bin, wants: &'a [Want], worth: &'a Worth) -> Task<'a> {
        Task { job, bin, wants, worth, aim: Aim::Full, stages: job.stages() }
    }

    pub(in crate::solve::papers) fn item(&self, want: &Want) -> &'a Item {
        &self.job.items[want.item as usize]
    }

    /// The number, width and height of each form of `want` that is small enough for the box.
    pub(in crate::solve::papers) fn sizes(&self, want: &Want) -> impl Iterator<Item = (u8, Len, Len)> + use<'a> {
        let bin = self.bin;
        let forms = (0..).zip(&self.item(want).forms).filter(|(_, form)| bin.admits(form));
        forms.map(|(number, form)| (number, form.width(), form.height()))
    }

    /// Every form that is small enough for the box, in the order of the wants.
    pub(in crate::solve::papers) fn forms(&self) -> Vec<Form> {
        let forms_of = |(index, want): (usize, &'a Want)| {
            self.sizes(want).map(move |(number, width, height)| Form {
                want: index,
                item: want.item,
                number,
                width,
                height,
            })
        };
        self.wants.iter().enumerate().flat_map(forms_of).collect()
    }

    pub(in crate::solve::papers) fn counts(&self) -> Vec<u32> {
        self.wants.iter().map(|want| want.count).collect()
    }

    pub(in crate::solve::papers) fn copies(&self) -> usize {
        self.wants.iter().map(|want| want.count as usize).sum()
    }

    /// A layout that wastes this much of the box gains no more than `gain`.
    pub(in crate::solve::papers) fn waste_that_loses_to(&self, gain: Gain) -> Area {
        let (unit_gain, unit_area) = (self.worth.gain(self.wants[0].item), Gain::from(self.item(&self.wants[0]).area));
        match gain.checked_mul(unit_area).and_then(|scaled| scaled.checked_div(unit_gain)) {
            Some(area) if self.worth.is_area => self.bin.rect().area() - area as Area,
            _ => Area::MAX,
        }
    }

    pub(in crate::solve::papers) fn area_of(&self, puts: &[Put]) -> Area {
        puts.iter().map(|put| self.job.items[put.item as usize].area).sum()
    }
}

impl Form {
    pub(in crate::solve::papers) fn area(&self) -> Area {
        self.width * self.height
    }

    pub(in crate::solve::papers) fn at(&self, x: Len, y: Len) -> Put {
        Put { item: self.item, form: self.number, x, y }
    }
}

impl Want {
    /// As many of these as `bin` could hold by size and area, if any.
    pub(super) fn within(self, job: &Job, bin: &Bin) -> Option<Want> {
        let item = &job.items[self.item as usize];
        let fits = self.count > 0 && item.forms.iter().any(|form| bin.admits(form));
        let most = || if self.count == 1 { 1 } else { (bin.rect().area() / item.area).min(self.count.into()) as u32 };
        fits.then(|| Want { count: most(), ..self })
    }
}
