//! The numbers and words in one row of a parts list.

use num_traits::{ToPrimitive, Zero};

use super::header::{Column, Header};
use super::profile::magnitude;
use crate::diagnostic::code_span;
use crate::import::length::{self, Decimal, Length, Misfit, unit_named};
use crate::import::notes::Notes;
use crate::import::options::Options;
use crate::import::order::Material;
use crate::import::refusal::{Choice, Outcome, ask, refuse};
use crate::import::role::Role;
use crate::import::table::{Cell, CellKind, Row, Table};
use crate::import::vocabulary::{Meaning, meanings};
use crate::model::{Exact, Unit};
use crate::notation::number::{self, exact_places, on_tape};
use crate::notation::spelling::{rounded, spell_number};
use crate::slices::StableSort;

/// A spreadsheet's 333.333333333333 would need a grid finer than a spec may have.
const MOST_PLACES: u32 = 4;

/// How one block writes its numbers.
pub(super) struct Numbers {
    /// The mark that all its clear cases use.
    seen: Option<Decimal>,
    /// Of the sizes whose cell and column have none.
    unit: Option<Unit>,
}

impl Numbers {
    pub(super) fn of(header: &Header<'_>, unit: Option<Unit>) -> Numbers {
        let columns = header.sides().into_iter().chain(header.column(Role::Thickness));
        let cells = columns.flat_map(|column| &column.profile.cells);
        let marked = cells.filter(|cell| cell.kind == CellKind::Text && cell.text.contains(['.', ',']));
        let mut marks = marked.flat_map(|cell| length::sides(&cell.text)).filter_map(|side| length::evidence(&side));
        Numbers { seen: marks.next().filter(|&first| marks.all(|mark| mark == first)), unit }
    }
}

pub(super) struct Cells<'a> {
    pub(super) table: &'a Table,
    pub(super) header: &'a Header<'a>,
    pub(super) row: &'a Row,
    pub(super) numbers: &'a Numbers,
    pub(super) options: &'a Options,
    pub(super) notes: &'a mut Notes,
}

/// A part's two sides, and the third if its cell has one.
pub(super) struct Dimensions {
    pub(super) sides: [Length; 2],
    pub(super) thickness: Option<Length>,
}

impl Dimensions {
    /// Of three `sides`, the thickness is the `stated` one, or else the least.
    fn of(mut sides: Vec<Length>, stated: Option<usize>) -> Dimensions {
        let least = (0..sides.len()).rev().min_by_key(|&index| sides[index].value_in(Some(Unit::Mm)));
        let thickness = stated.or(least).filter(|_| sides.len() == 3).map(|index| sides.remove(index));
        Dimensions { sides: [sides.remove(0), sides.remove(0)], thickness }
    }
}

/// Whether `text` is like `4-Mar` or `3/4/2024`, as a spreadsheet saves the fraction that it took for a date.
fn is_date(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['-', '/', '.', ' ']).filter(|part| !part.is_empty()).collect();
    let is_number = |part: &str| part.len() <= 4 && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = |part: &str| {
        (3..=4).contains(&part.chars().count())
            && part.chars().all(char::is_alphabetic)
            && meanings(part).is_unknown()
            && text.contains(['-', '.'])
    };
    match parts[..] {
        [one, other] => (is_number(one) && is_month(other)) || (is_month(one) && is_number(other)),
        [day, month, year] => {
            is_number(day)
                && (is_number(month) || is_month(month))
                && is_number(year)
                && magnitude(text, None).is_none()
        }
        _ => false,
    }
}

impl<'a> Cells<'a> {
    pub(super) fn place(&self, cell: &Cell) -> String {
        self.table.cell_place(self.row, cell.column)
    }

