//! One name for each material, with its thickness in it.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::Known;
use crate::diagnostic::code_span;
use crate::import::length::{self, Decimal, Length, is_imperial};
use crate::import::notes::Notes;
use crate::import::order::{Material, Order};
use crate::model::{Exact, Unit};
use crate::notation::number::on_tape;
use crate::notation::spelling::spell_number;

/// Gives all spellings of a name the first one.
pub(super) struct Spellings {
    noun: &'static str,
    by_identity: FxHashMap<String, String>,
    by_spelling: FxHashMap<String, String>,
}

/// Spells equal thicknesses alike, whatever their units.
pub(super) struct Thicknesses {
    /// Of those that have none.
    unit: Option<Unit>,
    first_of_size: FxHashMap<Exact, Length>,
    has_several_units: bool,
}

pub(super) fn settle(order: &mut Order, known: &Known) {
    let Order { parts, supplies, notes, unit, .. } = order;
    let of_parts = parts.iter_mut().map(|part| &mut part.material);
    let mut all: Vec<&mut Material> = of_parts.chain(supplies.iter_mut().map(|it| &mut it.material)).collect();
    let mut spellings = Spellings::new("material", &known.materials);
    for name in all.iter_mut().flat_map(|material| &mut material.name) {
        spellings.unify(name, notes);
    }
    let mut thicknesses = Thicknesses::new(all.iter().flat_map(|material| &material.thickness), *unit);
    let mut fuller: FxHashMap<Option<String>, FxHashSet<Option<String>>> = FxHashMap::default();
    let mut plain_names = Vec::new();
    for material in &mut all {
        plain_names.push(material.name.clone());
        if let Some(thickness) = &material.thickness {
            let mut name = thicknesses.within(material.name.as_deref(), thickness);
            spellings.unify(&mut name, notes);
            fuller.entry(material.name.replace(name)).or_default().insert(material.name.clone());
        }
    }
    let in_spec: FxHashSet<&String> = known.materials.iter().collect();
    let is_in_spec = |name: &Option<String>| name.as_ref().is_some_and(|name| in_spec.contains(name));
    for (material, plain) in all.into_iter().zip(plain_names) {
        let Some(names) = fuller.get(&plain).filter(|_| plain.is_some()) else { continue };
        let shown = || code_span(plain.as_deref().unwrap_or_default());
        match names.iter().next().filter(|_| names.len() == 1) {
            // The spec was made before the list gave the thickness.
            Some(only) if is_in_spec(&plain) && !is_in_spec(only) => material.name = plain,
            Some(only) if material.name != *only => {
                let only_shown = code_span(only.as_deref().unwrap_or_default());
                notes.add_general(format_args!("{} without a thickness is taken to be {only_shown}", shown()));
                material.name.clone_from(only);
            }
            None if material.thickness.is_none() && !names.contains(&plain) => {
                notes.add_general(format_args!(
                    "{} has several thicknesses, so where it has none it is a material of its own",
                    shown()
                ));
            }
            _ => {}
        }
    }
    leave_out_for_plain_spec(order, known);
}

/// A part without a material keeps that of its piece in the spec, and so needs no stock of its own.
pub(super) fn keep_from_spec(order: &mut Order, known: &Known) {
    let in_spec: FxHashMap<&String, &String> =
        known.pieces.iter().filter_map(|piece| Some((&piece.name, piece.material.as_ref()?))).collect();
    let do_others_have_one = order.parts.iter().any(|part| part.material.name.is_some());
    for part in order.parts.iter_mut().filter(|part| part.material.name.is_none()) {
        let Some(&material) = in_spec.get(&part.name) else { continue };
        if do_others_have_one {
            let (name, material) = (code_span(&part.name), code_span(material));
            order.notes.add_general(format_args!("{name} keeps the material that it has in the spec, {material}"));
        }
        part.material.name = Some(material.clone());
    }
}

