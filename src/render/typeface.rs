//! The typeface that PDF and PNG files embed.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::font::{UNITS_PER_EM, Weight};
use crate::notation::text::printable;

pub(super) struct Typeface {
    pub(super) data: &'static [u8],
    face: Face<'static>,
}

static TYPEFACES: LazyLock<[Typeface; 2]> = LazyLock::new(|| {
    let load = |data| Typeface { data, face: Face::parse(data, 0).expect("the embedded font is sound") };
    [dejavu::sans_condensed::regular(), dejavu::sans_condensed::bold()].map(load)
});

impl Typeface {
    pub(super) fn of(weight: Weight) -> &'static Typeface {
        &TYPEFACES[weight as usize]
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        self.face.glyph_index(printable(character)).map(|glyph| glyph.0)
    }

    /// In ems.
    pub(super) fn advance(&self, glyph: u16) -> f64 {
        f64::from(self.face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0)) / UNITS_PER_EM
    }

    /// In the font's units.
    pub(super) fn trace(&self, glyph: u16, pen: &mut dyn OutlineBuilder) {
        self.face.outline_glyph(GlyphId(glyph), pen);
    }
}

/// What a reader should know about a file that sets `characters` in this font.
pub(super) fn warnings(characters: &BTreeSet<char>) -> Vec<String> {
    const MOST_SHOWN: usize = 12;
    const ADVICE: &str = "the HTML and SVG forms show them right";
    let font = Typeface::of(Weight::Regular);
    let mut lacking = characters.iter().filter(|&&character| font.glyph(character).is_none());
    let mut shown: Vec<String> =
        lacking.by_ref().take(MOST_SHOWN).map(|&lacked| format!("{lacked} (U+{:04X})", u32::from(lacked))).collect();
    shown.extend(lacking.next().map(|_| "and more".into()));
    let mut warnings = Vec::new();
    if !shown.is_empty() {
        warnings.push(format!("the font has no glyph for {}, so they print as boxes; {ADVICE}", shown.join(", ")));
    }
    if characters.range('\u{590}'..='\u{8ff}').next().is_some() {
        warnings.push(format!("names in right-to-left scripts print backwards; {ADVICE}"));
    }
    warnings
}
