//! A table in which no header is known.

use super::profile::{Profile, magnitude, whole_number};
use crate::import::options::{Options, Target};
use crate::import::refusal::{Choice, Outcome, ask, refuse};
use crate::import::table::{Row, Table};
use crate::slices::StableSort;

const FAULT: &str = "no row names the columns of a size, as a header such as `Name, Length, Width, Qty` would";

/// Refuses `table`, and offers the reading that its cells suggest.
pub(super) fn refusal<T>(table: &Table, options: &Options) -> Outcome<T> {
    let rows: Vec<&Row> = table.rows.iter().filter(|row| row.has_figures()).collect();
    let width = rows.iter().filter_map(|row| row.cells.last()).map(|cell| cell.column + 1).max().unwrap_or(0);
    let profiles: Vec<Profile<'_>> = (0..width).map(|column| Profile::of(column, &rows)).collect();
    let mean = |&column: &usize| {
        let sizes: Option<Vec<f64>> = profiles[column].values.iter().map(|value| magnitude(value, None)).collect();
        sizes.filter(|sizes| !sizes.is_empty()).map(|sizes| sizes.iter().sum::<f64>() / sizes.len() as f64)
    };
    let mut numbers: Vec<(usize, f64)> = (0..width).filter_map(|column| Some((column, mean(&column)?))).collect();
    numbers.order_by(|one, other| other.1.total_cmp(&one.1));
    let is_named = options.assignments().any(|assignment| matches!(assignment.target, Target::Header(_)));
    let ([(one, _), (other, _), rest @ ..], false) = (&numbers[..], is_named) else {
        return refuse(
            &table.place,
            format_args!("{FAULT}; add one, or say what the columns are, as in `--columns name,length,width`"),
        );
    };
    let mut roles = vec!["-"; width];
    (roles[*one.min(other)], roles[*one.max(other)]) = ("length", "width");
    let is_whole = |column: &usize| profiles[*column].all(|value| whole_number(value).is_some());
    let words = || (0..width).filter(|&column| profiles[column].is_words());
    let guesses = [
        (rest.iter().rev().map(|&(column, _)| column).find(is_whole), "quantity"),
        (words().find(|&column| !profiles[column].has_repeats()), "name"),
        (words().find(|&column| profiles[column].has_repeats()), "material"),
    ];
    guesses.into_iter().for_each(|(column, role)| column.into_iter().for_each(|column| roles[column] = role));
    let label = format!("columns in the order {}", roles.join(", ").replace('-', "ignored"));
    ask(&table.place, FAULT, [Choice::new(label, "--columns", roles.join(","))])
}
