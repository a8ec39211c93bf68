//! Embeds the glyphs that a document uses, so that it prints alike everywhere and its text can be searched.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Finish, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::document::compressed;
use crate::notation::text::printable;
use crate::render::font::Weight;
use crate::render::typeface::Typeface;

const IDENTITY: SystemInfo<'static> = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) struct Subset {
    weight: Weight,
    glyphs: GlyphRemapper,
    /// Each character's glyph in the subset, which is 0 if the font lacks it.
    used: BTreeMap<char, u16>,
}

impl Subset {
    pub(super) fn new(weight: Weight) -> Subset {
        Subset { weight, glyphs: GlyphRemapper::new(), used: BTreeMap::new() }
    }

    pub(super) fn resource(&self) -> Name<'static> {
        Name(if self.weight == Weight::Bold { b"B" } else { b"R" })
    }

    pub(super) fn characters(&self) -> impl Iterator<Item = char> {
        self.used.keys().copied()
    }

    pub(super) fn encode(&mut self, text: &str) -> Vec<u8> {
        let font = Typeface::of(self.weight);
        let mut code = |character: char| {
            *self.used.entry(character).or_insert_with(|| self.glyphs.remap(font.glyph(character).unwrap_or(0)))
        };
        text.chars().flat_map(|character| code(printable(character)).to_be_bytes()).collect()
    }

    /// Returns the font's id.
    pub(super) fn embed(&self, pdf: &mut Pdf, next: &mut Ref) -> Ref {
        let font = Typeface::of(self.weight);
        let [id, descendant, descriptor, file, to_unicode] = [(); 5].map(|()| next.bump());
        let name = Name(match self.weight {
            Weight::Regular => b"PACKSR+DejaVuSansCondensed",
            Weight::Bold => b"PACKSB+DejaVuSansCondensed-Bold",
        });
        pdf.type0_font(id)
            .base_font(name)
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(descendant)
            .to_unicode(to_unicode);

        let mut glyphs = pdf.cid_font(descendant);
        glyphs.subtype(CidFontType::Type2).base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
        glyphs.cid_to_gid_map_predefined(Name(b"Identity"));
        glyphs.widths().consecutive(0, self.glyphs.remapped_gids().map(|glyph| (font.advance(glyph) * 1000.0) as f32));
        glyphs.finish();

        // In thousandths of an em. Viewers use these only to select text.
        let mut metrics = pdf.font_descriptor(descriptor);
        metrics.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(-970.0, -470.0, 1780.0, 1240.0)).italic_angle(0.0);
        metrics.ascent(760.0).descent(-240.0).cap_height(729.0).stem_v(80.0).font_file2(file);
        metrics.finish();

        let data = subsetter::subset(font.data, 0, &self.glyphs).expect("the embedded font is sound");
        pdf.stream(file, &compressed(&data)).filter(Filter::FlateDecode).pair(Name(b"Length1"), data.len() as i32);
        let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
        for (&character, &glyph) in self.used.iter().filter(|&(_, &glyph)| glyph != 0) {
            characters.pair(glyph, character);
        }
        pdf.cmap(to_unicode, &characters.finish());
        id
    }
}
