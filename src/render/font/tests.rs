use std::path::Path;

use super::{Font, UNITS_PER_EM, Weight};
use crate::notation::text::printable;
use crate::render::typeface::Typeface;

/// After a change of typeface, run this with `UPDATE_WIDTHS=1`.
#[test]
fn the_tables_have_the_widths_of_the_typeface() {
    for (weight, name) in [(Weight::Regular, "regular.txt"), (Weight::Bold, "bold.txt")] {
        let typeface = Typeface::of(weight);
        let known = ('\0'..'\u{20000}')
            .filter(|&character| printable(character) == character)
            .filter_map(|character| Some((character, typeface.glyph(character)?)));
        let widths: Vec<(char, f64)> = known.map(|(character, glyph)| (character, typeface.advance(glyph))).collect();
        let mut table = String::new();
        for line in widths.chunk_by(|one, next| one.0 as u32 + 1 == next.0 as u32).flat_map(|run| run.chunks(64)) {
            let numbers: String = line.iter().map(|(_, width)| format!(" {}", width * UNITS_PER_EM)).collect();
            table += &format!("{}{numbers}\n", line[0].0 as u32);
        }
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/render/font").join(name);
        if std::env::var_os("UPDATE_WIDTHS").is_some() {
            std::fs::write(&path, &table).unwrap();
            continue;
        }
        assert!(std::fs::read_to_string(&path).unwrap() == table, "{name} is stale: run this with UPDATE_WIDTHS=1");

        let font = Font::of(weight);
        assert!(widths.iter().all(|&(character, width)| font.character_width(character) == width));
        assert_eq!(font.character_width('\u{915}'), typeface.advance(0));
    }
}
