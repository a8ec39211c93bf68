//! A sheet as its file has it, whatever the format.

use std::ops::Range;

use calamine::{DataRef, Dimensions};

use crate::import::notes::Notes;
use crate::import::table::{Cell, CellKind, MAX_CELLS, MAX_COLUMNS, MAX_ROWS, Row, Table};
use crate::notation::text::clipped;
use crate::slices::StableSort;

/// The most that a workbook may unpack to, in bytes. Its cells' text may come to no more either.
pub(super) const MAX_UNPACKED: usize = 128 << 20;
const MAX_SHEETS: usize = 256;

/// The most hidden rows that a note names.
const MOST_NAMED: usize = 12;

/// Rows count from 1, and columns from 0.
#[derive(Default)]
pub(super) struct Grid {
    pub(super) name: String,
    pub(super) is_hidden: bool,
    pub(super) hidden_rows: Vec<Range<usize>>,
    rows: Vec<Row>,
}

/// A cell that reaches over several rows.
pub(super) struct Merge {
    pub(super) column: usize,
    pub(super) rows: Range<usize>,
}

/// What is left to read of a workbook. One string can stand in many cells, so the file's size does not bound them.
pub(super) struct Budget {
    sheets: usize,
    cells: usize,
    bytes: usize,
    unpacked: usize,
}

pub(super) fn damaged(error: impl std::fmt::Display) -> String {
    let reason = clipped(&error.to_string(), 100);
    format!("it is no xlsx, xls or ods workbook, or a damaged one ({reason}); save it again as .xlsx or as CSV")
}

pub(super) fn too_large() -> String {
    format!("it unpacks to more than the limit of {} MiB; save the list alone, as CSV", MAX_UNPACKED >> 20)
}

pub(super) fn too_many() -> String {
    format!("it passes the limit of {MAX_ROWS} rows or {MAX_CELLS} cells; split it")
}

impl Merge {
    pub(super) fn of(area: &Dimensions) -> Merge {
        Merge { column: area.start.1 as usize, rows: area.start.0 as usize + 1..area.end.0 as usize + 2 }
    }
}

impl Budget {
    pub(super) fn new() -> Budget {
        Budget { sheets: MAX_SHEETS, cells: MAX_CELLS, bytes: MAX_UNPACKED, unpacked: MAX_UNPACKED }
    }

    pub(super) fn grid(&mut self, name: &str) -> Result<Grid, String> {
        let too_many = || format!("it has more than the limit of {MAX_SHEETS} sheets; save the list alone");
        self.sheets = self.sheets.checked_sub(1).ok_or_else(too_many)?;
        Ok(Grid { name: name.into(), ..Grid::default() })
    }

    pub(super) fn spend(&mut self, text: &str) -> Result<(), String> {
        self.cells = self.cells.checked_sub(1).ok_or_else(too_many)?;
        self.bytes = self.bytes.checked_sub(text.len()).ok_or_else(too_large)?;
        Ok(())
    }

    /// Many sheets can name one part.
    pub(super) fn unpack(&mut self, bytes: usize) -> Result<(), String> {
        self.unpacked = self.unpacked.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }
}

impl Grid {
    /// Cells come row by row, and from the left.
    pub(super) fn put(&mut self, number: usize, cell: Option<Cell>, budget: &mut Budget) -> Result<(), String> {
        budget.spend(cell.as_ref().map_or("", |cell| &cell.text))?;
        let Some(cell) = cell.filter(|cell| cell.column < MAX_COLUMNS) else { return Ok(()) };
        match self.rows.last_mut() {
            Some(row) if row.number == number && row.cells.len() < MAX_COLUMNS => row.cells.push(cell),
            _ => self.rows.push(Row { number, cells: vec![cell] }),
        }
        if self.rows.len() > MAX_ROWS { Err(too_many()) } else { Ok(()) }
    }

    /// Gives each merged cell to all its rows that hold anything else.
    pub(super) fn merge(&mut self, merges: &[Merge], budget: &mut Budget) -> Result<(), String> {
        self.rows.order_by_key(|row| row.number);
        for Merge { column, rows } in merges {
            let start = self.rows.partition_point(|row| row.number < rows.start);
            let first = self.rows.get(start).filter(|row| row.number == rows.start);
            let Some(cell) = first.and_then(|row| row.cell(*column)).cloned() else { continue };
            for row in self.rows[start + 1..].iter_mut().take_while(|row| row.number < rows.end) {
                budget.spend(&cell.text)?;
                // What a merge covers is still in the file, though nobody sees it.
                row.cells.retain(|covered| covered.column != *column);
                let place = row.cells.partition_point(|other| other.column < *column);
                row.cells.insert(place, Cell { is_carried: true, ..cell.clone() });
            }
        }
        Ok(())
    }

    pub(super) fn into_table(mut self, place: String, notes: &mut Notes) -> Table {
        self.hidden_rows.order_by_key(|rows| rows.start);
        let is_hidden = |row: &Row| {
            let before = &self.hidden_rows[..self.hidden_rows.partition_point(|rows| rows.start <= row.number)];
            before.last().is_some_and(|rows| rows.contains(&row.number))
        };
        let (hidden, shown): (Vec<Row>, Vec<Row>) = self.rows.into_iter().partition(is_hidden);
        let mut named: Vec<String> = hidden.iter().take(MOST_NAMED).map(|row| row.number.to_string()).collect();
        named.extend(hidden.get(MOST_NAMED).map(|_| format!("and {} more", hidden.len() - MOST_NAMED)));
        match &named[..] {
            [] => {}
            [number] => notes.add(&format!("{place}, row {number}"), "left out, because it is hidden"),
            _ => notes.add(&format!("{place}, rows {}", named.join(", ")), "left out, because they are hidden"),
        }
        Table::new(place, &self.name, None, shown)
    }
}

pub(super) fn number_cell(column: usize, number: f64) -> Option<Cell> {
    // A spreadsheet shows 15 digits. Further ones are only the noise of its binary arithmetic.
    Cell::new(column, &format!("{number:.14e}").parse().unwrap_or(number).to_string(), CellKind::Number)
}

pub(super) fn uncomputed_cell(column: usize) -> Option<Cell> {
    Cell::new(column, "=", CellKind::Uncomputed)
}

pub(super) fn cell(column: usize, value: &DataRef<'_>) -> Option<Cell> {
    match value {
        DataRef::Int(number) => Cell::new(column, &number.to_string(), CellKind::Number),
        DataRef::Float(number) => number_cell(column, *number),
        DataRef::String(text) => Cell::new(column, text, CellKind::Text),
        DataRef::SharedString(text) => Cell::new(column, text, CellKind::Text),
        DataRef::Bool(truth) => Cell::new(column, &truth.to_string(), CellKind::Text),
        DataRef::DateTime(date) => Cell::new(column, &date.as_f64().to_string(), CellKind::Date),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Cell::new(column, text, CellKind::Date),
        DataRef::Error(error) => Cell::new(column, &error.to_string(), CellKind::Text),
        DataRef::Empty => None,
    }
}
