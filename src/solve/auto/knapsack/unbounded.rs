//! The best fill of each bin from endless copies of the items.
//!
//! With hundreds of copies to a bin it beats the beams, which take its fills over. Under guillotine it is a bound too.

use std::sync::Arc;

use super::super::parameters::KNAPSACK;
use super::pallet::Pallet;
use super::ruler::{Raster, Ruler};
use super::table::{Table, Tile};
use crate::geometry::{Axis, Len};
use crate::solve::bounds::Proof;
use crate::solve::job::{Bin, Cutting, Goal, Item, Job};
use crate::solve::objective::Aim;
use crate::solve::packing::{Load, Put};
use crate::solve::run::Run;
use crate::solve::search::{Roster, Search, Turn};

const MAX_SIDE: Len = 200_000;
const MAX_CELLS: usize = 1 << 21;
/// Each may take 50 MB.
const MAX_PALLETS: usize = 3;

struct Unbounded<'j> {
    job: &'j Job,
    /// For each bin, once they are found.
    rasters: Vec<[Raster; 2]>,
    /// Where the job has one type of box: the bins that may yet hold more.
    pallets: Vec<Loading>,
    next: Option<Task>,
}

struct Loading {
    bin: usize,
    pallet: Pallet,
    /// In the best fill so far.
    boxes: usize,
}

/// The turns that it takes, each dearer than the last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Rasters,
    Cuts,
    Pinwheels,
    Pallets,
}

pub(in crate::solve::auto) fn start(job: &Job, _: Roster) -> Option<Box<dyn Search + '_>> {
    let is_fixed = job.is_plain() && matches!(job.goal, Goal::Stock | Goal::Subset);
    let applies = is_fixed && job.bins.iter().all(|bin| bin.width.max(bin.height) <= MAX_SIDE);
    let search = || Unbounded { job, rasters: Vec::new(), pallets: Vec::new(), next: Some(Task::Rasters) };
    applies.then(|| Box::new(search()) as Box<dyn Search>)
}

impl Search for Unbounded<'_> {
    fn promise(&self, run: &Run<'_>) -> f64 {
        // The more types, the likelier that the best fill wants more copies of one than there are.
        let fewness = (KNAPSACK.few_types / self.job.items.len() as f64).min(1.0);
        if self.next.is_some() && run.aim == Aim::Goal {
            KNAPSACK.unbounded_promise * fewness * fewness * fewness
        } else {
            0.0
        }
    }

    fn least_steps(&self) -> u64 {
        let sizes = self.rasters.iter().map(|[across, up]| (across.last() as f64, up.last() as f64));
        let steps: f64 = match self.next {
            Some(Task::Cuts) => sizes.map(|(x, y)| x * y * (20.0 + (x + y) / 8.0)).sum(),
            Some(Task::Pinwheels) => sizes.map(|(x, y)| x * x * x * y * y * y / 18.0).sum(),
            Some(Task::Pallets) => 0.0,
            _ => self
                .job
                .bins
                .iter()
                .map(|bin| (bin.width + bin.height) as f64 * (20 + self.job.items.len()) as f64)
                .sum(),
        };
        steps as u64
    }

    fn step(&mut self, run: &mut Run<'_>, turn: Turn) {
        match self.next {
            Some(Task::Rasters) => self.find_rasters(run),
            Some(Task::Pallets) => self.load_pallet(run, turn),
            _ => self.fill_tables(run),
        }
    }
}

impl Unbounded<'_> {
    fn find_rasters(&mut self, run: &mut Run<'_>) {
        run.meter.spend(self.least_steps());
        self.rasters = self.job.bins.iter().map(|bin| rasters(self.job, bin)).collect();
        self.next = self.rasters.iter().all(|[x, y]| x.last() * y.last() <= MAX_CELLS).then_some(Task::Cuts);
    }

    fn fill_tables(&mut self, run: &mut Run<'_>) {
        let (job, has_pinwheels) = (self.job, self.next == Some(Task::Pinwheels));
        self.next = (job.cutting == Cutting::Free && !has_pinwheels).then_some(Task::Pinwheels);
        let mut capacities = Vec::new();
        for (bin, rasters) in self.rasters.iter().enumerate() {
            let tiles = tiles(job, &job.bins[bin]);
            let Some(table) = Table::of(rasters.clone(), &tiles, has_pinwheels, &mut run.meter) else { return };
            let fill = table.fill(&tiles, job.copies() as usize);
            capacities.push(table.most());
            if let ([_], &[upright, turned], true) = (&job.items[..], &tiles[..], has_pinwheels)
                && self.pallets.len() < MAX_PALLETS
                && let Some(pallet) = Pallet::new(table, [upright, turned])
            {
                self.pallets.push(Loading { bin, pallet, boxes: fill.len() });
                self.next = Some(Task::Pallets);
            }
            publish(run, bin, fill);
        }
        if job.cutting != Cutting::Free {
            run.prove(proof(job, capacities));
        }
    }

    /// Tries for one more box on each pallet in turn.
    fn load_pallet(&mut self, run: &mut Run<'_>, turn: Turn) {
        let mut loading = self.pallets.remove(0);
        let loads = run.best().into_iter().flat_map(|best| &best.loads).filter(|load| load.bin == loading.bin);
        loading.boxes = loads.map(|load| load.puts.len()).fold(loading.boxes, usize::max);
        if (loading.boxes as u64) < self.job.copies() {
            match run.meter.within(turn.steps, |meter| loading.pallet.more_than(loading.boxes, meter)) {
                Some(fill) if fill.is_empty() => {}
                Some(fill) => {
                    loading.boxes = fill.len();
                    publish(run, loading.bin, fill);
                    self.pallets.push(loading);
                }
                None => self.pallets.push(loading),
            }
        }
        self.next = self.next.filter(|_| !self.pallets.is_empty());
    }
}

