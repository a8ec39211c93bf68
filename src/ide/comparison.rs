//! Every heuristic that applies, on one spec, in one table.

use std::cmp::Reverse;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::figures::{Figure, layout_figures, percent, saw_figures};
use super::outcome::sentence;
use super::search::{Found, heuristics, pack};
use crate::compile::Analysis;
use crate::model::{Exact, Layout, Maximize, Metrics, Problem};
use crate::plan::Merit;
use crate::slices::StableSort;
use crate::solve::{DEFAULT_EFFORT, Heuristic, Observer, Options};

/// For each heuristic, so that all together take about as long as a few searches.
const EFFORT: u32 = DEFAULT_EFFORT / 5;

pub(crate) struct Comparison {
    /// The best first.
    pub(crate) rows: Vec<Trial>,
    /// What each heuristic was given, as a sentence.
    pub(crate) terms: String,
}

/// One heuristic's result.
pub(crate) struct Trial {
    /// Whose layout it is, which a stand-in's says.
    pub(crate) name: String,
    pub(crate) utilization: String,
    pub(crate) result: String,
    pub(crate) seconds: String,
    /// Sentences on what was done other than asked. They may hold users' names.
    pub(crate) remarks: Vec<String>,
    pub(crate) layout: Option<Arc<Layout>>,
    rank: Option<Rank>,
}

/// Lower is better.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_partial: bool,
    gain: Reverse<Exact>,
    cost: Exact,
    containers: u64,
    /// For each material.
    merits: Vec<Merit>,
}

/// A time limit is shared among the heuristics.
pub(crate) fn compare(analysis: &Analysis, options: &Options, observer: Observer<'_>) -> Comparison {
    let heuristics = heuristics(analysis);
    let time_limit = options.time_limit.map(|limit| limit / heuristics.len() as u32);
    let options = Options { effort: EFFORT, time_limit, ..options.clone() };
    let mut rows = Vec::new();
    for (index, &heuristic) in heuristics.iter().enumerate() {
        let progress =
            |done: f64| observer.progress.map_or((), |tell| tell((index as f64 + done) / heuristics.len() as f64));
        let started = Instant::now();
        let quiet = Observer { progress: Some(&progress), improved: None, ..observer };
        let found = pack(analysis, Some(heuristic), &options, quiet);
        if observer.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed)) {
            break;
        }
        let time = started.elapsed();
        rows.push(match found {
            Ok(found) => Trial::of(&analysis.problem, heuristic, found, time),
            Err(reason) => Trial::failed(heuristic, reason.to_string(), time),
        });
    }
    rows.order_by_cached_key(|row| (row.rank.is_none(), row.rank.clone()));
    let budget = time_limit.map_or("a fifth of the work of Pack".to_owned(), |limit| format!("up to {limit:.1?}"));
    Comparison { rows, terms: format!("The best is first. Each had {budget} and seed {}.", options.seed) }
}

impl Trial {
    fn of(problem: &Problem, asked: &Heuristic, Found { solution, departures }: Found, time: Duration) -> Trial {
        let metrics = Metrics::of(problem, &solution.layout);
        let figures = layout_figures(problem, &solution.layout, &metrics, "container").split_off(1);
        let cuts = saw_figures(problem, &solution.layout).into_iter().take(1);
        let mut result: Vec<String> = figures.into_iter().chain(cuts).map(|it: Figure| it.to_string()).collect();
        result.extend(solution.optimal.then(|| "optimal".to_owned()));
        let finder = solution.finder();
        let gain = if problem.maximize == Some(Maximize::Value) { metrics.value } else { metrics.placed_area };
        let (cost, containers) = (metrics.cost, metrics.containers);
        let materials = std::iter::once(None).chain((0..problem.materials.len()).map(Some));
        let is_decisive = |_: &_| problem.guillotine.is_some() || problem.prefer.is_some();
        let merits = materials.filter(is_decisive).map(|it| Merit::of(problem, it, &solution.layout)).collect();
        Trial {
            name: if finder == asked.name {
                finder.to_owned()
            } else {
                format!("{finder}, standing in for {}", asked.name)
            },
            utilization: percent(&metrics.utilization),
            remarks: departures.iter().map(|clause| sentence(clause)).collect(),
            rank: Some(Rank { is_partial: !solution.complete, gain: Reverse(gain), cost, containers, merits }),
            layout: Some(Arc::new(solution.layout)),
            ..Trial::failed(asked, result.join(", "), time)
        }
    }

    fn failed(asked: &Heuristic, result: String, time: Duration) -> Trial {
        Trial {
            name: asked.name.to_owned(),
            utilization: String::new(),
            result,
            seconds: format!("{:.3}", time.as_secs_f64()),
            remarks: Vec::new(),
            layout: None,
            rank: None,
        }
    }
}

impl Comparison {
    /// A page, aligned to read as plain text too.
    pub(crate) fn markdown(&self) -> String {
        let cells = |row: &Trial| [&row.name, &row.utilization, &row.result, &row.seconds].map(String::clone);
        let mut rows = vec![["Heuristic", "Utilization", "Result", "Seconds"].map(str::to_owned)];
        rows.extend(self.rows.iter().map(cells));
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let [a, b, c, d] = [0, 1, 2, 3].map(width);
        rows.insert(1, ["-".repeat(a), "-".repeat(b - 1) + ":", "-".repeat(c), "-".repeat(d - 1) + ":"]);
        let mut page = format!("# Heuristics compared\n\n{}\n\n", self.terms);
        for [name, used, result, time] in &rows {
            page += &format!("| {name:a$} | {used:>b$} | {result:c$} | {time:>d$} |\n");
        }
        // Indented, they are a block of code, in which users' names stay text.
        page.extend(self.rows.iter().flat_map(|row| &row.remarks).map(|remark| format!("\n    {remark}\n")));
        page
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compile::analyze;

    #[test]
    fn a_row_names_its_stand_in_and_the_reason() {
        let sprites = (0..3000).map(|sprite| format!("rect s{sprite} {} x {}\n", 8 + sprite % 61, 8 + sprite % 53));
        let analysis = analyze(format!("container atlas auto x auto\n{}", sprites.collect::<String>()));
        let caving = Heuristic::named("caving").unwrap();
        let options = Options { time_limit: Some(Duration::from_nanos(1)), ..Options::default() };
        let found = pack(&analysis, Some(caving), &options, Observer::default()).unwrap();
        let rows = vec![Trial::of(&analysis.problem, caving, found, Duration::ZERO)];
        let page = Comparison { rows, terms: String::new() }.markdown();
        assert!(page.contains("| bfdh, standing in for caving |"), "{page}");
        assert!(page.contains("`bfdh` stood in for `caving`: its budget ended"), "{page}");
    }
}
