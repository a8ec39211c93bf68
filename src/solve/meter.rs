//! Work is counted in steps, so that a run repeats exactly. The clock is only a second way to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::slices::parallel_map;

/// Steps between two looks at the clock.
const CHECK_INTERVAL: u64 = 200_000;

/// The time limit and the cancellation flag, shared by every task of a run.
pub(super) struct Clock<'a> {
    started: Instant,
    limit: Option<Duration>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Clock<'a> {
    pub(super) fn new(limit: Option<Duration>, cancel: Option<&'a AtomicBool>) -> Clock<'a> {
        Clock { started: Instant::now(), limit, cancel }
    }

    fn has_run_out(&self) -> bool {
        self.cancel.is_some_and(|flag| flag.load(Ordering::Relaxed))
            || self.limit.is_some_and(|limit| self.started.elapsed() >= limit)
    }
}

/// One task's allowance of work. Charge a step for about a nanosecond on one core.
pub(super) struct Meter<'a> {
    clock: &'a Clock<'a>,
    limit: u64,
    spent: u64,
    /// What the meters that it is part of had spent before it.
    earlier: u64,
    next_check: u64,
    interrupted: bool,
}

impl<'a> Meter<'a> {
    pub(super) const UNLIMITED: u64 = u64::MAX / 4;

    pub(super) fn new(clock: &'a Clock<'a>, limit: u64) -> Meter<'a> {
        Meter { clock, limit, spent: 0, earlier: 0, next_check: 0, interrupted: false }
    }

    /// Charges `steps`, and says whether the task may go on.
    #[inline]
    pub(super) fn spend(&mut self, steps: u64) -> bool {
        self.spent += steps;
        if self.spent >= self.next_check {
            self.next_check = self.spent + CHECK_INTERVAL;
            self.interrupted = self.clock.has_run_out();
        }
        self.spent < self.limit && !self.interrupted
    }

    pub(super) fn is_out(&self) -> bool {
        self.spent >= self.limit || self.clock.has_run_out()
    }

    pub(super) fn is_timed(&self) -> bool {
        self.clock.limit.is_some()
    }

    /// Whether the clock had run out at the last look, as opposed to the steps.
    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupted
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    pub(super) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    /// The share of the time limit, or else of the steps, that is used up: 0 to 1.
    pub(super) fn share_spent(&self) -> f64 {
        let by_time = self.clock.limit.map_or(0.0, |limit| self.clock.started.elapsed().div_duration_f64(limit));
        by_time.max(self.spent as f64 / self.limit as f64).min(1.0)
    }

    /// A meter of its own on the same clock. The caller charges this one for what it spends.
    pub(super) fn part(&self, steps: u64) -> Meter<'a> {
        Meter { earlier: self.earlier + self.spent, ..Meter::new(self.clock, steps) }
    }

    /// How many tasks to keep busy. A run that has to repeat cannot ask the machine.
    pub(super) fn lanes(&self) -> usize {
        if self.clock.limit.is_some() { rayon::current_num_threads().clamp(2, 64) } else { 2 }
    }

    /// About how many more steps there is room for, on all threads together.
    pub(super) fn outlook(&self) -> u64 {
        let Some(limit) = self.clock.limit else { return self.left() };
        let elapsed = self.clock.started.elapsed();
        // A new run is taken to make a step a nanosecond on one core, until it has shown its pace.
        let pace = ((self.earlier + self.spent) as f64 + 2e7) / (elapsed.as_nanos() as f64 + 2e7);
        ((limit.saturating_sub(elapsed).as_nanos() as f64 * pace) as u64).min(self.left())
    }

    /// Runs `task` on at most `steps` of this allowance.
    pub(super) fn within<R>(&mut self, steps: u64, task: impl FnOnce(&mut Meter<'a>) -> R) -> R {
        let mut part = self.part(steps.min(self.left()));
        let result = task(&mut part);
        self.spend(part.spent);
        result
    }

    /// Runs `task` on each input in parallel, with `steps` for each, and keeps the inputs' order.
    ///
    /// No task sees another's progress, so the results are the same on any number of threads.
    pub(super) fn parallel<T: Send, R: Send>(
        &mut self,
        inputs: Vec<T>,
        steps: u64,
        task: impl Fn(T, &mut Meter<'a>) -> R + Sync,
    ) -> Vec<R> {
        let metered = |input: T| {
            let mut meter = self.part(steps);
            (task(input, &mut meter), meter.spent)
        };
        let results: Vec<(R, u64)> = parallel_map(inputs, metered);
        self.spend(results.iter().map(|(_, spent)| spent).sum());
        results.into_iter().map(|(result, _)| result).collect()
    }
}
