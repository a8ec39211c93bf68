//! Lists of parts, typed or exported by cut-list programs.
//!
//! `block` finds the headers. `header` tells each column's role from its `title` and its `profile`, and `doubts` asks
//! about the columns that are left. `rows` then reads each row by itself.

mod asides;
mod batch;
mod block;
mod cells;
mod doubts;
mod edges;
mod frame;
mod grain;
mod header;
mod headless;
mod materials;
mod profile;
mod repeats;
mod rows;
mod title;

use super::options::{Options, Target};
use super::order::{Order, Supply};
use super::refusal::{ImportError, Outcome, refuse};
use super::role::Role;
use super::table::Table;
use super::vocabulary::{Meaning, folded, mentions, words};
use crate::diagnostic::{code_span, listed};
use batch::Batch;
use block::{Block, Outline, Section, names_a_sheet};
use frame::Frame;
use header::Header;
use rows::{Entry, Reader};
use title::Stage;

pub(super) use block::header_strength;

/// The most headers that a message lists.
const MOST_LISTED: usize = 20;

/// How many headers may take turns, as they do in a report, and yet be told only once each.
const MOST_ALTERNATING: usize = 8;

pub(super) fn read(tables: &[Table], options: &Options, order: &mut Order) -> Outcome<()> {
    let is_stock_file = |table: &Table| tables.len() > 1 && mentions(&table.name).has(Meaning::Stock);
    // Positions describe the parts. Stock has a header of its own.
    let for_stock = Options { decimal: options.decimal, units: options.units, ..Options::default() };
    let options_for =
        |table: &Table| if is_stock_file(table) && options.has_positions() { &for_stock } else { options };
    let outlines: Vec<Outline<'_>> = tables.iter().map(|table| Outline::of(table, options_for(table))).collect();
    let blocks: Vec<&Block<'_>> = outlines.iter().flat_map(|outline| &outline.blocks).collect();
    check_named_headers(tables, options)?;
    for (table, outline) in tables.iter().zip(&outlines) {
        // A workbook may well have other sheets, but a file that is named must be a list.
        if outline.blocks.is_empty() && (table.separator.is_some() || blocks.is_empty()) {
            return headless::refusal(if table.rows.is_empty() { fullest(tables) } else { table }, options);
        } else if outline.blocks.is_empty() && !table.rows.is_empty() {
            order.notes.add(&table.place, "left out, because no row names the columns of a size");
            continue;
        }
        for (row, reason) in &outline.strays {
            order.notes.add(
                &table.row_place(row),
                format_args!("left out {}, because {reason}", code_span(&row.cells[0].text)),
            );
        }
    }

    let may_be_stock = |block: &Block<'_>, section: &Section<'_>| {
        let is_of_sheets =
            || block.titles.iter().filter(|it| it.may_be(Role::is_size)).all(|it| it.stage == Stage::Sheet);
        mentions(&block.table.name).has(Meaning::Stock)
            || section.heading.is_some_and(|it| names_stock(it.text))
            || (!block.titles.is_empty() && is_of_sheets())
    };
    let has_parts = !order.parts.is_empty()
        || blocks.iter().any(|block| block.sections.iter().any(|section| !may_be_stock(block, section)));
    let (mut batches, mut faults) = (Vec::new(), ImportError::default());
    for block in blocks {
        let is_stock = |section: &Section<'_>| has_parts && may_be_stock(block, section);
        let read = read_block(block, is_stock, options_for(block.table), order, &mut faults);
        batches.extend(faults.gather(read).into_iter().flatten());
    }
    faults.into_outcome()?;
    batches.retain(|batch| !batch.entries.is_empty());
    asides::drop_asides(&mut batches, options, &mut order.notes)?;
    repeats::drop_repeats(&mut batches, options, &mut order.notes)?;
    materials::complete(&mut batches, options, &mut order.notes)?;
    order.parts.extend(repeats::into_parts(batches));
    Ok(())
}

