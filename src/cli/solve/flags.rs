//! The flags of `packspec solve`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, value_parser};

use crate::cli::arguments::output_help;
use crate::solve::{DEFAULT_EFFORT, Heuristic, search_names};

#[derive(Debug, Args)]
pub(in crate::cli) struct Solve {
    /// A spec or a compiled JSON file; `-` reads standard input
    pub(super) spec: PathBuf,
    /// How to pack; `packspec heuristics` describes each
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = heuristic(), ignore_case = true)]
    pub(super) heuristic: &'static Heuristic,
    /// With a paper's heuristic: run that paper's procedure once, with its own stop rule
    #[arg(long)]
    pub(super) as_published: bool,
    /// Return the best found by then, as in `5s`, `500ms` or `2m`
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub(super) time_limit: Option<Duration>,
    /// Without a time limit, spend this fixed amount of work, which repeats exactly; 0 stops at the first layout
    #[arg(long, value_name = "N", default_value_t = DEFAULT_EFFORT)]
    pub(super) effort: u32,
    /// Start the search from other random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Search on this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub(super) threads: Option<u16>,
    /// Show the work that each of `auto`'s searches got, and each improvement with its finder
    #[arg(long)]
    pub(super) stats: bool,
    /// For benchmarks: run only these of `auto`'s searches after the first layout
    #[arg(long, hide = true, value_name = "SEARCH", value_delimiter = ',', value_parser = PossibleValuesParser::new(search_names()))]
    only: Vec<String>,
    /// For benchmarks: leave these of `auto`'s searches out after the first layout
    #[arg(long, hide = true, value_name = "SEARCH", value_delimiter = ',', value_parser = PossibleValuesParser::new(search_names()))]
    without: Vec<String>,
    /// How to print the result
    #[arg(long, default_value = "human")]
    pub(super) format: SolveFormat,
    /// Write the layout into the spec's `layout` block
    #[arg(long)]
    pub(super) write: bool,
    #[arg(short, long, value_name = "FILE", help = output_help("Also save the layout"))]
    pub(super) output: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum SolveFormat {
    Human,
    Json,
}

impl Solve {
    /// The searches that `auto` is to do without.
    pub(super) fn benched(&self) -> Vec<&'static str> {
        let is_among = |names: &[String], search: &str| names.iter().any(|name| name == search);
        let is_out =
            |search: &&str| is_among(&self.without, search) || !(self.only.is_empty() || is_among(&self.only, search));
        search_names().filter(is_out).collect()
    }
}

fn heuristic() -> impl TypedValueParser<Value = &'static Heuristic> {
    let names = PossibleValuesParser::new(Heuristic::all().map(|heuristic| PossibleValue::new(heuristic.name)));
    names.try_map(|name| Heuristic::named(&name).ok_or("no such heuristic"))
}

/// A bare number is seconds.
fn duration(text: &str) -> Result<Duration, &'static str> {
    const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);
    let seconds = text.parse::<f64>().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let duration = seconds.or_else(|| humantime::parse_duration(text).ok());
    duration.map(|duration| duration.min(LONGEST)).ok_or("write a time such as `5s`, `500ms` or `2m`")
}
