//! A label for each piece, in the order in which they leave the saw.

mod face;
mod stock;

use super::export::Unfit;
use super::pattern::Pattern;
use super::pdf::Document;
use super::{Exported, Subject};
use crate::model::Parting;
use crate::notation::number::Ruler;
use crate::plan::Plans;
use face::Face;

pub(crate) use stock::LabelStock;

pub(super) const MOST_LABELS: u64 = 50_000;

pub(super) fn write(Subject { problem, layout, title, .. }: Subject<'_>, stock: LabelStock) -> Result<Exported, Unfit> {
    let total: u64 = problem.parted_counts(layout.placed_counts(problem)).iter().sum();
    if total > MOST_LABELS {
        return Err(Unfit::TooManyLabels);
    }
    let (page, ruler) = (stock.page(), Ruler::new(problem.grid));
    let mut document = Document::new(page.size.0, page.size.1).at_true_size(1.0);
    let (mut printed, mut parting) = (0, Parting::default());
    let plans = Plans::new(problem);
    for (pattern, sheet) in Pattern::distinct(problem, layout).iter().zip(1..) {
        let order = plans.of(pattern.sheet).order;
        for copy in 1..=pattern.times {
            let of_copy = if pattern.times > 1 { format!(" ({copy} of {})", pattern.times) } else { String::new() };
            let parts = parting.next(problem, pattern.sheet);
            for freed in &order {
                let member = freed.member.unwrap_or(0);
                let part = parts[parts.partition_point(|part| part.source < freed.placement) + member];
                let slot = printed % page.capacity();
                if slot == 0 {
                    document.turn_page();
                }
                printed += 1;
                let face = Face {
                    problem,
                    ruler: &ruler,
                    pattern,
                    at: part.placement,
                    blank: part.group.map(|group| (group, member)),
                    whence: &format!("Sheet {sheet}{of_copy} · No. {printed}"),
                    job: title,
                };
                face.draw(&mut document, page.frame(slot));
            }
        }
    }
    Ok(document.finish(format!("Labels {title}").trim_end()))
}