fn fullest(tables: &[Table]) -> &Table {
    tables.iter().rev().max_by_key(|table| table.rows.len()).expect("one of them is being read")
}

/// Whether a heading is like "Stock sheets".
fn names_stock(heading: &str) -> bool {
    let beside = [Meaning::Stock, Meaning::Sheet, Meaning::Panel, Meaning::Material, Meaning::Filler];
    mentions(heading).has(Meaning::Stock) && words(heading).iter().all(|word| word.meanings.has_any(&beside))
}

/// Refuses a header in `--columns` that no list has.
fn check_named_headers(tables: &[Table], options: &Options) -> Outcome<()> {
    let rows = || tables.iter().flat_map(|table| &table.rows).filter(|row| !row.has_figures());
    for assignment in options.assignments() {
        let Target::Header(header) = &assignment.target else { continue };
        let wanted = folded(header);
        // A header in two rows is named by both its words.
        let is_it = |text: String| text == wanted || wanted.ends_with(&format!(" {text}"));
        if !rows().flat_map(|row| &row.cells).any(|cell| is_it(folded(&cell.text))) {
            let widest = rows().rev().max_by_key(|row| row.cells.len()).into_iter().flat_map(|row| &row.cells);
            let known = listed(widest.take(MOST_LISTED).map(|cell| cell.text.as_str()));
            let advice = if known.is_empty() { "positions".into() } else { known };
            return refuse(
                "the columns",
                format_args!("none is headed {}; give `--columns` {advice}", code_span(header)),
            );
        }
    }
    Ok(())
}

/// Adds the block's stock to `order`, and returns its parts.
fn read_block<'a>(
    block: &'a Block<'a>,
    is_stock: impl Fn(&Section<'_>) -> bool,
    options: &Options,
    order: &mut Order,
    faults: &mut ImportError,
) -> Outcome<Vec<Batch<'a>>> {
    let (table, is_all_stock) = (block.table, !block.sections.is_empty() && block.sections.iter().all(&is_stock));
    let mut header = Header::of(block, options)?;
    doubts::check(&mut header)?;
    let reading = header.reading(is_all_stock);
    let is_told = order.readings.iter().rev().take(MOST_ALTERNATING).any(|told| *told == reading);
    order.readings.extend((!is_told).then_some(reading));
    if header.column(Role::Quantity).is_none() {
        let count = if is_all_stock { "unlimited" } else { "one piece" };
        order.notes.add(&table.place, format_args!("no column gives a quantity, so each row is {count}"));
    }
    let frame = Frame::of(&header);
    let mut reader = Reader::new(block, &header, &frame, options);
    let mut batches = Vec::new();
    for section in &block.sections {
        let mut entries = reader.section(section, is_stock(section), &mut order.notes, faults);
        for material in entries.iter_mut().map(|entry| &mut entry.part.material.name) {
            *material = material.take().or(section.material.map(String::from));
        }
        if is_stock(section) {
            if let Some(heading) = section.heading.filter(|heading| names_stock(heading.text)) {
                order.notes.withdraw(&table.row_place(heading.row));
            }
            order.notes.add(&table.place, "what is listed as stock gives the containers");
            order.supplies.extend(entries.into_iter().map(supply));
            continue;
        }
        let is_sheet = section.heading.is_some_and(|heading| names_a_sheet(heading.text)) || names_a_sheet(&table.name);
        let has_material_column = header.column(Role::Material).is_some();
        let is_plan = header.is_plan() || is_sheet;
        batches.push(Batch {
            table,
            heading: section.heading,
            entries,
            is_plan,
            has_material_column,
            has_name_column: header.column(Role::Name).is_some(),
        });
    }
    Ok(batches)
}

fn supply(Entry { part, is_uncounted, cost, .. }: Entry<'_>) -> Supply {
    Supply {
        name: part.name,
        width: Some(part.width),
        height: Some(part.height),
        count: (!is_uncounted).then_some(part.count),
        cost,
        grain: part.grain,
        material: part.material,
        ..Supply::default()
    }
}
