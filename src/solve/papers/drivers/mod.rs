//! Lifts a heuristic that fills one box to every goal.
//!
//! A heuristic describes itself as a [`Packer`], and its entry point calls [`solve`].

mod area;
mod carve;
mod published;
mod sheets;
mod strip;
mod task;
mod trial;

use crate::geometry::Len;
use crate::solve::StandIn;
use crate::solve::job::{Goal, Job};
use crate::solve::meter::{Clock, Meter};
use crate::solve::packing::{Packing, Put};
use crate::solve::rng::Rng;
use crate::solve::run::Run;
use trial::Listener;

pub(super) use area::{distinct, narrowest};
pub(super) use strip::{Allowance, Strips};
pub(super) use task::{Aim, Form, Gain, Task, Want, Worth};
pub(super) use trial::{Depth, Outcome, Trial};

/// Steps that a first layout may take even when the budget is spent.
const GRACE: u64 = 300_000_000;

/// How much more each box may take from one round of deeper searches to the next.
pub(super) const DEEPENING: u64 = 4;

/// A heuristic, as the drivers see it.
#[derive(Clone, Copy)]
pub(super) struct Packer {
    /// Offers a first layout, and then better ones while [`Trial::goes_on`].
    ///
    /// It may give up without a layout once the meter runs out. If it never does, it must be quick.
    pub(super) pack: fn(&Task<'_>, &mut Trial<'_, '_>),
    /// Whether it keeps low in a tall box. If not, it never sees [`Aim::Low`]: the driver seeks the height.
    pub(super) packs_strips: bool,
    /// Whether it steers round defects and pins. If not, it gets the clear parts of a bin one by one.
    pub(super) avoids_obstacles: bool,
    /// The widths to try for the least area, likeliest first, in place of the driver's own.
    pub(super) widths: Option<fn(&Job) -> Vec<Len>>,
    /// Whether its paper packs a strip by raising the box a step at a time.
    pub(super) raises_box: bool,
    /// The work that its paper allows for one box.
    pub(super) published_steps: u64,
}

/// A heuristic that always has a layout at once, for where the budget ends before a slow one has its own.
pub(super) struct Understudy {
    pub(super) name: &'static str,
    pub(super) packer: &'static Packer,
}

/// Serves the job's goal with `packer`.
pub(super) fn solve(run: &mut Run<'_>, packer: &Packer, understudy: &Understudy) {
    if run.as_published {
        published::run(&mut Driver::new(run, packer));
        if run.best_score().is_none_or(|score| score.missing > 0 && run.meter.is_out()) {
            first_layout(run, packer, understudy);
        }
        return;
    }
    if !first_layout(run, packer, understudy) || run.is_done() {
        return;
    }
    let mut driver = Driver::new(run, packer);
    match driver.job.goal {
        Goal::Stock | Goal::Subset => sheets::improve(&mut driver),
        Goal::Strip => strip::improve(&mut driver),
        Goal::Area => area::improve(&mut driver),
    }
    driver.is_done();
}

/// Offers a first layout, and says whether it is `packer`'s own.
pub(super) fn first_layout(run: &mut Run<'_>, packer: &Packer, understudy: &Understudy) -> bool {
    let no_clock = Clock::new(None, None);
    let attempt = |run: &mut Run<'_>, packer: &Packer, meter: Meter<'_>| {
        let mut driver = Driver { job: run.job, packer, rng: run.rng.fork(), meter, charged: 0, run };
        let packing = match driver.job.goal {
            Goal::Stock | Goal::Subset => sheets::first(&mut driver),
            Goal::Strip => strip::first(&mut driver),
            Goal::Area => area::first(&mut driver),
        };
        driver.is_done();
        packing.map(|packing| driver.offer(packing))
    };
    if attempt(run, packer, Meter::new(&no_clock, GRACE)).is_some() {
        return true;
    }
    let rest = run.meter.part(run.meter.left());
    if rest.left() > GRACE && !rest.is_out() && attempt(run, packer, rest).is_some() {
        return true;
    }
    let is_kept = attempt(run, understudy.packer, Meter::new(&no_clock, Meter::UNLIMITED)) == Some(true);
    if std::ptr::eq(packer, understudy.packer) {
        return true;
    } else if is_kept {
        run.stand_in = Some(StandIn { heuristic: understudy.name, reason: "its budget ended before it had a layout" });
    }
    false
}

/// Offers `packing` unless it breaks the limits of an `auto` container, and leaves the run with some packing.
pub(super) fn offer_allowed(run: &mut Run<'_>, packing: Packing) -> bool {
    let job = run.job;
    let is_allowed = matches!(job.goal, Goal::Stock | Goal::Subset)
        || packing.loads.iter().all(|load| {
            let (width, height) = job.reach(&job.bins[0], &load.puts);
            job.sizing.allows(width, height)
        });
    let is_kept = run.offer(if is_allowed { packing } else { Packing::default() });
    if is_kept {
        run.stand_in = None;
    }
    is_kept
}

/// A run and a heuristic. The meter stands apart, so that the run can take layouts while a search holds it.
struct Driver<'r, 'a, 'm> {
    run: &'r mut Run<'a>,
    job: &'a Job,
    packer: &'r Packer,
    rng: Rng,
    meter: Meter<'m>,
    /// How much of the meter's count the run has been charged.
    charged: u64,
}

