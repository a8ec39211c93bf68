//! The page of one distinct sheet.

use std::collections::BTreeMap;

use super::cuts::CutList;
use super::{Column, Lead, Row, Table};
use crate::atlas::Sprites;
use crate::diagnostic::counted;
use crate::geometry::Rect;
use crate::model::{Placement, Problem};
use crate::notation::number::{Ruler, percent};
use crate::plan::CutPlan;
use crate::render::drawing::{SheetDrawing, Workshop};
use crate::render::finish;
use crate::render::pattern::Pattern;

/// Where the spec has no `offcut`, one is worth listing from this part of its sheet's area, and of its shorter side.
const LEAST_AREA_SHARE: f64 = 0.01;
const LEAST_SIDE_SHARE: f64 = 0.04;

pub(in crate::render) struct SheetReport<'a> {
    pub(in crate::render) heading: String,
    pub(in crate::render) detail: String,
    pub(in crate::render) tables: Vec<Table>,
    pub(super) pattern: Pattern<'a>,
    /// Its offcuts are those worth listing.
    pub(super) plan: CutPlan,
    problem: &'a Problem,
    sprites: &'a Sprites,
}

/// The copies of one piece on a sheet.
struct Copies<'a> {
    first: Placement,
    count: u64,
    /// The rows and columns that they are parted from.
    blanks: Vec<&'a str>,
}

impl<'a> SheetReport<'a> {
    pub(super) fn of(
        problem: &'a Problem,
        sprites: &'a Sprites,
        pattern: Pattern<'a>,
        mut plan: CutPlan,
        number: usize,
        count: usize,
    ) -> SheetReport<'a> {
        let ruler = Ruler::new(problem.grid);
        let (width, height) = SheetDrawing::extent(problem, &pattern);
        let is_sizeable = |offcut: &Rect| {
            offcut.area() as f64 >= LEAST_AREA_SHARE * width * height
                && offcut.width().min(offcut.height()) as f64 >= LEAST_SIDE_SHARE * width.min(height)
        };
        plan.offcuts.retain(|offcut| problem.least_offcut.is_some() || is_sizeable(offcut));

        let mut detail = Vec::from_iter(pattern.material(problem).map(str::to_owned));
        detail.extend([pattern.size_text(&ruler), format!("{} used", percent(&pattern.utilization(problem)))]);
        if !plan.cuts.is_empty() {
            detail.extend([counted(plan.work.cuts, "cut"), counted(plan.work.settings, "fence setting")]);
        }
        let alike = if pattern.times > 1 { format!("cut {} alike from ", pattern.times) } else { String::new() };
        let cuts = CutList { problem, pattern: &pattern, cuts: &plan.cuts, offcuts: &plan.offcuts, ruler: &ruler };
        let mut tables = vec![pieces(problem, &pattern, &ruler), cuts.table()];
        tables.retain(|table| !table.rows.is_empty());
        SheetReport {
            heading: format!("Sheet {number} of {count}: {alike}{}", pattern.container.name),
            detail: detail.join(" · "),
            tables,
            pattern,
            plan,
            problem,
            sprites,
        }
    }

    pub(in crate::render) fn drawing(&self) -> Workshop<'_> {
        Workshop { problem: self.problem, sprites: self.sprites, pattern: &self.pattern, plan: &self.plan }
    }
}

fn pieces(problem: &Problem, pattern: &Pattern<'_>, ruler: &Ruler) -> Table {
    let mut copies: BTreeMap<usize, Copies<'_>> = BTreeMap::new();
    for placement in &pattern.sheet.placements {
        let whole = &problem.pieces[placement.piece];
        for at in placement.parted(problem) {
            let copies = copies.entry(at.piece).or_insert(Copies { first: at, count: 0, blanks: Vec::new() });
            copies.count += 1;
            if whole.blank.is_some() && !copies.blanks.contains(&whole.name.as_str()) {
                copies.blanks.push(&whole.name);
            }
        }
    }
    let row = |(index, Copies { first, count, blanks }): (usize, Copies<'_>)| {
        let piece = &problem.pieces[index];
        let grain = finish::grain_of(problem, pattern.container, &first).map(|axis| first.bounds(problem).span(axis));
        let cells = vec![
            piece.name.clone(),
            finish::cut_size(piece, ruler),
            count.to_string(),
            grain.map(|(low, high)| format!("along {}", ruler.length(high - low))).unwrap_or_default(),
            finish::finished_size(problem, piece, ruler).unwrap_or_default(),
            finish::bands(problem, piece, ruler).join("; "),
            blanks.join(", "),
        ];
        Row { lead: Lead::Piece(index), cells }
    };
    let columns = [
        Column::words("Piece"),
        Column::size(problem),
        Column::figures("Qty"),
        Column::words("Grain"),
        Column::words("Finished"),
        Column::words("Bands"),
        Column::words("Blank"),
    ];
    let table = Table::new("Pieces", &columns, copies.into_iter().map(row).collect());
    table.noted(if pattern.times > 1 { "From each of these sheets." } else { "" })
}
