//! What a heuristic sees: one material's problem in plain integers, with no kerf and no trim.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::clearings::Clearings;
use super::sizing::{Rate, Sizing};
use super::stages::Stages;
use crate::geometry::{Area, Axis, Len, Rect, Shape};
use crate::plan::Rules;

/// So few obstacles cost a search less than their clearings do.
const FEW_OBSTACLES: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Job {
    /// Distinct types, in the order of their first declaration.
    pub(super) items: Vec<Item>,
    /// Exactly one under [`Goal::Strip`] and [`Goal::Area`], as large as its limits allow.
    pub(super) bins: Vec<Bin>,
    pub(super) cutting: Cutting,
    pub(super) goal: Goal,
    /// That of the one bin under [`Goal::Strip`] and [`Goal::Area`].
    pub(super) sizing: Sizing,
    pub(super) saw: Saw,
    /// The same job with every block as its bounding box, once a search has asked for it.
    boxed: OnceLock<Arc<Job>>,
    survey: Survey,
}

/// What searches have asked about the room in the bins.
#[derive(Debug, Default)]
struct Survey {
    /// The least width and the least height of any form.
    least: OnceLock<(Len, Len)>,
    by_bin: OnceLock<Vec<OnceLock<Option<Clearings>>>>,
}

/// A job is copied in order to be changed, so the copy knows nothing yet.
impl Clone for Survey {
    fn clone(&self) -> Survey {
        Survey::default()
    }
}