impl<'r, 'a> Driver<'r, 'a, 'a> {
    fn new(run: &'r mut Run<'a>, packer: &'r Packer) -> Driver<'r, 'a, 'a> {
        Driver { job: run.job, packer, rng: run.rng.fork(), meter: run.meter.part(run.meter.left()), charged: 0, run }
    }
}

impl Driver<'_, '_, '_> {
    fn offer(&mut self, packing: Packing) -> bool {
        offer_allowed(self.run, packing)
    }

    /// Charges the run, reports progress, and says whether to stop improving.
    fn is_done(&mut self) -> bool {
        self.run.meter.spend(self.meter.spent() - self.charged);
        self.charged = self.meter.spent();
        self.run.is_done()
    }

    /// Runs `work` on each input in parallel, each on at most `steps`.
    fn parallel<T: Send, R: Send>(
        &mut self,
        inputs: Vec<T>,
        steps: u64,
        work: impl Fn(T, &mut Meter<'_>, &mut Rng) -> R + Sync,
    ) -> Vec<R> {
        let steps = steps.min(self.meter.left() / inputs.len().max(1) as u64);
        let inputs: Vec<(T, Rng)> = inputs.into_iter().map(|input| (input, self.rng.fork())).collect();
        self.meter.parallel(inputs, steps, |(input, mut rng), meter| work(input, meter, &mut rng))
    }

    /// Gives the whole budget to `task`, whose layouts are whole packings in the first bin.
    fn search_to_the_end(&mut self, task: &Task<'_>) {
        let Driver { run, packer, rng, meter, charged, .. } = self;
        let mut listener = |better: Option<&[Put]>, spent: u64| {
            run.meter.spend(spent - *charged);
            *charged = spent;
            if let Some(puts) = better {
                offer_allowed(run, Packing::single(puts.to_vec()));
            }
            !run.is_done()
        };
        if let Some(puts) = packer.attempt(task, Depth::Search, meter, rng, Some(&mut listener)).puts {
            self.offer(Packing::single(puts));
        }
    }
}

impl Packer {
    /// One that only fills a clear box.
    pub(super) const fn new(pack: fn(&Task<'_>, &mut Trial<'_, '_>)) -> Packer {
        Packer {
            pack,
            packs_strips: false,
            avoids_obstacles: false,
            widths: None,
            raises_box: false,
            published_steps: Meter::UNLIMITED,
        }
    }

    /// Packs one box.
    pub(super) fn fill(&self, task: &Task<'_>, depth: Depth, meter: &mut Meter<'_>, rng: &mut Rng) -> Outcome {
        self.attempt(task, depth, meter, rng, None)
    }

    fn attempt(
        &self,
        task: &Task<'_>,
        depth: Depth,
        meter: &mut Meter<'_>,
        rng: &mut Rng,
        listener: Option<&mut Listener<'_>>,
    ) -> Outcome {
        if task.wants.is_empty() {
            return Outcome { puts: Some(Vec::new()), cut_short: false };
        }
        if !self.avoids_obstacles && !task.bin.is_clear() {
            return carve::fill(self, task, depth, meter, rng);
        }
        let mut trial = Trial::new(task, depth, meter, rng.fork(), listener);
        (self.pack)(task, &mut trial);
        trial.finish()
    }
}
