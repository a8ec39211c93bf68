//! A name of its own for every piece and container, and the same one when the list is read again.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::Known;
use crate::import::order::{Order, Part};
use crate::model::Exact;
use crate::notation::text::printable;

const UNNAMED_PART: &str = "part";
const UNNAMED_SHEET: &str = "sheet";

pub(super) fn of_parts(order: &mut Order, known: &Known) {
    let in_spec: FxHashMap<String, &String> =
        known.pieces.iter().map(|it| (it.name.nfc().collect(), &it.name)).collect();
    let plain = |name: &str| {
        let name: String = name.nfc().map(printable).collect();
        in_spec.get(&name).map_or(name, |&spelling| spelling.clone())
    };
    // The name that the spec has for each part, where its own does not tell which piece it is.
    let mut claims: Vec<Option<&String>> =
        order.parts.iter().map(|part| Some(&known.piece_showing(&part.picture.as_ref()?.path)?.name)).collect();
    order.parts.iter_mut().for_each(|part| part.name = plain(&part.name));
    // A name that the files repeat stays ambiguous when a claim takes one of its parts, or an alias would be renamed.
    let in_files = uses(&order.parts);
    for (part, claim) in order.parts.iter_mut().zip(&claims) {
        claim.iter().for_each(|name| part.name.clone_from(name));
    }
    let with_claims = uses(&order.parts);
    let repeats = |name: &String| in_files[name] > 1 || with_claims[name] > 1;
    for (part, _) in order.parts.iter_mut().zip(&claims).filter(|(part, claim)| claim.is_none() && repeats(&part.name))
    {
        part.name = part.fuller_name.as_deref().map_or(part.name.clone(), plain);
    }
    claim_by_size(order, known, &mut claims);

    let taken = claims.iter().flatten().map(|&name| name.clone()).collect();
    let mut unclaimed = Vec::new();
    let is_alone = order.parts.len() == 1;
    for (part, claim) in order.parts.iter_mut().zip(claims) {
        match claim {
            Some(name) => part.name.clone_from(name),
            None => unclaimed.push(&mut part.name),
        }
    }
    make_unique(unclaimed, taken, UNNAMED_PART, is_alone);
}

pub(super) fn of_supplies(order: &mut Order, known: &Known) {
    let is_alone = order.supplies.len() == 1;
    let names = order.supplies.iter_mut().map(|supply| &mut supply.name).collect();
    make_unique(names, known.container_names.clone(), UNNAMED_SHEET, is_alone);
}

fn uses(parts: &[Part]) -> FxHashMap<String, usize> {
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    parts.iter().for_each(|part| *uses.entry(part.name.clone()).or_default() += 1);
    uses
}

/// Numbers would shift when a row is added above, so a numbered piece goes to the part of its name and size.
fn claim_by_size<'a>(order: &Order, known: &'a Known, claims: &mut [Option<&'a String>]) {
    let uses = uses(&order.parts);
    let mut numbered: FxHashMap<(&str, [Exact; 2]), VecDeque<&String>> = FxHashMap::default();
    for piece in &known.pieces {
        let stem = match piece.name.rsplit_once(['-', ' ']) {
            _ if uses.contains_key(&piece.name) => &piece.name,
            Some((UNNAMED_PART, number)) if number.parse::<u32>().is_ok() && uses.contains_key("") => "",
            Some((stem, number)) if number.parse::<u32>().is_ok() => stem,
            _ => continue,
        };
        if let Some(size) = piece.size.clone() {
            numbered.entry((stem, size)).or_default().push_back(&piece.name);
        }
    }
    for (part, claim) in order.parts.iter().zip(claims).filter(|(part, _)| part.picture.is_none() && known.exists) {
        let size = [&part.width, &part.height].map(|side| side.value_in(order.unit));
        *claim = numbered.get_mut(&(part.name.as_str(), size)).and_then(VecDeque::pop_front);
    }
}

/// Numbers the names that repeat, are `taken` or are missing. The first of each, and every other name, stays as it is.
fn make_unique(names: Vec<&mut String>, mut taken: FxHashSet<String>, stand_in: &str, is_alone: bool) {
    let mut last_numbers: FxHashMap<String, usize> = taken.iter().map(|name| (name.clone(), 1)).collect();
    taken.extend(names.iter().map(|name| (*name).clone()));
    for name in names {
        let number = last_numbers.entry(name.clone()).or_insert(0);
        if *number == 0 && !name.is_empty() {
            *number = 1;
            continue;
        }
        *name = loop {
            *number += 1;
            let numbered = match name.as_str() {
                "" if is_alone && *number == 1 => stand_in.into(),
                "" => format!("{stand_in}-{number}"),
                words if words.contains(' ') => format!("{words} {number}"),
                word => format!("{word}-{number}"),
            };
            if taken.insert(numbered.clone()) {
                break numbered;
            }
        };
    }
}