/// A spec that names no material has its stock for a list of one.
fn leave_out_for_plain_spec(order: &mut Order, known: &Known) {
    let Some(only) = order.parts[0].material.name.clone() else { return };
    let is_plain = known.materials.is_empty() && !known.stocked.is_empty();
    if is_plain && order.parts.iter().all(|part| part.material.name.as_ref() == Some(&only)) {
        order
            .notes
            .add_general(format_args!("the spec names no material, so its stock is taken to be {}", code_span(&only)));
        order.parts.iter_mut().for_each(|part| part.material = Material::default());
    }
}

/// What is left of a name without its Unicode form, letter case, spaces, inch marks and final full stop.
fn identity(name: &str) -> String {
    let is_idle = |it: char| it.is_whitespace() || "\"'′’‘”“\u{200b}\u{ad}".contains(it);
    let plain: String = name.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect();
    let plain = plain.replace('⁄', "/").replace('ß', "ss");
    let mut identity = String::new();
    for word in plain.trim_end_matches('.').split(is_idle) {
        let bare = ["inch", "in.", "in"].into_iter().find_map(|unit| word.strip_suffix(unit));
        let follows_number = |bare: &&str| if bare.is_empty() { &identity } else { *bare }.ends_with(char::is_numeric);
        identity += bare.filter(follows_number).unwrap_or(word);
    }
    identity
}

impl Spellings {
    pub(super) fn new<'a>(noun: &'static str, known: impl IntoIterator<Item = &'a String>) -> Spellings {
        let mut spellings = Spellings { noun, by_identity: FxHashMap::default(), by_spelling: FxHashMap::default() };
        for name in known {
            if spellings.by_spelling.insert(name.clone(), name.clone()).is_none() {
                spellings.by_identity.entry(identity(name)).or_insert_with(|| name.clone());
            }
        }
        spellings
    }

    pub(super) fn unify(&mut self, name: &mut String, notes: &mut Notes) {
        if let Some(first) = self.by_spelling.get(name) {
            return name.clone_from(first);
        }
        let composed: String = name.nfc().collect();
        let first = self.by_identity.entry(identity(name)).or_insert_with(|| composed.clone());
        if *first != composed {
            notes.add_general(format_args!(
                "the {} {} is taken to be {}",
                self.noun,
                code_span(name),
                code_span(first)
            ));
        }
        self.by_spelling.insert(std::mem::replace(name, first.clone()), first.clone());
    }
}

impl Thicknesses {
    pub(super) fn new<'a>(all: impl Iterator<Item = &'a Length>, unit: Option<Unit>) -> Thicknesses {
        let mut units = all.filter_map(|thickness| thickness.unit);
        let has_several_units = units.next().is_some_and(|first| units.any(|unit| unit != first));
        Thicknesses { unit, first_of_size: FxHashMap::default(), has_several_units }
    }

    /// `name`, with `thickness` after it unless it has that already.
    pub(super) fn within(&mut self, name: Option<&str>, thickness: &Length) -> String {
        let typed = Length { unit: thickness.unit.or(self.unit), ..thickness.clone() };
        let Length { value, unit } = &*self.first_of_size.entry(typed.value_in(Some(Unit::Mm))).or_insert(typed);
        let number = on_tape(value).filter(|_| is_imperial(*unit)).unwrap_or_else(|| spell_number(value));
        let with_unit = || number.clone() + unit.map_or("", Unit::symbol);
        match name {
            None => with_unit(),
            Some(name) if has_number(name, value) || has_number(name, &thickness.value) => name.into(),
            Some(name) if self.has_several_units => format!("{name} {}", with_unit()),
            Some(name) => format!("{name} {number}"),
        }
    }
}

/// Whether `name` has `number` in it, other than in a code such as `ST18`.
fn has_number(name: &str, number: &Exact) -> bool {
    let is_it = |text: &str| {
        let mark = if text.contains(',') { Decimal::Comma } else { Decimal::Point };
        length::read(text.trim_end_matches([',', '.']), Some(mark)).is_ok_and(|read| read.value == *number)
    };
    let words: Vec<&str> = name.split([' ', '(', ')', '_', '-', 'x', '×']).collect();
    name.contains(char::is_numeric)
        && (words.iter().any(|word| is_it(word)) || words.windows(2).any(|it| is_it(&it.join(" "))))
}
