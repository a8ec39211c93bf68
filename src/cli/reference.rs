//! The commands that describe packspec itself.

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::{Failure, Outcome, Status, console};
use crate::diagnostic::{Code, code_span, likely};
use crate::solve::{Constraint, Heuristic};

pub(super) fn heuristics() -> Outcome {
    let width = Heuristic::all().map(|heuristic| heuristic.name.len()).max().unwrap_or(0);
    let published = || Heuristic::all().filter(|heuristic| !heuristic.is_auto());
    let is_for_auto = |constraint: &Constraint| published().all(|heuristic| heuristic.declines.contains(constraint));
    let mut text = String::new();
    for heuristic in Heuristic::all() {
        text += &format!("{:width$}  {}\n", heuristic.name, heuristic.summary);
        if let Some(source) = heuristic.source {
            text += &format!("{:width$}  From {source}\n", "");
        }
        let declined: Vec<&str> =
            heuristic.declines.iter().filter(|it| !is_for_auto(it)).map(|it| it.phrase()).collect();
        if !declined.is_empty() {
            text += &format!("{:width$}  Not with {}\n", "", declined.join(" or "));
        }
    }
    text += "\nOnly `auto` honours:\n";
    for constraint in published().take(1).flat_map(|heuristic| heuristic.declines).filter(|it| is_for_auto(it)) {
        text += &format!("  {}\n", constraint.phrase());
    }
    console::print(text).map(|()| Status::Fine)
}

pub(super) fn explain(name: Option<&str>) -> Outcome {
    let Some(name) = name else {
        let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or(0);
        let list: String = Code::ALL.iter().map(|code| format!("{:width$}  {}\n", code.name(), code.title())).collect();
        return console::print(list).map(|()| Status::Fine);
    };
    // A code may be pasted with its brackets, as in `error[overlap]`.
    let name = name.split_once('[').map_or(name, |(_, rest)| rest.trim_end_matches([']', ':']));
    let code = Code::named(name).ok_or_else(|| {
        let advice = match likely(name, Code::ALL.iter().map(|code| code.name())) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "`packspec explain` lists them all".to_owned(),
        };
        Failure::refused(format!("no diagnostic is called {}; {advice}", code_span(name)))
    })?;
    let mut text = format!("{}[{}]: {}\n\n", code.severity().name(), code.name(), code.title());
    let mut is_example = false;
    for line in code.explanation().lines() {
        match line.starts_with("```") {
            true => is_example = !is_example,
            false => text.extend([if is_example && !line.is_empty() { "    " } else { "" }, line, "\n"]),
        }
    }
    console::print(text).map(|()| Status::Fine)
}

pub(super) fn completions(shell: Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "packspec", &mut script);
    console::print(script).map(|()| Status::Fine)
}

pub(super) fn licenses() -> Outcome {
    let text = concat!(include_str!("../../LICENSE"), "\n", include_str!("../../THIRD-PARTY-NOTICES.txt"));
    console::print(text).map(|()| Status::Fine)
}
