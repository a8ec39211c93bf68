//! The command line.

mod arguments;
mod atlas;
mod check;
mod console;
mod encoding;
mod files;
mod fmt;
mod images;
mod import;
mod input;
mod output;
mod reference;
mod render;
pub(crate) mod rendering;
mod solve;
mod summary;
mod translate;
mod walk;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Command};

/// How a command ended. Of two, the greater counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    /// The spec has an error, a requirement is unmet, or required pieces are left out.
    Faulty = 1,
    /// A wrong call, or a file that cannot be read or written.
    Refused = 2,
}

/// What ends a command early.
#[derive(Debug)]
struct Failure {
    status: Status,
    /// Says what is wrong and what to do.
    message: String,
}

type Outcome = Result<Status, Failure>;

impl Failure {
    fn refused(message: impl Into<String>) -> Failure {
        Failure { status: Status::Refused, message: message.into() }
    }

    fn faulty(message: impl Into<String>) -> Failure {
        Failure { status: Status::Faulty, message: message.into() }
    }

    fn report(&self) -> Status {
        console::say(&format!("error: {}", self.message));
        self.status
    }
}

/// Runs the `packspec` command with the process's arguments.
pub fn run() -> ExitCode {
    ExitCode::from(run_with(std::env::args_os().collect()))
}

/// Runs the command as the whole of a process, which it may end, and gives its exit status. The first of `arguments`
/// is the program's name.
pub fn run_with(arguments: Vec<OsString>) -> u8 {
    let outcome = match Arguments::parse_from(arguments).command {
        Command::Check(arguments) => check::run(&arguments),
        Command::Compile(arguments) => translate::compile(&arguments),
        Command::Solve(arguments) => solve::run(&arguments),
        Command::Render(arguments) => render::run(&arguments),
        Command::Atlas(arguments) => atlas::run(&arguments),
        Command::Fmt(arguments) => fmt::run(&arguments),
        Command::Import(arguments) => import::run(*arguments),
        Command::Heuristics => reference::heuristics(),
        Command::Explain { code } => reference::explain(code.as_deref()),
        Command::Completions { shell } => reference::completions(shell),
        Command::Licenses => reference::licenses(),
        Command::Lsp { stdio: _ } => return u8::from(crate::lsp::run() != ExitCode::SUCCESS),
    };
    outcome.unwrap_or_else(|failure| failure.report()) as u8
}
