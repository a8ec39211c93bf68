//! BFDH* (Bortfeldt 2006), from table 2's outline: best-fit layers by falling height, with the gaps above the pieces filled.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::form_ranges;
use crate::geometry::{Axis, Len};
use crate::solve::packing::Put;
use crate::solve::papers::drivers::{Form, Packer, Task, Trial, Understudy};
use crate::solve::papers::first_fit::FirstFit;
use crate::solve::papers::space::Space;

pub(in crate::solve::papers) static BFDH: Packer = Packer { packs_strips: true, ..Packer::new(pack) };

pub(in crate::solve::papers) static UNDERSTUDY: Understudy = Understudy { name: "bfdh", packer: &BFDH };

/// How many of the tightest layers a piece tries. Only a piece stood on end can be too tall for one.
const LAYERS_TRIED: usize = 24;

fn pack(task: &Task<'_>, trial: &mut Trial<'_, '_>) {
    let (puts, steps) = layout(task);
    trial.meter.spend(steps);
    trial.offer(puts);
}

/// The layout and the steps that it took. It is never cut short, so it can stand in for any heuristic.
fn layout(task: &Task<'_>) -> (Vec<Put>, u64) {
    let mut layers = Layers::new(task);
    let flattest = |want: usize| layers.forms[layers.forms_of[want].clone()].iter().map(|form| form.height).min();
    let mut order: Vec<(bool, Len, usize)> = (0..task.wants.len())
        .filter_map(|want| Some((task.worth.goes_first(task.wants[want].item), flattest(want)?, want)))
        .collect();
    order.sort_unstable_by_key(|&(first, height, want)| (Reverse((first, height)), want));
    for (_, _, want) in order {
        while layers.left[want] > 0 && layers.place(want) {}
    }
    (layers.puts, layers.steps)
}

struct Layers<'a> {
    task: &'a Task<'a>,
    /// By falling area.
    forms: Vec<Form>,
    forms_of: Vec<Range<usize>>,
    unplaced: FirstFit,
    left: Vec<u32>,
    /// What is above the last layer.
    rest: Space,
    /// The free end of each layer.
    ends: Vec<Space>,
    /// Each end's width, and its index.
    by_width: BTreeSet<(Len, usize)>,
    /// Above the pieces, and not yet filled.
    gaps: Vec<Space>,
    puts: Vec<Put>,
    steps: u64,
}

impl<'a> Layers<'a> {
    fn new(task: &'a Task<'a>) -> Layers<'a> {
        let forms = task.forms();
        let forms_of = form_ranges(&forms, task.wants.len());
        Layers {
            task,
            unplaced: FirstFit::new(forms.iter().map(|form| (form.width, form.height))),
            steps: 300 + 40 * forms.len() as u64,
            forms,
            forms_of,
            left: task.counts(),
            rest: Space { rect: task.bin.rect(), stages: task.stages },
            ends: Vec::new(),
            by_width: BTreeSet::new(),
            gaps: Vec::new(),
            puts: Vec::new(),
        }
    }

    /// Places a copy of `want`, unless the gaps take its last, and says whether there was room.
    fn place(&mut self, want: usize) -> bool {
        if let Some((end, form)) = self.tightest_end(want) {
            let space = self.ends[end];
            self.by_width.remove(&(space.rect.width(), end));
            self.add_to_layer(form, space, end);
            return true;
        }
        if !self.gaps.is_empty() {
            self.fill_gaps();
            return true;
        }
        let Space { rect, stages } = self.rest;
        let fitting = self.forms[self.forms_of[want].clone()].iter();
        let fitting = fitting.filter(|form| form.width <= rect.width() && form.height <= rect.height());
        let Some(&form) = fitting.min_by_key(|form| form.height) else { return false };
        // With too few stages for layers, a layer is a column.
        let [rest, end] = self.rest.split(form.width, form.height, stages.prefer(Axis::Y));
        self.put(form, self.rest);
        self.rest = rest;
        self.by_width.insert((end.rect.width(), self.ends.len()));
        self.ends.push(end);
        true
    }

    /// The layer and the form that leave the least width.
    fn tightest_end(&mut self, want: usize) -> Option<(usize, Form)> {
        self.steps += 100;
        let fits = self.forms[self.forms_of[want].clone()].iter().filter_map(|form| {
            let mut wide_enough = self.by_width.range((form.width, 0)..).take(LAYERS_TRIED);
            let &(width, end) = wide_enough.find(|&&(_, end)| self.ends[end].rect.height() >= form.height)?;
            Some((width - form.width, end, *form))
        });
        fits.min_by_key(|&(spare, ..)| spare).map(|(_, end, form)| (end, form))
    }

    fn add_to_layer(&mut self, form: Form, space: Space, end: usize) {
        let [beyond, gap] = space.split(form.width, form.height, space.stages.prefer(Axis::X));
        self.put(form, space);
        self.ends[end] = beyond;
        self.by_width.insert((beyond.rect.width(), end));
        if !gap.rect.is_empty() {
            self.gaps.push(gap);
        }
    }

    /// Gives each gap, from the left, the largest piece that fits, and so on in what that leaves.
    fn fill_gaps(&mut self) {
        self.gaps.reverse();
        while let Some(gap) = self.gaps.pop() {
            let is_too_large = |form: &Form| form.area() > gap.rect.area();
            let start = if self.task.worth.is_area { self.forms.partition_point(is_too_large) } else { 0 };
            self.steps += 40;
            if let Some(at) = self.unplaced.find(start, gap.rect.width(), gap.rect.height(), &mut self.steps) {
                let form = self.forms[at];
                self.put(form, gap);
                let parts = gap.split(form.width, form.height, gap.across_longer_side());
                self.gaps.extend(parts.into_iter().filter(|part| !part.rect.is_empty()));
            }
        }
    }

    fn put(&mut self, form: Form, space: Space) {
        self.puts.push(form.at(space.rect.x0, space.rect.y0));
        self.steps += 60;
        self.left[form.want] -= 1;
        if self.left[form.want] == 0 {
            self.forms_of[form.want].clone().for_each(|at| self.unplaced.remove(at));
        }
    }
}
