//! The widths by which all labels are measured. They are the embedded typeface's, kept as tables so that a build
//! without it draws the same.

use std::sync::LazyLock;

use unicode_width::UnicodeWidthChar;

use crate::notation::text::printable;

pub(super) const UNITS_PER_EM: f64 = 2048.0;

/// Of the box that stands for a character that the typeface lacks.
const MISSING_WIDTH: u16 = 1106;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weight {
    Regular,
    Bold,
}

pub(super) struct Font {
    /// In the order of the characters.
    widths: Vec<(u32, u16)>,
    /// Most names are ASCII, and a large drawing measures many.
    ascii_widths: Vec<f64>,
}

static FONTS: LazyLock<[Font; 2]> =
    LazyLock::new(|| [include_str!("regular.txt"), include_str!("bold.txt")].map(Font::load));

impl Font {
    pub(super) fn of(weight: Weight) -> &'static Font {
        &FONTS[weight as usize]
    }

    /// A line of `table` is a character's number, then the widths of it and of those that follow it.
    fn load(table: &str) -> Font {
        let mut font = Font { widths: Vec::new(), ascii_widths: Vec::new() };
        for line in table.lines() {
            let mut numbers = line.split(' ').map(|number| number.parse::<u32>().expect("the table is sound"));
            let first = numbers.next().expect("the table is sound");
            font.widths.extend((first..).zip(numbers.map(|width| width as u16)));
        }
        font.ascii_widths = ('\0'..='\x7f').map(|character| font.character_width(character)).collect();
        font
    }

    /// In ems.
    pub(super) fn width(&self, text: &str) -> f64 {
        text.chars().map(|character| self.character_width(character)).sum()
    }

    /// `text`, cut short with an ellipsis if it is wider than `ems`.
    pub(super) fn shortened(&self, text: &str, ems: f64) -> String {
        if self.width(text) <= ems + 1e-6 {
            return text.into();
        }
        let mut left = ems - self.width("…");
        let fits = |&character: &char| {
            left -= self.character_width(character);
            left >= 0.0
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// `text` in at most `most` lines of `ems`, broken at spaces. What does not fit ends in an ellipsis.
    pub(super) fn wrapped(&self, text: &str, ems: f64, most: usize) -> Vec<String> {
        let (mut lines, mut rest) = (Vec::new(), text);
        while lines.len() + 1 < most && self.width(rest) > ems + 1e-6 {
            let ends = rest.match_indices(' ').map(|(end, _)| end).take_while(|&end| self.width(&rest[..end]) <= ems);
            // A list breaks between its items, so that no size is torn apart.
            let Some(end) = ends.max_by_key(|&end| (rest[..end].ends_with([',', ';']), end)) else { break };
            lines.push(rest[..end].to_owned());
            rest = &rest[end + 1..];
        }
        lines.push(self.shortened(rest, ems));
        lines
    }

    fn character_width(&self, character: char) -> f64 {
        let measure = || match self.widths.binary_search_by_key(&printable(character).into(), |&(number, _)| number) {
            Ok(index) => f64::from(self.widths[index].1) / UNITS_PER_EM,
            // A browser finds another font for what this one lacks, and wide scripts fill an em there.
            Err(_) if character.width() == Some(2) => 1.0,
            Err(_) => f64::from(MISSING_WIDTH) / UNITS_PER_EM,
        };
        self.ascii_widths.get(character as usize).copied().unwrap_or_else(measure)
    }
}

#[cfg(all(test, any(feature = "pdf", feature = "png")))]
mod tests;
