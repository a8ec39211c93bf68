//! Shares a run's budget among its searches, in rounds that grow.
//!
//! In a round the searches work side by side, each on a branch of the run, and the branches are merged in the
//! order of the list. No search sees another's progress within a round, so any number of threads gives one result.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::parameters::SCHEDULE;
use super::signs;
use crate::slices::StableSort;
use crate::solve::bounds::Proof;
use crate::solve::job::{Goal, Job};
use crate::solve::meter::Meter;
use crate::solve::objective::Aim;
use crate::solve::packing::Packing;
use crate::solve::run::Run;
use crate::solve::search::{Roster, Search, Turn};

/// Rounds that end early would otherwise grow without end.
const MAX_ROUND: u64 = 1 << 38;

pub(super) struct Scheduler<'j> {
    accounts: Vec<Account<'j>>,
}

struct Account<'j> {
    name: &'static str,
    search: Box<dyn Search + 'j>,
    /// A search that is left out still gives its first packing, since a run needs one.
    is_benched: bool,
    /// Multiplies the search's own promise. It follows what the search has found lately.
    standing: f64,
    /// The steps that it is owed. An overrun is a debt.
    credit: f64,
}

/// The best packing by the first criterion that `meter` allows, for a job made from a larger one.
///
/// It looks no further than `enough`, a cost, and starts from `start` if there is one.
pub(super) fn solve_part(
    job: &Job,
    start: Option<Packing>,
    enough: i128,
    seed: u64,
    roster: Roster,
    meter: &mut Meter<'_>,
) -> Packing {
    Run::aside(job, seed, meter, |run| {
        run.prove(Proof { cost: enough, ..Proof::default() });
        start.map(|start| run.offer(start));
        if !job.items.is_empty() {
            Scheduler::start(run, roster).pursue_goal(run, 0.0);
        }
    })
}

