//! Whether a [`Layout`] is valid for a [`Problem`]. It shares no code with the solvers.
//!
//! Pieces left out are no fault: partial layouts, and pins alone, are valid.

mod clashes;
mod cover;
mod cut_tree;
mod fault;
mod glance;
mod placed;
mod room;
pub(crate) mod saw;
#[cfg(test)]
pub(crate) mod tests;

use std::collections::BTreeMap;

use crate::geometry::{Len, MAX_LEN, Rect};
use crate::model::{Layout, Piece, Problem, Sheet, SheetSize};
use crate::slices::StableSort;

pub(crate) use clashes::are_disjoint;
pub(crate) use cut_tree::{CutTree, Node};
pub(crate) use fault::{Fault, FaultKind};
pub(crate) use placed::Shapes;
pub(crate) use room::clears_defects;

pub(crate) fn is_valid(problem: &Problem, layout: &Layout) -> bool {
    faults(problem, layout).is_empty()
}

/// What is wrong with `layout`, in the order of its sheets and placements.
///
/// A placement is reported against one neighbour at most, so the list grows with the layout and not with its square.
pub(crate) fn faults(problem: &Problem, layout: &Layout) -> Vec<Fault> {
    let mut faults = counting_faults(problem, layout);
    faults.extend(geometric_faults(problem, &layout.sheets));
    faults.order_by_cached_key(|fault| (fault.sheet, fault.placements().last().copied()));
    faults
}

/// What is wrong with one sheet, whatever the others use up.
pub(crate) fn faults_on(problem: &Problem, sheet: &Sheet) -> Vec<Fault> {
    geometric_faults(problem, std::slice::from_ref(sheet))
}

fn geometric_faults(problem: &Problem, sheets: &[Sheet]) -> Vec<Fault> {
    let (mut faults, mut shapes) = (Vec::new(), Shapes::new(problem));
    let mut flawed: BTreeMap<usize, Vec<(usize, &Sheet)>> = BTreeMap::new();
    for (index, sheet) in sheets.iter().enumerate() {
        let off_grid = |coordinate: Len| !(-MAX_LEN..=MAX_LEN).contains(&coordinate);
        if let Some(placement) = sheet.placements.iter().position(|at| off_grid(at.x) || off_grid(at.y)) {
            faults.push(Fault { sheet: index, kind: FaultKind::Outside { placement } });
            continue;
        }
        faults.extend(sheet_faults(problem, sheet, &mut shapes).into_iter().map(|kind| Fault { sheet: index, kind }));
        if !problem.containers[sheet.container].defects.is_empty() {
            flawed.entry(sheet.container).or_default().push((index, sheet));
        }
    }
    for (container, sheets) in flawed {
        faults.extend(clashes::with_defects(problem, container, &sheets, &mut shapes));
    }
    faults
}

fn counting_faults(problem: &Problem, layout: &Layout) -> Vec<Fault> {
    let placed = layout.placed_counts(problem);
    let mut used = vec![0; problem.containers.len()];
    for sheet in &layout.sheets {
        used[sheet.container] += u64::from(sheet.times);
    }
    // Each excess is blamed on the sheet or placement that first passes the count.
    let passes = |seen: &mut u64, times: u32, count: u32| {
        let within = *seen <= u64::from(count);
        *seen += u64::from(times);
        within && *seen > u64::from(count)
    };
    let (mut sheets_seen, mut copies_seen) = (vec![0; used.len()], vec![0; placed.len()]);
    let mut faults = Vec::new();
    for (index, sheet) in layout.sheets.iter().enumerate() {
        let container = sheet.container;
        if let Some(count) = problem.containers[container].count
            && passes(&mut sheets_seen[container], sheet.times, count)
        {
            faults.push(Fault { sheet: index, kind: FaultKind::TooManyContainers { used: used[container], count } });
        }
        for (placement, at) in sheet.placements.iter().enumerate() {
            let Piece { count, unlimited, .. } = problem.pieces[at.piece];
            if !unlimited && passes(&mut copies_seen[at.piece], sheet.times, count) {
                let kind = FaultKind::TooManyCopies { placement, placed: placed[at.piece], count };
                faults.push(Fault { sheet: index, kind });
            }
        }
    }
    faults
}

fn sheet_faults(problem: &Problem, sheet: &Sheet, shapes: &mut Shapes<'_>) -> Vec<FaultKind> {
    let container = &problem.containers[sheet.container];
    let mut faults = placement_faults(problem, sheet);
    if container.is_auto() {
        let size = SheetSize::unrounded(problem, sheet);
        if size.exceeds_max(&problem.grid, container) {
            faults.push(FaultKind::ExceedsMax { size });
        } else if size.exceeds_aspect(container) {
            faults.push(FaultKind::ExceedsAspect { size });
        }
    }
    if glance::proves_apart(problem, sheet) {
        return faults;
    }
    let clashes = clashes::between_placements(problem, sheet, shapes);
    // No saw parts pieces that overlap, and saying so as well would only be noise.
    if clashes.is_empty() {
        faults.extend(saw::fault(problem, sheet));
    }
    faults.extend(clashes);
    faults
}

fn placement_faults(problem: &Problem, sheet: &Sheet) -> Vec<FaultKind> {
    let container = &problem.containers[sheet.container];
    let trim = container.trim;
    let whole = Rect::new(0, 0, container.width.unwrap_or(MAX_LEN), container.height.unwrap_or(MAX_LEN));
    let inner = Rect::new(trim.left, trim.bottom, whole.x1 - trim.right, whole.y1 - trim.top);
    let mut faults = Vec::new();
    for (placement, at) in sheet.placements.iter().enumerate() {
        let (piece, bounds) = (&problem.pieces[at.piece], at.cell(problem, container));
        if piece.material != container.material {
            faults.push(FaultKind::WrongMaterial { placement });
        }
        if !piece.poses.allows_rotation(at.pose.rotation) {
            faults.push(FaultKind::ForbiddenRotation { placement });
        } else if !piece.follows_grain(container, at.pose.rotation) {
            faults.push(FaultKind::AgainstGrain { placement });
        }
        if container.align.is_some_and(|align| at.x % align != 0 || at.y % align != 0) {
            faults.push(FaultKind::Misaligned { placement });
        }
        if at.pose.mirrored && !piece.poses.mirror {
            faults.push(FaultKind::ForbiddenMirror { placement });
        }
        if !whole.contains(&bounds) {
            faults.push(FaultKind::Outside { placement });
        } else if !inner.contains(&bounds) {
            faults.push(FaultKind::InTrim { placement });
        }
    }
    faults
}