    pub(super) fn cell(&self, role: Role) -> Option<&'a Cell> {
        self.header.cell(self.row, role)
    }

    /// Refuses a cell that does not hold what its writer typed or meant.
    pub(super) fn check(&self, cell: &Cell) -> Outcome<()> {
        let is_error = cell.text.starts_with('#') && (cell.text.ends_with(['!', '?']) || cell.text == "#N/A");
        match cell.kind {
            CellKind::Date => self.made_a_date(cell),
            CellKind::Uncomputed => refuse(
                &self.place(cell),
                "its formula was saved without a value; open the file in a spreadsheet, and save it again",
            ),
            _ if is_error => {
                refuse(&self.place(cell), format_args!("its formula gives {}; correct it", code_span(&cell.text)))
            }
            _ => Ok(()),
        }
    }

    fn made_a_date<T>(&self, cell: &Cell) -> Outcome<T> {
        refuse(&self.place(cell), "the spreadsheet has made a date of it; format the cell as text, and type it again")
    }

    fn misread<T>(&self, cell: &Cell, expected: &str) -> Outcome<T> {
        if is_date(&cell.text) {
            return self.made_a_date(cell);
        }
        refuse(&self.place(cell), format_args!("{} is not {expected}", code_span(&cell.text)))
    }

    pub(super) fn size(&mut self, [first, second]: [&Column<'_>; 2]) -> Outcome<Dimensions> {
        let (row, [first, second]) = (self.row, [&first.title, &second.title]);
        let (Some(one), Some(other)) = (row.cell(first.column), row.cell(second.column)) else {
            let blank = if row.cell(first.column).is_none() { first } else { second };
            return refuse(
                &self.table.cell_place(row, blank.column),
                "it is empty, but the row has a size; fill it in",
            );
        };
        if first.column != second.column {
            // A unit that only one side's header states holds for both.
            let units = [first.unit.or(second.unit), second.unit.or(first.unit)];
            let sides = [self.length(one, &one.text, units[0])?, self.length(other, &other.text, units[1])?];
            let third =
                self.header.third_side().and_then(|third| Some((row.cell(third.title.column)?, third.title.unit)));
            let Some((cell, unit)) = third else { return Ok(Dimensions { sides, thickness: None }) };
            let third = self.length(cell, &cell.text, unit.or(units[0]))?;
            return Ok(Dimensions::of(sides.into_iter().chain([third]).collect(), None));
        }
        self.check(one)?;
        let texts = length::sides(&one.text);
        if !(2..=3).contains(&texts.len()) {
            return self.misread(one, "a size such as 800 x 300");
        }
        let unit = self.length(one, &texts[texts.len() - 1], first.unit)?.unit;
        let sides = texts.iter().map(|text| self.length(one, text, unit)).collect::<Outcome<Vec<Length>>>()?;
        Ok(Dimensions::of(sides, first.order.iter().position(Option::is_none).filter(|_| first.order.len() == 3)))
    }

    /// `third_side` is the thickness that the size gave.
    pub(super) fn material(&mut self, third_side: Option<Length>) -> Outcome<Material> {
        let mut words: Vec<&str> = Vec::new();
        let mut columns: Vec<&Column<'_>> = self.header.all(Role::Material).collect();
        columns.order_by_key(|column| column.candidate.rank);
        for cell in columns.into_iter().filter_map(|column| self.row.cell(column.title.column)) {
            self.check(cell)?;
            let is_told = words.iter().any(|told| told.to_lowercase().contains(&cell.text.to_lowercase()));
            words.extend((!is_told && !is_nothing(&cell.text)).then_some(cell.text.as_str()));
        }
        let mut thickness = third_side;
        if let Some(column) = self.header.column(Role::Thickness)
            && let Some(cell) = self.row.cell(column.title.column).filter(|cell| !is_nothing(&cell.text))
        {
            self.check(cell)?;
            match magnitude(&cell.text, None) {
                None if is_date(&cell.text) => return self.made_a_date(cell),
                // Lumber's `4/4`, or a grade, still tells materials apart.
                None => words.push(&cell.text),
                Some(_) => thickness = Some(self.length(cell, &cell.text, column.title.unit)?),
            }
        }
        Ok(Material { name: (!words.is_empty()).then(|| words.join(" ")), thickness })
    }

    /// The length in the column for `role`, unless it is blank or 0.
    pub(super) fn allowance(&mut self, role: Role) -> Outcome<Option<Length>> {
        let is_something = |cell: &&Cell| !is_nothing(&cell.text) && magnitude(&cell.text, None) != Some(0.0);
        let unit = self.header.column(role).and_then(|column| column.title.unit);
        self.cell(role).filter(is_something).map(|cell| self.length(cell, &cell.text, unit)).transpose()
    }

    fn length(&mut self, cell: &Cell, text: &str, column_unit: Option<Unit>) -> Outcome<Length> {
        let unit = match (column_unit, self.cell(Role::Unit)) {
            (None, Some(word)) => match unit_named(&word.text.to_lowercase()) {
                None => return self.misread(word, "a unit such as mm, cm or in"),
                unit => unit,
            },
            _ => column_unit.or(self.numbers.unit),
        };
        let Length { value, unit: own } =
            self.number(cell, text, unit, "a length such as 600, 412.5 mm or 23 5/8\"")?;
        if value.is_zero() {
            return self.misread(cell, "a length above 0");
        }
        if text.starts_with(['~', '≈']) {
            self.notes.add(
                &self.table.place,
                "sizes marked `~` were rounded by the program that wrote them, and are taken as they stand",
            );
        }
        let is_too_fine = exact_places(&value).is_some_and(|places| places > MOST_PLACES) && on_tape(&value).is_none();
        let shorter = is_too_fine
            .then(|| number::parse(&rounded(&value, MOST_PLACES)))
            .flatten()
            .filter(|shorter| !shorter.is_zero());
        if let Some(shorter) = &shorter {
            self.notes
                .add(&self.place(cell), format_args!("{} is rounded to {}", code_span(text), spell_number(shorter)));
        }
        Ok(Length { value: shorter.unwrap_or(value), unit: own.or(unit) })
    }

    fn number(&mut self, cell: &Cell, text: &str, unit: Option<Unit>, expected: &str) -> Outcome<Length> {
        self.check(cell)?;
        let stated = if cell.kind == CellKind::Number { Some(Decimal::Point) } else { self.options.decimal };
        let mark = match length::read(text, stated) {
            Ok(length) => return Ok(length),
            Err(Misfit::Ambiguous(mark)) => mark,
            Err(Misfit::Unreadable) => return self.misread(cell, expected),
        };
        let (Ok(point), Ok(comma)) =
            (length::read(text, Some(Decimal::Point)), length::read(text, Some(Decimal::Comma)))
        else {
            return self.misread(cell, expected);
        };
        // Nobody cuts thousands of inches or metres, and those who write 23.625 beside commas mean a fraction.
        let is_large_unit = matches!(point.unit.or(unit).or(self.options.units), Some(Unit::In | Unit::Ft | Unit::M));
        let is_long_decimal = mark == Decimal::Point
            && text.find('.').is_some_and(|digits| digits > 1)
            && self.table.separator != Some(';');
        let reading = match self.numbers.seen {
            Some(seen) => seen,
            None if is_large_unit || is_long_decimal => mark,
            None => {
                let choices = [("point", point), ("comma", comma)]
                    .map(|(mark, length)| Choice::new(spell_number(&length.value), "--decimal", mark));
                return ask(&self.place(cell), format_args!("{} reads two ways", code_span(text)), choices);
            }
        };
        let length = if reading == Decimal::Point { point } else { comma };
        if reading != mark || !(is_large_unit || is_long_decimal) {
            let (text, value) = (code_span(text), spell_number(&length.value));
            self.notes.add(
                &self.place(cell),
                format_args!("{text} is read as {value}, going by the other cells; `--decimal` says otherwise"),
            );
        }
        Ok(length)
    }

    /// The quantity times any number of sets, or `None` if its cell is blank.
    pub(super) fn count(&mut self) -> Outcome<Option<u64>> {
        let each = self.cell(Role::Quantity).map(|cell| self.whole_number(cell)).transpose()?;
        let sets = self.cell(Role::Times).map(|cell| self.whole_number(cell)).transpose()?;
        Ok(sets.map_or(each, |sets| Some(each.unwrap_or(1).saturating_mul(sets))))
    }

    fn whole_number(&mut self, cell: &Cell) -> Outcome<u64> {
        const EXPECTED: &str = "a whole number of pieces";
        self.check(cell)?;
        let text = cell.text.to_lowercase();
        let text = text.trim_start_matches(['x', '×', 'х', ' ']);
        let digits = text.trim_end_matches(|last: char| !last.is_numeric());
        let word = text[digits.len()..].trim_matches([' ', '.']);
        let counts_parts = ["", "x", "×", "х", "ea", "u", "no", "nos", "nr", "each"].contains(&word)
            || meanings(word).has_any(&[Meaning::Quantity, Meaning::QuantityOrOther, Meaning::Part, Meaning::Unit]);
        if !counts_parts {
            return self.misread(cell, EXPECTED);
        }
        let Length { value, unit } = self.number(cell, digits, None, EXPECTED)?;
        match value.to_integer().to_u64() {
            Some(count) if value.is_integer() && unit.is_none() => Ok(count),
            _ => self.misread(cell, EXPECTED),
        }
    }

    pub(super) fn cost(&mut self) -> Outcome<Option<Exact>> {
        let Some(cell) = self.cell(Role::Price) else { return Ok(None) };
        let digits = cell.text.trim_matches(|currency: char| !currency.is_ascii_digit() && !"-.".contains(currency));
        self.number(cell, digits, None, "a price").map(|price| Some(price.value))
    }

    pub(super) fn flag(&self, role: Role) -> Outcome<Option<bool>> {
        let Some(cell) = self.cell(role) else { return Ok(None) };
        self.check(cell)?;
        match meanings(&cell.text) {
            word if word.has(Meaning::Yes) => Ok(Some(true)),
            word if word.has(Meaning::No) => Ok(Some(false)),
            _ => self.misread(cell, "yes or no"),
        }
    }
}

/// Whether `text` is a dash, "none" or the like.
pub(super) fn is_nothing(text: &str) -> bool {
    text.len() <= 16 && meanings(text).has(Meaning::No)
}
