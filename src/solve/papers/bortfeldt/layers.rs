//! CBGAS's genes: layers across the box, each as deep as one defining piece.

use std::cmp::Reverse;
use std::ops::Range;

use super::form_ranges;
use crate::geometry::{Axis, Len, Rect};
use crate::slices::StableSort;
use crate::solve::packing::Put;
use crate::solve::papers::drivers::{Form, Gain, Task};
use crate::solve::papers::fit_table::{Bits, FitTable};
use crate::solve::papers::space::Space;
use crate::solve::stages::Stages;

#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub(super) depth: Len,
    pub(super) gain: Gain,
    /// Each piece's form, and where it lies in the layer.
    pub(super) pieces: Vec<(usize, Len, Len)>,
}

impl Layer {
    /// Its gain for each step of depth.
    pub(super) fn rate(&self) -> f64 {
        self.gain as f64 / self.depth as f64
    }
}

/// The box and the forms, transposed if the saw must cut columns.
pub(super) struct Frame {
    pub(super) width: Len,
    pub(super) length: Len,
    stages: Stages,
    is_transposed: bool,
    /// By falling gain.
    pub(super) forms: Vec<Form>,
    gains: Vec<Gain>,
    forms_of: Vec<Range<usize>>,
    pub(super) table: FitTable,
    counts: Vec<u32>,
    all: Bits,
}

impl Frame {
    pub(super) fn new(task: &Task<'_>) -> Frame {
        let is_transposed = task.stages.prefer(Axis::Y) == Axis::X;
        let (mut forms, mut rect, mut stages) = (task.forms(), task.bin.rect(), task.stages);
        if is_transposed {
            forms.iter_mut().for_each(|form| (form.width, form.height) = (form.height, form.width));
            (rect, stages) = (rect.transposed(), stages.transposed());
        }
        forms.order_by_key(|form| Reverse(task.worth.gain(form.item)));
        Frame {
            width: rect.width(),
            length: rect.height(),
            stages: stages.after(Axis::Y),
            is_transposed,
            gains: forms.iter().map(|form| task.worth.gain(form.item)).collect(),
            forms_of: form_ranges(&forms, task.wants.len()),
            table: FitTable::new(forms.iter().map(|form| (form.width, form.height)).collect()),
            counts: task.counts(),
            all: Bits::all(forms.len()),
            forms,
        }
    }

    /// `layers`, one after another.
    pub(super) fn puts<'l>(&self, layers: impl Iterator<Item = &'l Layer>) -> Vec<Put> {
        let (mut puts, mut start) = (Vec::new(), 0);
        for layer in layers {
            for &(form, x, y) in &layer.pieces {
                let (x, y) = if self.is_transposed { (start + y, x) } else { (x, start + y) };
                puts.push(self.forms[form].at(x, y));
            }
            start += layer.depth;
        }
        puts
    }
}

/// The pieces that a plan has not used yet, and the making of layers from them.
pub(super) struct Supply<'a> {
    frame: &'a Frame,
    left: Vec<u32>,
    in_stock: Bits,
    spaces: Vec<Space>,
    pub(super) steps: u64,
}

impl<'a> Supply<'a> {
    pub(super) fn new(frame: &'a Frame) -> Supply<'a> {
        let steps = 100 + frame.counts.len() as u64 / 4;
        Supply { frame, left: frame.counts.clone(), in_stock: frame.all.clone(), spaces: Vec::new(), steps }
    }

    /// The forms in stock that are no deeper than `depth`, the best first.
    pub(super) fn within(&self, depth: Len) -> impl Iterator<Item = usize> {
        self.frame.table.fitting(&self.in_stock, self.frame.width, depth)
    }

    /// Takes all of `layer`'s pieces, or none if some are used up.
    pub(super) fn take_layer(&mut self, layer: &Layer) -> bool {
        for (taken, &(form, ..)) in layer.pieces.iter().enumerate() {
            if self.left[self.frame.forms[form].want] == 0 {
                layer.pieces[..taken].iter().for_each(|&(form, ..)| self.give_back(form));
                return false;
            }
            self.take(form);
        }
        true
    }

    /// Makes `layer` one of `depth` that starts with the form `defining`. The stock stays as it is.
    ///
    /// Each space weighs its `breadth` best pieces, each with the best that would go beside it.
    pub(super) fn build(&mut self, defining: usize, depth: Len, breadth: usize, layer: &mut Layer) {
        let frame = self.frame;
        (layer.depth, layer.gain) = (0, 0);
        layer.pieces.clear();
        let whole = Space { rect: Rect::new(0, 0, frame.width, depth), stages: frame.stages };
        self.put(defining, &whole, whole.stages.prefer(Axis::X), layer);
        while let Some(space) = self.spaces.pop() {
            if let Some((form, cut)) = self.best_pair(&space, breadth) {
                self.put(form, &space, cut, layer);
            }
        }
        layer.pieces.iter().for_each(|&(form, ..)| self.give_back(form));
    }

    /// The first piece of the pair that gains most in `space`, and the cut that leaves room for the second.
    fn best_pair(&mut self, space: &Space, breadth: usize) -> Option<(usize, Axis)> {
        let (frame, (width, height)) = (self.frame, (space.rect.width(), space.rect.height()));
        let mut best: Option<(Gain, usize, Axis)> = None;
        let mut queries = 1;
        for first in frame.table.fitting(&self.in_stock, width, height).take(breadth) {
            let form = &frame.forms[first];
            let cut = space.along_wider_margin(form.width, form.height);
            let rest = if cut == Axis::X { (width - form.width, height) } else { (width, height - form.height) };
            let is_spare = |&second: &usize| frame.forms[second].want != form.want || self.left[form.want] > 1;
            let second = frame.table.fitting(&self.in_stock, rest.0, rest.1).find(is_spare);
            let gain = frame.gains[first] + second.map_or(0, |second| frame.gains[second]);
            if best.is_none_or(|best| gain > best.0) {
                best = Some((gain, first, cut));
            }
            queries += 1;
        }
        self.steps += queries * (8 + frame.table.finding_steps());
        best.map(|(_, form, cut)| (form, cut))
    }

    fn put(&mut self, form: usize, space: &Space, cut: Axis, layer: &mut Layer) {
        let Form { width, height, .. } = self.frame.forms[form];
        self.take(form);
        layer.pieces.push((form, space.rect.x0, space.rect.y0));
        layer.gain += self.frame.gains[form];
        layer.depth = layer.depth.max(space.rect.y0 + height);
        let parts = space.split(width, height, cut);
        self.spaces.extend(parts.into_iter().filter(|part| !part.rect.is_empty()));
        self.steps += 15;
    }

    fn take(&mut self, form: usize) {
        let want = self.frame.forms[form].want;
        self.left[want] -= 1;
        if self.left[want] == 0 {
            self.frame.forms_of[want].clone().for_each(|form| self.in_stock.remove(form));
        }
        self.steps += 8;
    }

    fn give_back(&mut self, form: usize) {
        let want = self.frame.forms[form].want;
        self.left[want] += 1;
        self.frame.forms_of[want].clone().for_each(|form| self.in_stock.insert(form));
    }
}
