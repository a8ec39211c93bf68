//! Writes one statement or property.

use std::fmt::Display;

use super::number;
use crate::api::Error;
use crate::diagnostic::code_span;
use crate::syntax::spell_name;

pub(super) struct Statement {
    text: String,
    /// About the first value that no spec can hold.
    fault: Option<String>,
}

impl Statement {
    pub(super) fn new(start: &str) -> Statement {
        Statement { text: start.to_owned(), fault: None }
    }

    pub(super) fn word(mut self, word: impl Display) -> Statement {
        self.text += &format!(" {word}");
        self
    }

    pub(super) fn name(mut self, name: &str) -> Statement {
        if name.contains(['\r', '\n']) {
            self.fault.get_or_insert(format!("the name {name:?} has a line end; put it on one line"));
        }
        self.word(spell_name(name))
    }

    fn spelled(&mut self, value: f64) -> String {
        if value.is_finite() {
            return number::spell(value);
        }
        self.fault.get_or_insert(format!("{value} is no length or amount; give a finite number"));
        value.to_string()
    }

    pub(super) fn number(mut self, value: f64) -> Statement {
        let value = self.spelled(value);
        self.word(value)
    }

    /// `None` is `auto`.
    pub(super) fn size(mut self, width: Option<f64>, height: Option<f64>) -> Statement {
        let [width, height] = [width, height].map(|side| side.map_or("auto".to_owned(), |side| self.spelled(side)));
        self.word(format_args!("{width} x {height}"))
    }

    pub(super) fn point(mut self, x: f64, y: f64) -> Statement {
        let [x, y] = [x, y].map(|value| self.spelled(value));
        self.word(format_args!("({x}, {y})"))
    }

    /// Those of `properties` that are there, in braces.
    pub(super) fn body(mut self, properties: impl IntoIterator<Item = Option<Statement>>) -> Statement {
        let mut texts = Vec::new();
        for property in properties.into_iter().flatten() {
            self.fault = self.fault.or(property.fault);
            texts.push(property.text);
        }
        if texts.is_empty() { self } else { self.word(format_args!("{{ {} }}", texts.join(", "))) }
    }

    pub(super) fn line(self) -> Result<String, Error> {
        match self.fault {
            Some(fault) => Err(Error::Value(format!("in {}: {fault}", code_span(&self.text)))),
            None => Ok(self.text + "\n"),
        }
    }
}
