//! Every command and flag.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use super::atlas::Atlas;
use super::import::Import;
use super::render::Render;
use super::solve::Solve;
use crate::render::Format;

const EXIT_STATUSES: &str = "Exit status: 0 fine; 1 the spec has an error, a requirement is unmet or required pieces \
                             are left out; 2 a wrong call or an unreadable file.";

/// clap prints a plain `{n}` as a line end. A code that resets the colour hides it from that, and shows as nothing.
pub(super) const NUMBER_MARK_IN_HELP: &str = "{\x1b[0mn}";

pub(super) fn output_help(start: &str) -> String {
    let extensions: Vec<&str> = Format::ALL.iter().map(|format| format.extension()).collect();
    format!(
        "{start}, in the format that the extension names: {}; may be repeated. `{NUMBER_MARK_IN_HELP}` in a drawing's \
         name gives a file for each distinct sheet",
        extensions.join(", ")
    )
}

/// 2D packing as code: check, pack and draw `.pack` files.
#[derive(Debug, Parser)]
#[command(name = "packspec", version, after_help = EXIT_STATUSES, max_term_width = 110)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Validate specs and their written layouts
    Check(Check),
    /// Pack a spec, or a compiled JSON file
    Solve(Solve),
    /// Draw the layout that is written in a spec
    Render(Render),
    /// Draw the pieces' images into a texture, with the frames that a game engine loads
    Atlas(Atlas),
    /// Format specs in place
    Fmt(Fmt),
    /// Make a spec from a parts list, images or another tool's file
    Import(Box<Import>),
    /// Print the solver input, on its integer grid
    Compile(Compile),
    /// List the heuristics that `solve` can use
    Heuristics,
    /// Explain a diagnostic, or list them all
    Explain {
        /// A diagnostic's code, such as `missing-kerf`
        code: Option<String>,
    },
    /// Print a completion script for a shell
    Completions { shell: Shell },
    /// Print the licence, and the notices of the libraries and the font inside
    Licenses,
    /// Run the language server
    Lsp {
        /// Talk over standard input and output, which it always does
        #[arg(long)]
        stdio: bool,
    },
}

#[derive(Debug, Args)]
pub(super) struct Check {
    /// Specs, or folders to search for `.pack` files; `-` reads standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub(super) paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, default_value = "human")]
    pub(super) format: CheckFormat,
    /// Fail on warnings too
    #[arg(long)]
    pub(super) deny_warnings: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum CheckFormat {
    Human,
    Short,
    Json,
    Github,
    Sarif,
}

#[derive(Debug, Args)]
pub(super) struct Fmt {
    /// Specs, or folders to search for `.pack` files; `-` formats standard input to standard output
    #[arg(value_name = "PATH", default_value = ".")]
    pub(super) paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and fail if there are any
    #[arg(long)]
    pub(super) check: bool,
}

#[derive(Debug, Args)]
pub(super) struct Compile {
    /// A spec; `-` reads standard input
    pub(super) spec: PathBuf,
    /// Whose input to write
    #[arg(long, default_value = "json")]
    pub(super) target: Target,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Target {
    Json,
    Packingsolver,
    OrDatasets,
}