/// What the spec says about sawing, and the way from the job's lengths back to its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct Saw {
    /// On the problem's grid, and not transposed.
    pub(super) rules: Rules,
    /// Grid steps in one step of the job. It is 1 under `min_waste`.
    pub(super) scale: Len,
    pub(super) transposed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// Every item, in the cheapest bins. Some may be open: see [`Job::has_open_stock`].
    Stock,
    /// The most value, in a limited number of bins.
    Subset,
    /// The least height. A strip that is open to the right is transposed to this.
    Strip,
    /// The least [`Sizing::area`].
    Area,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cutting {
    Free,
    /// Every form is then a rectangle.
    Guillotine {
        stages: Option<u32>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    /// The distinct ways it can lie that fit some bin's size, the one as declared first. Never empty.
    pub(super) forms: Vec<Shape>,
    /// At least 1.
    pub(super) count: u32,
    /// The least area of its forms.
    pub(super) area: Area,
    /// What leaving out one copy loses. All copies of all items together fit an `i64`.
    pub(super) value: i64,
    pub(super) required: bool,
    /// For a bin whose grain runs along x, and along y: a bit for each form that would lie against it.
    pub(super) against_grain: [u8; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Bin {
    pub(super) width: Len,
    pub(super) height: Len,
    /// At least 1. Unlimited stock has as many as there are copies to place.
    pub(super) count: u32,
    /// 0 for a bin that a pin already puts in use.
    pub(super) cost: i64,
    /// Cuts may cross these. They may overlap each other.
    pub(super) defects: Vec<Rect>,
    /// Pinned pieces, as disjoint boxes. Under guillotine they must be cut out like any other.
    pub(super) pins: Vec<Rect>,
    /// Whether a pin puts it in use, whatever else it holds.
    pub(super) in_use: bool,
    /// `None` also where all the job's bins agree, since its items then have no other forms. It is never transposed.
    pub(super) grain: Option<Axis>,
    /// The container that it stands for. A bin that a search made up has none.
    pub(super) sizing: Option<Arc<Sizing>>,
    /// The same for all bins of one container.
    pub(super) kind: usize,
    /// What an open bin costs beyond `cost`, by its final size.
    pub(super) rate: Rate,
}

impl Job {
    /// A job with no kerf, no trim and no rules at the saw but `cutting`.
    pub(super) fn new(items: Vec<Item>, bins: Vec<Bin>, cutting: Cutting, goal: Goal) -> Job {
        let saw = Saw { rules: Rules::default(), scale: 1, transposed: false };
        Job {
            items,
            bins,
            cutting,
            goal,
            sizing: Sizing::default(),
            saw,
            boxed: OnceLock::new(),
            survey: Survey::default(),
        }
    }

    /// Other items, for the same bins and under the same rules.
    pub(super) fn with_items(&self, items: Vec<Item>) -> Job {
        self.with_parts(items, self.bins.clone())
    }

    pub(super) fn with_goal(self, goal: Goal) -> Job {
        Job { goal, boxed: OnceLock::new(), ..self }
    }

    /// Other items and bins, under the same rules.
    pub(super) fn with_parts(&self, items: Vec<Item>, bins: Vec<Bin>) -> Job {
        Job { items, bins, sizing: self.sizing.clone(), boxed: OnceLock::new(), survey: Survey::default(), ..*self }
    }

    /// The same job with x and y in each other's place. Items and forms keep their numbers.
    pub(super) fn transposed(&self) -> Job {
        let item =
            |item: &Item| Item { forms: item.forms.iter().map(|it| it.mapped(Rect::transposed)).collect(), ..*item };
        let turned = |sizing: &Sizing| Sizing { transposed: !sizing.transposed, ..sizing.clone() };
        let bin = |bin: &Bin| Bin {
            width: bin.height,
            height: bin.width,
            defects: bin.defects.iter().map(Rect::transposed).collect(),
            pins: bin.pins.iter().map(Rect::transposed).collect(),
            sizing: bin.sizing.as_deref().map(turned).map(Arc::new),
            ..*bin
        };
        let job = self.with_parts(self.items.iter().map(item).collect(), self.bins.iter().map(bin).collect());
        Job { sizing: turned(&self.sizing), saw: Saw { transposed: !self.saw.transposed, ..self.saw }, ..job }
    }

    /// The same job with every block as its bounding box. Items keep their numbers.
    pub(super) fn boxed(&self) -> &Job {
        self.boxed.get_or_init(|| Arc::new(self.with_items(self.items.iter().map(Item::boxed).collect())))
    }

    /// What items have to keep clear of in the part of a bin that is being filled. A saw cuts the pins out first.
    pub(super) fn in_the_way(&self, bin: usize) -> impl Iterator<Item = &Rect> {
        let Bin { defects, pins, .. } = &self.bins[bin];
        defects.iter().chain(if self.cutting == Cutting::Free { &pins[..] } else { &[] })
    }

    /// The clearings between what is [`Job::in_the_way`] in a bin, if that is much.
    pub(super) fn clearings(&self, bin: usize) -> Option<&Clearings> {
        self.in_the_way(bin).nth(FEW_OBSTACLES)?;
        let least = |side: fn(&Shape) -> Len| self.items.iter().flat_map(|item| &item.forms).map(side).min();
        let least = self.survey.least.get_or_init(|| least(Shape::width).zip(least(Shape::height)).unwrap_or((1, 1)));
        let by_bin = self.survey.by_bin.get_or_init(|| self.bins.iter().map(|_| OnceLock::new()).collect());
        let find = || Clearings::among(&Vec::from_iter(self.in_the_way(bin).copied()), self.bins[bin].rect(), *least);
        by_bin[bin].get_or_init(find).as_ref()
    }

    /// What a whole bin is allowed.
    pub(super) fn stages(&self) -> Stages {
        let Cutting::Guillotine { stages } = self.cutting else { return Stages::UNLIMITED };
        let limit = Stages::limit(stages, self.saw.rules.guillotine.and_then(|rules| rules.first));
        if self.saw.transposed { limit.transposed() } else { limit }
    }

    /// Whether the stock has `auto` containers, each to get its own size.
    pub(super) fn has_open_stock(&self) -> bool {
        self.goal == Goal::Stock && self.bins.iter().any(Bin::is_open)
    }

    /// Whether it is rectangles in fixed stock or in one `auto` container, as most searches need.
    pub(super) fn is_plain(&self) -> bool {
        !self.has_blocks() && !self.has_open_stock()
    }

    pub(super) fn has_mixed_grain(&self) -> bool {
        self.bins.iter().any(|bin| bin.grain.is_some())
    }

    pub(super) fn copies(&self) -> u64 {
        self.items.iter().map(|item| u64::from(item.count)).sum()
    }

    pub(super) fn total_area(&self) -> Area {
        self.items.iter().map(|item| item.area * Area::from(item.count)).sum()
    }

    pub(super) fn has_blocks(&self) -> bool {
        self.items.iter().any(|item| item.forms.iter().any(|form| !form.is_rect()))
    }
}

impl Saw {
    /// Whether the plan's merit breaks ties.
    pub(super) fn judges_plans(&self) -> bool {
        let Rules { guillotine, prefer, least_offcut, most_layouts, .. } = self.rules;
        guillotine.is_some() || prefer.is_some() || least_offcut.is_some() || most_layouts.is_some()
    }

    pub(super) fn has_min_waste(&self) -> bool {
        self.rules.guillotine.is_some_and(|rules| rules.min_waste > 0)
    }

    /// The gaps that leave waste narrower than `min_waste`. The blade takes a smaller one whole.
    pub(super) fn slivers(&self) -> Range<i32> {
        let Rules { kerf, guillotine, .. } = self.rules;
        (kerf + 1) as i32..(kerf + guillotine.map_or(0, |rules| rules.min_waste)) as i32
    }
}

impl Item {
    /// Required copies that are worth their area.
    pub(super) fn new(forms: Vec<Shape>, count: u32) -> Item {
        let area = forms.iter().map(Shape::area).min().unwrap_or(0);
        Item { forms, count, area, value: area, required: true, against_grain: [0; 2] }
    }

    /// Whether that form lies with a bin's `grain`.
    #[inline]
    pub(super) fn follows(&self, grain: Option<Axis>, form: usize) -> bool {
        grain.is_none_or(|axis| self.against_grain[axis as usize] >> form & 1 == 0)
    }

    /// The same item with only the forms of those numbers.
    pub(super) fn with_forms(&self, kept: &[u8]) -> Item {
        let bits = |against: u8| kept.iter().enumerate().map(|(new, old)| (against >> old & 1) << new).sum();
        let forms = kept.iter().map(|&form| self.forms[usize::from(form)].clone()).collect();
        Item { forms, against_grain: self.against_grain.map(bits), ..*self }
    }

    fn boxed(&self) -> Item {
        let mut forms: Vec<Shape> = self.forms.iter().map(|form| Shape::rect(form.width(), form.height())).collect();
        let upright = forms[0].clone();
        forms.retain(|form| *form != upright);
        forms.insert(0, upright);
        forms.truncate(2);
        let against = |axis: Axis| {
            let has_own = |bounds: Rect| {
                self.forms
                    .iter()
                    .enumerate()
                    .any(|(own, form)| form.bounds() == bounds && self.follows(Some(axis), own))
            };
            forms.iter().enumerate().map(|(index, form)| u8::from(!has_own(form.bounds())) << index).sum()
        };
        Item { area: forms[0].area(), against_grain: Axis::BOTH.map(against), forms, ..*self }
    }

    /// For a rectangle: whether it may lie turned, as a square always may.
    pub(super) fn may_turn(&self) -> bool {
        self.forms.len() > 1 || self.forms[0].width() == self.forms[0].height()
    }
}

impl Bin {
    /// One empty bin that costs its area.
    pub(super) fn plain(width: Len, height: Len) -> Bin {
        Bin {
            width,
            height,
            count: 1,
            cost: width * height,
            defects: Vec::new(),
            pins: Vec::new(),
            in_use: false,
            grain: None,
            sizing: None,
            kind: 0,
            rate: Rate::Flat,
        }
    }

    /// Whether it has an `auto` side. It is then as large as its limits allow.
    pub(super) fn is_open(&self) -> bool {
        self.sizing.as_ref().is_some_and(|sizing| sizing.container.is_auto())
    }

    /// Whether that form of `item` is small enough and lies with the grain, obstacles aside.
    pub(super) fn takes(&self, item: &Item, form: usize) -> bool {
        self.admits(&item.forms[form]) && item.follows(self.grain, form)
    }

    pub(super) fn takes_any(&self, item: &Item) -> bool {
        (0..item.forms.len()).any(|form| self.takes(item, form))
    }

    pub(super) fn rect(&self) -> Rect {
        Rect::new(0, 0, self.width, self.height)
    }

    /// Everything that an item must not overlap.
    pub(super) fn obstacles(&self) -> impl Iterator<Item = &Rect> {
        self.defects.iter().chain(&self.pins)
    }

    pub(super) fn is_clear(&self) -> bool {
        self.defects.is_empty() && self.pins.is_empty()
    }

    /// Whether `form` is small enough, obstacles aside.
    pub(super) fn admits(&self, form: &Shape) -> bool {
        form.width() <= self.width && form.height() <= self.height
    }

    /// How far right and up the pins reach. An `auto` side is at least this long.
    pub(super) fn pin_reach(&self) -> (Len, Len) {
        self.pins.iter().fold((0, 0), |(right, top), pin| (right.max(pin.x1), top.max(pin.y1)))
    }
}
