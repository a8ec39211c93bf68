//! What the workshop's report says. The PDF and the HTML page only set it out.

mod cuts;
mod sheet;
mod summary;

use super::Subject;
use super::drawing::Align;
use super::pattern::Pattern;
use crate::atlas::Sprites;
use crate::model::{Edges, Problem, Unit};
use crate::plan::Plans;

pub(super) use sheet::SheetReport;

const MOST_RUNS_LISTED: usize = 8;

pub(super) struct Report<'a> {
    pub(super) problem: &'a Problem,
    pub(super) title: &'a str,
    /// What the reader must know first: units, kerf, and how the cuts are made.
    pub(super) subtitle: String,
    /// Each with its name.
    pub(super) figures: Vec<(&'static str, String)>,
    pub(super) tables: Vec<Table>,
    pub(super) sheets: Vec<SheetReport<'a>>,
}

pub(super) struct Table {
    pub(super) title: &'static str,
    /// How to read it.
    pub(super) note: String,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
}

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) name: &'static str,
    pub(super) align: Align,
    pub(super) bold: bool,
}

pub(super) struct Row {
    pub(super) lead: Lead,
    pub(super) cells: Vec<String>,
}

/// What stands before a row's cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lead {
    Nothing,
    /// The colour and key of the piece of that index.
    Piece(usize),
    /// The line of the edge band of that index.
    Band(usize),
    /// A box to tick.
    Tick,
}

impl<'a> Report<'a> {
    pub(super) fn of(Subject { problem, layout, title, .. }: Subject<'a>, sprites: &'a Sprites) -> Report<'a> {
        let patterns = Pattern::distinct(problem, layout);
        let (count, plans) = (patterns.len(), Plans::new(problem));
        let sheets: Vec<SheetReport<'a>> = patterns
            .into_iter()
            .zip(1..)
            .map(|(pattern, number)| {
                let plan = plans.of(pattern.sheet);
                SheetReport::of(problem, sprites, pattern, plan, number, count)
            })
            .collect();
        Report {
            problem,
            title: if title.is_empty() { "Cutting plan" } else { title },
            subtitle: summary::subtitle(problem),
            figures: summary::figures(problem, layout, &sheets),
            tables: summary::tables(problem, layout, &sheets),
            sheets,
        }
    }

    pub(super) fn is_imperial(&self) -> bool {
        matches!(self.problem.grid.unit, Some(Unit::In | Unit::Ft))
    }
}

impl Table {
    /// Columns that are empty in every row are left out.
    fn new(title: &'static str, columns: &[Column], mut rows: Vec<Row>) -> Table {
        let used: Vec<bool> =
            (0..columns.len()).map(|index| rows.iter().any(|row| !row.cells[index].is_empty())).collect();
        for row in &mut rows {
            let mut keep = used.iter();
            row.cells.retain(|_| keep.next() == Some(&true));
        }
        let columns = columns.iter().zip(&used).filter(|&(_, &used)| used).map(|(column, _)| *column).collect();
        Table { title, note: String::new(), columns, rows }
    }

    fn noted(self, note: impl Into<String>) -> Table {
        Table { note: note.into(), ..self }
    }

    pub(super) fn has_leads(&self) -> bool {
        self.rows.first().is_some_and(|row| row.lead != Lead::Nothing)
    }
}

impl Column {
    const fn words(name: &'static str) -> Column {
        Column { name, align: Align::Start, bold: false }
    }

    const fn figures(name: &'static str) -> Column {
        Column { name, align: Align::End, bold: false }
    }

    /// Of a piece as it is cut.
    fn size(problem: &Problem) -> Column {
        let is_finished = problem.pieces.iter().all(|piece| piece.edges == Edges::default());
        Column::words(if is_finished { "Size" } else { "Cut size" })
    }

    const fn bold(self) -> Column {
        Column { bold: true, ..self }
    }
}

/// Rising numbers, with runs as ranges.
fn listed(numbers: &[usize]) -> String {
    let run = |run: &[usize]| match run {
        [first, _, .., last] => format!("{first}–{last}"),
        _ => run.iter().map(usize::to_string).collect::<Vec<_>>().join(", "),
    };
    let mut runs = numbers.chunk_by(|one, next| one + 1 == *next);
    let mut parts: Vec<String> = runs.by_ref().take(MOST_RUNS_LISTED).map(run).collect();
    parts.extend(runs.next().map(|_| "…".into()));
    parts.join(", ")
}
