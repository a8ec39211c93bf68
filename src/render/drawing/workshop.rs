//! A sheet as the workshop needs it: with its numbered cuts, offcuts and grain, and a tag on every small piece.

use super::annotator::Annotator;
use super::{Canvas, Frame, Paint, Point, SheetDrawing, Style};
use crate::atlas::Sprites;
use crate::geometry::Axis;
use crate::model::Problem;
use crate::notation::number::Ruler;
use crate::plan::{Cut, CutPlan};
use crate::render::pattern::Pattern;
use crate::slices::StableSort;

/// With more pieces than this on a sheet, their tags and the cuts' numbers would hide the drawing.
const MOST_TAGGED: usize = 300;

pub(in crate::render) struct Workshop<'a> {
    pub(in crate::render) problem: &'a Problem,
    pub(in crate::render) sprites: &'a Sprites,
    pub(in crate::render) pattern: &'a Pattern<'a>,
    pub(in crate::render) plan: &'a CutPlan,
}

impl Workshop<'_> {
    /// How much of `room`, from its top, the drawing takes in type of `size`.
    pub(in crate::render) fn height(&self, room: Frame, size: f64) -> f64 {
        self.fit(room, size).0.bottom() + SheetDrawing::margin(size) - room.y
    }

    /// The container's place in `room`, and the scale.
    fn fit(&self, room: Frame, size: f64) -> (Frame, f64) {
        let (margin, (width, height)) = (SheetDrawing::margin(size), SheetDrawing::extent(self.problem, self.pattern));
        let scale = ((room.width - margin - size) / width).min((room.height - 2.0 * margin) / height);
        (Frame::new(room.x + margin, room.y + margin, width * scale, height * scale), scale)
    }

    pub(in crate::render) fn draw(&self, canvas: &mut dyn Canvas, room: Frame, size: f64) {
        let ((frame, scale), ruler) = (self.fit(room, size), Ruler::new(self.problem.grid));
        let sheet = SheetDrawing {
            problem: self.problem,
            sprites: self.sprites,
            ruler: &ruler,
            pattern: self.pattern,
            frame,
            scale,
            size,
            has_key: true,
            preview: None,
        };
        let parts = sheet.draw(canvas);
        let taken = parts.iter().flat_map(|part| part.lines.iter().chain(&part.arrow)).copied().collect();
        let mut notes = Annotator { canvas, room: Frame { height: self.height(room, size), ..room }, size, taken };
        if let Some(grain) = self.pattern.grain_text() {
            notes.caption((frame.x, frame.y - 1.1 * size), grain);
        }
        if parts.len() > MOST_TAGGED {
            return;
        }
        let unlabelled = parts.iter().filter(|part| part.lines.is_empty());
        let small: Vec<(usize, Frame)> = unlabelled.map(|part| (part.piece, part.frame)).collect();
        notes.taken.extend(small.iter().map(|&(_, frame)| Frame::around(frame.centre(), size / 2.0, size / 2.0)));
        notes.taken.extend(self.pattern.container.defects.iter().map(|defect| sheet.frame_of(defect)));
        for offcut in &self.plan.offcuts {
            notes.offcut(sheet.frame_of(offcut), &ruler.size(offcut.width(), offcut.height()));
        }
        let lines: Vec<[Point; 2]> = self.plan.cuts.iter().map(|cut| line_of(&sheet, cut)).collect();
        notes.canvas.lines(&lines, Style::stroked(Paint::Cut, size / 14.0));
        notes.tags(&small);
        // Short cuts have the least choice of place, so they choose first.
        let mut order: Vec<usize> = (0..lines.len()).collect();
        order.order_by_key(|&index| self.plan.cuts[index].length());
        order.into_iter().for_each(|index| notes.badge(lines[index], index + 1));
    }
}

fn line_of(sheet: &SheetDrawing<'_>, cut: &Cut) -> [Point; 2] {
    let blade = sheet.frame_of(&cut.panel.with_span(cut.axis, cut.at, cut.at + sheet.problem.kerf));
    let (x, y) = blade.centre();
    match cut.axis {
        Axis::X => [(x, blade.bottom()), (x, blade.y)],
        Axis::Y => [(blade.x, y), (blade.right(), y)],
    }
}
