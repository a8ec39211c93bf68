//! The public Rust library.

mod building;
mod layouts;
mod searching;
mod version_1;

use packspec::{Layout, Options, Spec};

fn effort(effort: u32) -> Options {
    let mut options = Options::default();
    options.effort = effort;
    options
}

fn first_layout(text: &str) -> Layout<'static> {
    Spec::parse(text).solve(&effort(0)).unwrap().into_owned()
}
