//! What an import left out or assumed.

use std::fmt::Display;

use crate::notation::text::printable;

/// Nobody reads on past them.
const MOST_NOTES: usize = 100;

#[derive(Default)]
pub(super) struct Notes {
    told: Vec<String>,
    untold: usize,
}

impl Notes {
    pub(super) fn add(&mut self, place: &str, note: impl Display) {
        self.add_general(format!("{place}: {note}"));
    }

    pub(super) fn add_general(&mut self, note: impl Display) {
        let note: String = note.to_string().chars().map(printable).collect();
        if self.told.contains(&note) {
            return;
        }
        if self.told.len() < MOST_NOTES { self.told.push(note) } else { self.untold += 1 }
    }

    /// Takes back the note that the row at `place` was left out, once it has proved to be of use.
    pub(super) fn withdraw(&mut self, place: &str) {
        let start: String = format!("{place}: left out ").chars().map(printable).collect();
        self.told.retain(|note| !note.starts_with(&start));
    }

    pub(super) fn finish(mut self) -> Vec<String> {
        self.told.extend((self.untold > 0).then(|| format!("there are {} more notes like these", self.untold)));
        self.told
    }
}
