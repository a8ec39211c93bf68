//! A layout as geometry, which the panel draws at whatever size it has. `protocol.ts` has the other half.
//!
//! Lengths are in steps of the grid. A piece is described as declared, and each placement poses it.

use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::sprites;
use crate::geometry::{Axis, Len, Pose, Rect};
use crate::ide;
use crate::lsp::images::Folder;
use crate::model::{Exact, Layout, Piece, Placement, Problem, Sheet, SheetSize};
use crate::notation::number::{Ruler, approximate};
use crate::plan::{Cut, CutKind, CutPlan, Plans, Side, Work};
use crate::render;
use crate::verify::Fault;

/// Left, bottom, width and height.
type Frame = [Len; 4];

#[derive(Serialize)]
pub(super) struct Scene<'a> {
    pieces: Vec<ScenePiece<'a>>,
    sheets: Vec<SceneSheet<'a>>,
    /// The work at the saw, in words. Empty without `guillotine`, and for a layout with faults.
    work: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ScenePiece<'a> {
    name: &'a str,
    width: Len,
    height: Len,
    /// In words.
    size: String,
    /// The copies that the layout leaves out.
    missing: u64,
    /// A block's boundary.
    rings: Option<Vec<Vec<(Len, Len)>>>,
    /// Its largest box, which takes the label.
    core: Frame,
    grain: Option<&'static str>,
    /// Each banded edge, and its band's name.
    bands: Vec<(&'static str, &'a str)>,
    /// A blank's pieces.
    members: Vec<Member>,
    image: Option<String>,
}

#[derive(Serialize)]
struct Member {
    piece: usize,
    x: Len,
    y: Len,
}

#[derive(Serialize)]
struct SceneSheet<'a> {
    /// As in the printed plan, where sheets that are cut alike share one.
    number: usize,
    name: &'a str,
    times: u32,
    size: String,
    usage: String,
    /// A padded `auto` side can end between two steps.
    width: f64,
    height: f64,
    /// Top, right, bottom and left.
    trim: [Len; 4],
    defects: Vec<Frame>,
    grain: Option<&'static str>,
    faulty: bool,
    placements: Vec<ScenePlacement>,
    /// In saw order.
    cuts: Vec<SceneCut>,
    offcuts: Vec<Offcut>,
}

#[derive(Serialize)]
struct ScenePlacement {
    piece: usize,
    x: Len,
    y: Len,
    rotation: u16,
    mirrored: bool,
    pinned: bool,
    faulty: bool,
}

#[derive(Serialize)]
struct SceneCut {
    /// What is on the saw.
    panel: Frame,
    /// What the blade takes of it.
    blade: Frame,
    /// The panel's edge that runs along the fence.
    fence: Frame,
    label: String,
}

#[derive(Serialize)]
struct Offcut {
    frame: Frame,
    size: String,
}

/// The plan of each sheet, which is empty for one with faults. `None` once the picture is `outdated`.
pub(super) fn plans(
    problem: &Problem,
    layout: &Layout,
    faults: &[Fault],
    outdated: &AtomicBool,
) -> Option<Vec<CutPlan>> {
    let faulty: FxHashSet<usize> = faults.iter().map(|fault| fault.sheet).collect();
    let plans = Plans::new(problem);
    let plan = |(index, sheet): (usize, &Sheet)| match faulty.contains(&index) || sheet.placements.is_empty() {
        _ if outdated.load(Ordering::Relaxed) => None,
        true => Some(CutPlan::default()),
        false => Some(plans.of(sheet)),
    };
    layout.sheets.iter().enumerate().map(plan).collect()
}

impl<'a> Scene<'a> {
    /// Without `plans`, it has no cuts and no offcuts.
    pub(super) fn of(
        problem: &'a Problem,
        layout: &Layout,
        faults: &[Fault],
        plans: &[CutPlan],
        folder: &Folder,
    ) -> Scene<'a> {
        let mut blamed: Vec<Option<FxHashSet<usize>>> = vec![None; layout.sheets.len()];
        for fault in faults {
            blamed[fault.sheet].get_or_insert_default().extend(fault.placements());
        }
        let mut work = String::new();
        if plans.len() == layout.sheets.len() && faults.is_empty() && problem.guillotine.is_some() {
            let total = Work::total(plans.iter().zip(layout.sheets.iter().map(|sheet| sheet.times)));
            work = ide::work_summary(&total, layout.distinct_sheets(problem)).join(" · ");
        }
        let mut missing = vec![0; problem.pieces.len()];
        layout.unplaced(problem).into_iter().for_each(|(piece, copies)| missing[piece] = copies);
        let pieces =
            missing.into_iter().enumerate().map(|(piece, missing)| ScenePiece::of(problem, piece, missing, folder));
        let unplanned = CutPlan::default();
        let plans = plans.iter().chain(std::iter::repeat(&unplanned));
        let sheets = layout.sheets.iter().zip(numbers(problem, layout)).zip(plans.zip(&blamed));
        let sheets = sheets
            .map(|((sheet, number), (plan, blamed))| SceneSheet::of(problem, sheet, number, plan, blamed.as_ref()));
        Scene { pieces: pieces.collect(), sheets: sheets.collect(), work }
    }
}