/// Hands the other searches what is left of `fill` among the obstacles of `bin`.
fn publish(run: &mut Run<'_>, bin: usize, fill: Vec<(Tile, [usize; 2])>) {
    let (job, stock) = (run.job, &run.job.bins[bin]);
    let put =
        |(tile, [x, y]): (Tile, [usize; 2])| Put { item: tile.item as u32, form: tile.form, x: x as Len, y: y as Len };
    let is_clear = |put: &Put| !stock.obstacles().any(|obstacle| obstacle.overlaps(&job.bounds_of(put)));
    let puts: Vec<Put> = fill.into_iter().map(put).filter(is_clear).collect();
    if job.cutting == Cutting::Free || job.cut_tree(stock, &puts).is_some() {
        run.patterns.push(Arc::new(Load { bin, times: 1, puts }));
    }
}

fn worth_of(job: &Job, item: &Item) -> i64 {
    if job.goal == Goal::Subset { item.value } else { item.area }
}

fn rasters(job: &Job, bin: &Bin) -> [Raster; 2] {
    Axis::BOTH.map(|axis| {
        let forms = job.items.iter().flat_map(|item| &item.forms);
        Raster::of(&forms.map(|form| form.bounds().span(axis).1 as usize).collect::<Vec<_>>(), bin.rect().span(axis).1)
    })
}

fn tiles(job: &Job, bin: &Bin) -> Vec<Tile> {
    let mut tiles = Vec::new();
    for (index, item) in job.items.iter().enumerate() {
        for (shape, form) in item.forms.iter().zip(0..).filter(|&(_, form)| bin.takes(item, form as usize)) {
            tiles.push(Tile {
                item: index,
                form,
                size: [shape.width() as usize, shape.height() as usize],
                worth: worth_of(job, item),
            });
        }
    }
    tiles
}

/// What follows if no bin holds more than its capacity.
fn proof(job: &Job, capacities: Vec<i64>) -> Proof {
    if job.goal == Goal::Stock {
        return Proof::with_capacities(job, capacities);
    }
    let total: i128 = job.items.iter().map(|item| i128::from(item.value) * i128::from(item.count)).sum();
    let capacity: i128 =
        capacities.iter().zip(&job.bins).map(|(&most, bin)| i128::from(most) * i128::from(bin.count)).sum();
    Proof { forgone: (total - capacity).max(0) as i64, ..Proof::default() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Shape;
    use crate::solve::meter::{Clock, Meter};
    use crate::solve::rng::Rng;

    #[test]
    fn raster_points_lose_nothing_against_cuts_at_every_length() {
        let (mut rng, clock) = (Rng::new(1), Clock::new(None, None));
        for _ in 0..60 {
            let item = |_| {
                let form = Shape::rect(3 + rng.below(12) as Len, 3 + rng.below(12) as Len);
                Item { value: form.area() + rng.below(20) as i64, required: false, ..Item::new(vec![form], 500) }
            };
            let items: Vec<Item> = (0..3).map(item).collect();
            let (width, height) = (15 + rng.below(25), 15 + rng.below(25));
            let mut best = vec![vec![0; height + 1]; width + 1];
            for (x, y) in (1..=width).flat_map(|x| (1..=height).map(move |y| (x, y))) {
                let fits = |item: &&Item| Bin::plain(x as Len, y as Len).admits(&item.forms[0]);
                let cuts = (1..x)
                    .map(|at| best[at][y] + best[x - at][y])
                    .chain((1..y).map(|at| best[x][at] + best[x][y - at]));
                best[x][y] = cuts.chain(items.iter().filter(fits).map(|item| item.value)).max().unwrap_or(0);
            }
            let bins = vec![Bin::plain(width as Len, height as Len)];
            let job = Job::new(items, bins, Cutting::Free, Goal::Subset);
            let (tiles, mut meter) = (tiles(&job, &job.bins[0]), Meter::new(&clock, Meter::UNLIMITED));
            let table = Table::of(rasters(&job, &job.bins[0]), &tiles, false, &mut meter).unwrap();
            let worth: i64 = table.fill(&tiles, usize::MAX).iter().map(|(tile, _)| tile.worth).sum();
            assert_eq!(worth, best[width][height]);
        }
    }
}
