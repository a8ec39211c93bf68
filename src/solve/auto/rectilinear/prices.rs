//! What it is worth to have each item placed. Items that get left over grow dearer, and so go in sooner.

use super::pool::Want;
use crate::geometry::Area;
use crate::slices::StableSort;
use crate::solve::job::{Goal, Item, Job};
use crate::solve::rng::Rng;

/// What a fill adds to the price of an item that it leaves out, as a share of the item's area.
const RATE: f64 = 0.04;

/// The share of what was learned that each fill keeps.
const MEMORY: f64 = 0.99;

pub(super) struct Prices {
    /// What an item is worth beyond the area that it takes.
    premiums: Vec<f64>,
    /// From the fills so far, as a share of the item's area.
    learned: Vec<f64>,
    /// The price of bulk. The more pieces there are, the longer the large ones must be kept from piling up.
    urgency: f64,
    is_by_area: bool,
}

impl Prices {
    pub(super) fn new(job: &Job) -> Prices {
        let density = marginal_density(job);
        let premium = |item: &Item| match (job.goal, item.required) {
            (Goal::Subset, true) => 2.0 * item.area as f64,
            (Goal::Subset, false) => item.value as f64 / density - item.area as f64,
            _ => 0.0,
        };
        let is_plain = |item: &Item| !item.required && premium(item).abs() < 1e-9 * item.area as f64;
        Prices {
            premiums: job.items.iter().map(premium).collect(),
            learned: vec![0.0; job.items.len()],
            urgency: (0.022 * libm::log(job.copies() as f64 / 6.0)).clamp(0.03, 0.16),
            is_by_area: job.items.iter().all(is_plain) || job.items.iter().all(|item| item.required),
        }
    }

    /// Whether a fill of more area is always the better one.
    pub(super) fn is_by_area(&self) -> bool {
        self.is_by_area
    }

    /// The wants for `counts` of each item in a greedy fill, which has to take the large pieces first.
    pub(super) fn greedy_wants(&self, job: &Job, counts: &[u32]) -> Vec<Want> {
        self.priced(job, counts, 0.2, || 0.0)
    }

    /// The wants for `counts` of each item, each price off by chance within `noise` times the item's area.
    pub(super) fn wants(&self, job: &Job, counts: &[u32], noise: f64, rng: &mut Rng) -> Vec<Want> {
        let urgency = self.urgency * libm::exp(rng.unit() - 0.5);
        self.priced(job, counts, urgency, || noise * (rng.unit() - 0.5))
    }

    /// Takes note of how many copies of each item a fill left over.
    pub(super) fn learn(&mut self, job: &Job, left: &[u32]) {
        for ((learned, item), &left) in self.learned.iter_mut().zip(&job.items).zip(left) {
            *learned = *learned * MEMORY + RATE * (f64::from(left) / f64::from(item.count)).sqrt();
        }
    }

    fn priced(&self, job: &Job, counts: &[u32], urgency: f64, mut noise: impl FnMut() -> f64) -> Vec<Want> {
        let present = counts.iter().enumerate().filter(|&(_, &count)| count > 0);
        let want = |(index, &count): (usize, &u32)| {
            let item = &job.items[index];
            let (area, notches) = (item.area as f64, (item.forms[0].bounds().area() - item.area) as f64);
            let price =
                self.premiums[index] + urgency * (area + 2.0 * notches) + (self.learned[index] + noise()) * area;
            Want { item: index as u32, count, price }
        };
        present.map(want).collect()
    }
}

/// The value for each unit of area of the last optional item that the stock has room for.
fn marginal_density(job: &Job) -> f64 {
    let density = |item: &Item| item.value as f64 / item.area as f64;
    let area = |item: &Item| (item.area * Area::from(item.count)) as f64;
    let stock: f64 = job.bins.iter().map(|bin| bin.rect().area() as f64 * f64::from(bin.count)).sum();
    let mut room = stock - job.items.iter().filter(|item| item.required).map(area).sum::<f64>();
    let mut optional: Vec<&Item> = job.items.iter().filter(|item| !item.required && item.value > 0).collect();
    optional.order_by(|a, b| density(b).total_cmp(&density(a)));
    let mut last = 1.0;
    for item in optional {
        last = density(item);
        room -= area(item);
        if room <= 0.0 {
            break;
        }
    }
    last
}