/// An empty sheet is not printed, so it has 0.
fn numbers(problem: &Problem, layout: &Layout) -> Vec<usize> {
    let (mut numbers, mut last) = (Vec::with_capacity(layout.sheets.len()), 0);
    for (sheet, first) in layout.sheets.iter().zip(layout.first_alike(problem)) {
        let is_new = first == numbers.len() && !sheet.placements.is_empty();
        last += usize::from(is_new);
        numbers.push(if is_new { last } else { numbers.get(first).copied().unwrap_or(0) });
    }
    numbers
}

impl<'a> ScenePiece<'a> {
    fn of(problem: &'a Problem, index: usize, missing: u64, folder: &Folder) -> ScenePiece<'a> {
        let piece: &Piece = &problem.pieces[index];
        let (width, height) = piece.shape.size(Pose::default());
        let as_declared = Placement { piece: index, x: 0, y: 0, pose: Pose::default(), pinned: false };
        let members = as_declared.parted(problem).filter(|_| piece.blank.is_some());
        ScenePiece {
            name: &piece.name,
            width,
            height,
            size: Ruler::new(problem.grid).size(width, height),
            missing,
            rings: (!piece.shape.is_rect()).then(|| render::rings(&piece.shape)),
            core: piece.shape.boxes().iter().max_by_key(|part| part.area()).map(frame).unwrap_or_default(),
            grain: piece.grain.map(direction),
            bands: piece.edges.banded().map(|(edge, band)| (edge.keyword(), &*problem.bandings[band].name)).collect(),
            members: members.map(|Placement { piece, x, y, .. }| Member { piece, x, y }).collect(),
            image: sprites::key(problem, piece, folder),
        }
    }
}

impl<'a> SceneSheet<'a> {
    fn of(
        problem: &'a Problem,
        sheet: &Sheet,
        number: usize,
        plan: &CutPlan,
        blamed: Option<&FxHashSet<usize>>,
    ) -> SceneSheet<'a> {
        let (container, ruler) = (&problem.containers[sheet.container], Ruler::new(problem.grid));
        let (size, trim) = (SheetSize::of(problem, sheet), container.trim);
        let steps = |side: &Exact| approximate(&(side / problem.grid.step()));
        let is_grained = sheet
            .placements
            .iter()
            .flat_map(|at| at.parted(problem))
            .any(|at| problem.pieces[at.piece].grain.is_some());
        let placement = |(index, at): (usize, &Placement)| ScenePlacement {
            piece: at.piece,
            x: at.x,
            y: at.y,
            rotation: at.pose.rotation.degrees(),
            mirrored: at.pose.mirrored,
            pinned: at.pinned,
            faulty: blamed.is_some_and(|blamed| blamed.contains(&index)),
        };
        let offcut = |offcut: &Rect| Offcut { frame: frame(offcut), size: ruler.size(offcut.width(), offcut.height()) };
        SceneSheet {
            number,
            name: &container.name,
            times: sheet.times,
            size: ruler.with_unit(format!(
                "{} × {}",
                ruler.exact_length(&size.width),
                ruler.exact_length(&size.height)
            )),
            usage: ide::sheet_usage(problem, sheet),
            width: steps(&size.width),
            height: steps(&size.height),
            trim: [trim.top, trim.right, trim.bottom, trim.left],
            defects: container.defects.iter().map(frame).collect(),
            grain: container.grain_axis().filter(|_| is_grained).map(direction),
            faulty: blamed.is_some(),
            placements: sheet.placements.iter().enumerate().map(placement).collect(),
            cuts: plan.cuts.iter().map(|cut| SceneCut::of(problem, sheet, cut)).collect(),
            offcuts: plan.offcuts.iter().map(offcut).collect(),
        }
    }
}

impl SceneCut {
    fn of(problem: &Problem, sheet: &Sheet, cut: &Cut) -> SceneCut {
        let (ruler, (low, high)) = (Ruler::new(problem.grid), cut.panel.span(cut.axis));
        let (edge, side) = match (cut.fence_side, cut.axis) {
            (Side::Low, Axis::X) => (low, "left"),
            (Side::High, Axis::X) => (high, "right"),
            (Side::Low, Axis::Y) => (low, "bottom"),
            (Side::High, Axis::Y) => (high, "top"),
        };
        let purpose = match cut.kind {
            CutKind::Stage(stage) => format!("stage {stage}"),
            kind => kind.word().to_owned(),
        };
        let mut label = format!("{} from the {side} ({purpose})", ruler.with_unit(ruler.length(cut.fence)));
        let whole = cut.frees.iter().flatten().map(|&placement| sheet.placements[placement].piece);
        let members = cut.members.iter().flatten().filter_map(|freed| {
            let blank = problem.pieces[sheet.placements[freed.placement].piece].blank.as_ref()?;
            blank.members.get(freed.member?).copied()
        });
        let freed: Vec<&str> = whole.chain(members).map(|piece| &*problem.pieces[piece].name).collect();
        label.extend((!freed.is_empty()).then(|| format!(", which gives {}", freed.join(" and "))));
        let blade = cut.panel.with_span(cut.axis, cut.at.clamp(low, high), (cut.at + problem.kerf).clamp(low, high));
        SceneCut {
            panel: frame(&cut.panel),
            blade: frame(&blade),
            fence: frame(&cut.panel.with_span(cut.axis, edge, edge)),
            label,
        }
    }
}

fn frame(rect: &Rect) -> Frame {
    [rect.x0, rect.y0, rect.width(), rect.height()]
}

fn direction(axis: Axis) -> &'static str {
    if axis == Axis::X { "horizontal" } else { "vertical" }
}