impl<'j> Scheduler<'j> {
    /// Also has the searches offer their first packings.
    pub(super) fn start(run: &mut Run<'j>, roster: Roster) -> Scheduler<'j> {
        let mut scheduler = Scheduler::new(run.job, roster);
        scheduler.first(run);
        scheduler
    }

    pub(super) fn new(job: &'j Job, roster: Roster) -> Scheduler<'j> {
        let accounts = roster.entries().iter().enumerate().filter_map(|(index, entry)| {
            let search = (entry.start)(job, roster)?;
            Some(Account { name: entry.name, search, is_benched: !roster.has(index), standing: 1.0, credit: 0.0 })
        });
        Scheduler { accounts: accounts.collect() }
    }

    pub(super) fn first(&mut self, run: &mut Run<'_>) {
        for account in &mut self.accounts {
            let mut branch = run.branch(u64::MAX);
            account.search.first(&mut branch);
            run.merge(branch, account.name);
        }
        if run.best().is_none() {
            run.offer(Packing::default());
        }
    }

    /// Works on the first criterion, and then on the later ones. It leaves the plan its share.
    pub(super) fn run(&mut self, run: &mut Run<'_>) {
        let has_plan = run.job.goal == Goal::Stock && self.has_work(run, Aim::Plan);
        let share = if has_plan { SCHEDULE.plan_share[usize::from(run.meter.is_timed())] } else { 0.0 };
        self.pursue_goal(run, share);
        let share = if self.has_work(run, Aim::Plan) { signs::share_for_tightness(run) } else { 1.0 };
        self.turn_to(run, Aim::Finish);
        self.finish(run, ((1.0 - share) * run.meter.outlook() as f64) as u64);
    }

    /// Works on the cutting plan until the searches for it give up.
    pub(super) fn plan(&mut self, run: &mut Run<'_>) {
        self.turn_to(run, Aim::Plan);
        while !run.is_out() && self.round(run, SCHEDULE.plan_round, run.meter.outlook()).is_some() {}
    }

    fn turn_to(&mut self, run: &mut Run<'_>, aim: Aim) {
        run.aim = aim;
        self.accounts.iter_mut().for_each(|account| (account.standing, account.credit) = (1.0, 0.0));
    }

    /// Leaves the end of the budget, and at least `share` of it, to the searches that have a use for it then.
    fn pursue_goal(&mut self, run: &mut Run<'_>, share: f64) {
        // A handful of pieces has few layouts, and the searches have soon seen all that they can.
        let patience = 3u64.saturating_pow(run.job.copies().min(64) as u32).saturating_mul(SCHEDULE.patience);
        let patience = patience.max(SCHEDULE.least_patience);
        let (mut round, mut last_find) = (SCHEDULE.first_round, run.meter.spent());
        while !run.is_out() && !run.is_decided() {
            let outlook = run.meter.outlook();
            let kept_back = (share.max(SCHEDULE.finish_share) * (run.meter.spent() + outlook) as f64) as u64;
            let has_later_work = run.is_watched() && (self.has_work(run, Aim::Finish) || self.has_work(run, Aim::Plan));
            let kept_back = if has_later_work { kept_back } else { 0 };
            let is_stale = run.may_stop_early && run.meter.spent() - last_find > patience;
            if is_stale || (kept_back > 0 && outlook <= kept_back + kept_back / 8) {
                return;
            }
            match self.round(run, round, outlook - kept_back) {
                None => return,
                Some(true) => last_find = run.meter.spent(),
                Some(false) => {}
            }
            round = grown(round);
        }
    }

    /// Goes on until the later criteria have stood still for as long as it took to get them there.
    fn finish(&mut self, run: &mut Run<'_>, reserve: u64) {
        let patience = (SCHEDULE.finish_patience * run.job.copies()).min(SCHEDULE.most_finish_patience);
        let (start, mut last_find) = (run.meter.spent(), run.meter.spent());
        let mut round = (patience.min(run.meter.outlook()) / 30).max(SCHEDULE.first_round);
        while !run.is_out() {
            let left = patience.max(last_find - start).saturating_sub(run.meter.spent() - last_find);
            let horizon = run.meter.outlook().saturating_sub(reserve);
            let horizon = if run.may_stop_early { horizon.min(left) } else { horizon };
            match (horizon > 0).then(|| self.round(run, round, horizon)).flatten() {
                None => return,
                Some(true) => last_find = run.meter.spent(),
                Some(false) => {}
            }
            round = grown(round).min(patience / 3).max(SCHEDULE.first_round);
        }
    }

    fn has_work(&self, run: &mut Run<'_>, aim: Aim) -> bool {
        let present = std::mem::replace(&mut run.aim, aim);
        let has_work = self.accounts.iter().any(|account| account.weight(run) > 0.0);
        run.aim = present;
        has_work
    }

    /// Spends about `steps`, of `horizon` that are left. Says whether it found better; `None` if no search has work.
    pub(super) fn round(&mut self, run: &mut Run<'_>, steps: u64, horizon: u64) -> Option<bool> {
        // A last round that is a little long is better than a short one after it.
        let steps = if horizon < 2 * steps { horizon.max(SCHEDULE.first_round) } else { steps };
        let due = self.pay(run, steps, horizon)?;
        let rounds_left = horizon as f64 / steps as f64;
        let mut turns: Vec<(usize, &mut Account<'j>, Turn, Run<'_>)> = Vec::new();
        for (index, account) in self.accounts.iter_mut().enumerate().filter(|(index, _)| due.contains(index)) {
            let steps = (account.credit as u64).min(horizon).max(account.search.least_steps());
            turns.push((
                index,
                account,
                Turn { steps, horizon: (steps as f64 * rounds_left) as u64 },
                run.branch(steps.saturating_mul(3)),
            ));
        }
        // The longest start first, so that the threads end together.
        turns.order_by_key(|(_, _, turn, _)| Reverse(turn.steps));
        turns.par_iter_mut().with_max_len(1).for_each(|(_, account, turn, branch)| account.search.step(branch, *turn));

        // The worst is merged first, so that the ledger has each improvement.
        turns.order_by_key(|(index, _, _, branch)| (Reverse(branch.best_score()), *index));
        let improved: Vec<bool> = turns.iter().map(|(.., branch)| branch.is_ahead_of(run)).collect();
        let before = run.best_score().map(|score| score.under(run.aim));
        let mut leader = None;
        let mut accounts = Vec::new();
        for (place, (_, account, _, branch)) in turns.into_iter().enumerate() {
            account.credit = (account.credit - branch.meter.spent() as f64).min(0.0);
            leader = if run.merge(branch, account.name) { Some(place) } else { leader };
            accounts.push(account);
        }
        let leader = leader.filter(|_| run.aim != Aim::Goal || run.best_score().map(|it| it.under(run.aim)) != before);
        for (place, account) in accounts.into_iter().enumerate() {
            let factor = match leader {
                Some(leader) if leader == place => SCHEDULE.reward,
                Some(_) if !improved[place] => 1.0 / SCHEDULE.reward,
                _ => 1.0,
            };
            let standing = libm::pow(account.standing, SCHEDULE.memory) * factor;
            account.standing = standing.clamp(1.0 / SCHEDULE.most_standing, SCHEDULE.most_standing);
        }
        run.meter.spend(SCHEDULE.round_steps);
        Some(leader.is_some())
    }

    /// Credits each search with its share of `steps`, and gives those that have saved enough for a turn.
    fn pay(&mut self, run: &Run<'_>, steps: u64, horizon: u64) -> Option<Vec<usize>> {
        let affordable = |account: &Account<'_>| account.search.least_steps() <= horizon.max(SCHEDULE.first_round);
        let weights: Vec<f64> =
            self.accounts.iter().map(|it| if affordable(it) { it.weight(run) } else { 0.0 }).collect();
        let total: f64 = weights.iter().sum();
        let active: Vec<usize> = (0..weights.len()).filter(|&index| weights[index] > 0.0).collect();
        let lack = |account: &Account<'_>| account.search.least_steps().max(1) as f64 - account.credit;
        // If nobody could afford a turn, the round is as long as it takes for one to.
        let soonest =
            active.iter().map(|&index| lack(&self.accounts[index]) * total / weights[index]).reduce(f64::min)?;
        let steps = (steps as f64).max(1.001 * soonest);
        for &index in &active {
            self.accounts[index].credit += steps * weights[index] / total;
        }
        Some(active.into_iter().filter(|&index| lack(&self.accounts[index]) <= 0.0).collect())
    }
}

impl Account<'_> {
    fn weight(&self, run: &Run<'_>) -> f64 {
        if self.is_benched || !self.search.serves(run.aim) { 0.0 } else { self.search.promise(run) * self.standing }
    }
}

fn grown(round: u64) -> u64 {
    ((round as f64 * SCHEDULE.round_growth) as u64).min(MAX_ROUND)
}
