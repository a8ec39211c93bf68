//! Materials that a list states once for many rows: in a heading, a sheet's name, or the row above.

use super::batch::Batch;
use crate::diagnostic::code_span;
use crate::import::notes::Notes;
use crate::import::options::{Assumption, Options};
use crate::import::refusal::{Outcome, ask};
use crate::import::vocabulary::{Meaning, Meanings, Word, mentions, words};

pub(super) fn complete(batches: &mut [Batch<'_>], options: &Options, notes: &mut Notes) -> Outcome<()> {
    from_headings(batches, options, notes)?;
    for batches in batches.chunk_by_mut(|one, next| std::ptr::eq(one.table, next.table)) {
        from_above(batches, options, notes)?;
    }
    let entries = || batches.iter().flat_map(|batch| batch.entries.iter().map(move |entry| (batch.table, entry)));
    if entries().any(|(_, entry)| entry.part.material.name.is_some()) {
        for (table, entry) in entries().filter(|(_, entry)| entry.part.material.name.is_none()) {
            notes.add(
                &table.row_place(entry.row),
                "it has no material, so it shares no sheet with the rows that have one",
            );
        }
    }
    Ok(())
}

/// Whether `text` has a word for a kind of board, or a thickness.
fn is_material(text: &str) -> bool {
    let is_thickness = |pair: &[_]| match pair {
        [number, unit] => is_number(number) && Word::unit(unit).is_some(),
        _ => false,
    };
    mentions(text).has(Meaning::Substance) || words(text).windows(2).any(is_thickness)
}

fn is_number(word: &Word) -> bool {
    word.text.parse::<u8>().is_ok_and(|number| number <= 60)
}

/// A plan's heading may name the sheet's material among other things, from which it cannot be told apart.
fn check_sheets(bare: &[&mut Batch<'_>], options: &Options) -> Outcome<()> {
    let substances = |text: &str| -> Vec<String> {
        words(text).into_iter().filter(|word| word.meanings.has(Meaning::Substance)).map(|word| word.text).collect()
    };
    let mut sheets =
        bare.iter().filter(|it| it.is_plan).filter_map(|batch| Some((batch, substances(batch.heading?.text))));
    let other = sheets.next().and_then(|(_, first)| sheets.find(|(_, own)| *own != first));
    match other.filter(|_| options.assumes(Assumption::MaterialHeadings, Assumption::PlainHeadings) != Some(false)) {
        Some((batch, _)) => ask(
            &batch.place(),
            "the sheets seem to be of several materials, which need a column of their own",
            [Assumption::PlainHeadings.choice("parts that are all of one material")],
        ),
        None => Ok(()),
    }
}

fn from_headings(batches: &mut [Batch<'_>], options: &Options, notes: &mut Notes) -> Outcome<()> {
    let lacks_material = |batch: &&mut Batch<'_>| batch.entries.iter().all(|entry| entry.part.material.name.is_none());
    let mut bare: Vec<&mut Batch<'_>> = batches.iter_mut().filter(lacks_material).collect();
    check_sheets(&bare, options)?;
    let is_several_tables = bare.iter().any(|batch| !std::ptr::eq(batch.table, bare[0].table));
    let label = |batch: &Batch<'_>| -> Option<String> {
        let heading = batch.heading.map(|heading| heading.text).filter(|_| !batch.is_plan);
        let name = Some(batch.table.name.as_str()).filter(|name| is_several_tables && is_material(name));
        heading.filter(|&it| is_material(it)).or(name).or(heading).map(|label| label.trim_end_matches(':').into())
    };
    let labels: Vec<Option<String>> = bare.iter().map(|batch| label(batch)).collect();
    let is_group =
        |words: Meanings| words.has_any(&[Meaning::Group, Meaning::Furniture, Meaning::Part, Meaning::Times]);
    let may_be_material = |label: &&String| is_material(label) || !is_group(mentions(label));
    let are_materials = match options.assumes(Assumption::MaterialHeadings, Assumption::PlainHeadings) {
        Some(assumed) => assumed,
        // One title over all the parts cannot part them.
        None if labels.iter().all(|label| *label == labels[0]) => false,
        None if labels.iter().all(|label| label.as_ref().is_some_and(|it| mentions(it).has(Meaning::Substance))) => {
            true
        }
        None => match labels.iter().position(|label| label.as_ref().filter(may_be_material).is_some()) {
            None => false,
            Some(index) => {
                let label = code_span(labels[index].as_deref().unwrap_or_default());
                let choices = [
                    Assumption::MaterialHeadings.choice("headings that name materials"),
                    Assumption::PlainHeadings.choice("parts that are all of one material"),
                ];
                return ask(
                    &bare[index].place(),
                    format_args!("{label} may be the material of the parts under it"),
                    choices,
                );
            }
        },
    };
    for (batch, label) in bare.iter_mut().zip(labels).filter(|_| are_materials) {
        let Some(label) = label else { continue };
        if batch.heading.is_some_and(|heading| heading.text.trim_end_matches(':') == label) {
            notes.withdraw(&batch.place());
        }
        notes.add(&batch.place(), format_args!("{} is taken as the material of the parts under it", code_span(&label)));
        batch.entries.iter_mut().for_each(|entry| entry.part.material.name = Some(label.clone()));
    }
    Ok(())
}

/// People leave a material blank to repeat it, and merged cells are saved so as CSV.
fn from_above(batches: &mut [Batch<'_>], options: &Options, notes: &mut Notes) -> Outcome<()> {
    let table = batches[0].table;
    let with_column = batches.iter_mut().filter(|batch| batch.has_material_column);
    let mut entries: Vec<_> = with_column.flat_map(|batch| &mut batch.entries).collect();
    let names: Vec<Option<String>> =
        entries.iter().map(|it| it.part.material.name.as_deref().map(str::to_lowercase)).collect();
    let Some(blank) = (1..names.len()).find(|&index| names[index].is_none() && names[index - 1].is_some()) else {
        return Ok(());
    };
    let is_ever_repeated = names.windows(2).any(|pair| pair[0].is_some() && pair[0] == pair[1]);
    match options.assumes(Assumption::MaterialAbove, Assumption::NoMaterial) {
        Some(true) => notes.add(&table.place, "a blank material is taken to be the one above it"),
        None if !is_ever_repeated => {
            let choices = [
                Assumption::MaterialAbove.choice("the material of the row above"),
                Assumption::NoMaterial.choice("a part without a material"),
            ];
            return ask(
                &table.row_place(entries[blank].row),
                "its material is blank, which may mean the one above",
                choices,
            );
        }
        _ => return Ok(()),
    }
    for index in blank..entries.len() {
        let above = entries[index - 1].part.material.clone();
        let own = &mut entries[index].part.material;
        if own.name.is_none() {
            (own.name, own.thickness) = (above.name, own.thickness.take().or(above.thickness));
        }
    }
    Ok(())
}
