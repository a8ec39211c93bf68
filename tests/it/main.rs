//! Tests that run the real binary. They share one executable, which keeps linking quick.

mod architecture;
mod atlas;
mod blocks;
mod cli;
mod formats;
mod language;
mod library;
mod links;
mod lsp;
mod papers;
mod saw;
mod solving;
mod support;
mod tutorial;
