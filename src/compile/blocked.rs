//! Why pieces cannot be placed, where more stock would not help.

use std::cmp::Reverse;

use super::Analysis;
use crate::diagnostic::{Code, Diagnostic, code_span};
use crate::geometry::{Len, MAX_LEN};
use crate::model::{Container, Piece, Problem};
use crate::slices::StableSort;
use crate::syntax::Keyword;
use crate::verify::clears_defects;

/// The most pieces that are looked into.
const MAX_EXAMINED: usize = 20;

/// The most pairs of a piece's box and a defect that are looked at for one piece after a search.
const MAX_PAIRS: usize = 200_000;

/// The same for all pieces together, on every edit.
pub(super) const PAIRS_AT_A_GLANCE: usize = 10_000;

/// `missing` has each piece that a search left out, and how many copies.
pub(super) fn cause(analysis: &Analysis, missing: &[(usize, u64)]) -> Option<Diagnostic> {
    let problem = &analysis.problem;
    largest(problem, missing.iter().map(|&(piece, _)| piece).collect()).find_map(|index| {
        let is_stock =
            |container: &Container| container.material == problem.pieces[index].material && container.count != Some(0);
        let stock: Vec<usize> = (0..problem.containers.len()).filter(|&it| is_stock(&problem.containers[it])).collect();
        let is_affordable = pairs(problem, index, &stock) <= MAX_PAIRS;
        let blocked = is_affordable.then(|| behind_defects(analysis, index, &stock)).flatten();
        blocked.or_else(|| past_the_limit(analysis, index, &stock))
    })
}

/// Those of the largest `pieces` that defects keep out of all `stock`, as far as the `budget` of pairs goes.
pub(super) fn at_a_glance(
    analysis: &Analysis,
    pieces: &[usize],
    stock: &[usize],
    budget: &mut usize,
) -> Vec<(usize, Diagnostic)> {
    let problem = &analysis.problem;
    if stock.iter().all(|&container| problem.containers[container].defects.is_empty()) {
        return Vec::new();
    }
    let mut afford = |piece: usize| budget.checked_sub(pairs(problem, piece, stock)).map(|left| *budget = left);
    let examined = largest(problem, pieces.to_vec()).take_while(|&piece| afford(piece).is_some());
    examined.filter_map(|piece| Some((piece, behind_defects(analysis, piece, stock)?))).collect()
}

fn largest(problem: &Problem, mut pieces: Vec<usize>) -> impl Iterator<Item = usize> {
    pieces.order_by_key(|&piece| Reverse(problem.pieces[piece].shape.bounds().area()));
    pieces.into_iter().take(MAX_EXAMINED)
}

fn pairs(problem: &Problem, piece: usize, stock: &[usize]) -> usize {
    let defects: usize = stock.iter().map(|&container| problem.containers[container].defects.len()).sum();
    defects * problem.pieces[piece].shape.boxes().len()
}

/// Whether the piece alone can lie in `container`.
fn fits(problem: &Problem, piece: &Piece, container: &Container) -> bool {
    let mut poses = piece.poses.iter().filter(|pose| piece.follows_grain(container, pose.rotation));
    poses.any(|pose| clears_defects(&piece.shape.posed(pose), container, problem.kerf))
}

fn behind_defects(analysis: &Analysis, index: usize, stock: &[usize]) -> Option<Diagnostic> {
    let (problem, piece) = (&analysis.problem, &analysis.problem.pieces[index]);
    let containers = || stock.iter().map(|&container| &problem.containers[container]);
    if containers().any(|container| fits(problem, piece, container)) {
        return None;
    }
    let flawless = |container: &Container| Container { defects: Vec::new(), ..container.clone() };
    let flawed = stock[containers().position(|container| fits(problem, piece, &flawless(container)))?];
    let message = format!("{} fits no container: wherever it lies, a defect is in its way", code_span(&piece.name));
    let slip = Diagnostic::new(Code::PieceDoesNotFit, analysis.piece_syntax(index).1.name.span, message);
    let defect = analysis.container_syntax(flawed).1.property(Keyword::Defect)?;
    Some(
        slip.also(defect.span, "every copy of this container has its defects")
            .help("make the piece smaller, or declare a container without the defect"),
    )
}

/// A strip without a `max` holds any pieces that fit across it, but for the length that the grid allows.
fn past_the_limit(analysis: &Analysis, index: usize, stock: &[usize]) -> Option<Diagnostic> {
    let (problem, piece) = (&analysis.problem, &analysis.problem.pieces[index]);
    let is_endless = |container: &Container| {
        let is_limited = container.limits.max.is_some() || (container.is_strip() && container.limits.aspect.is_some());
        container.is_auto() && !is_limited && fits(problem, piece, container)
    };
    let open = *stock.iter().find(|&&container| is_endless(&problem.containers[container]))?;
    let container = &problem.containers[open];
    let end_to_end = problem.pieces.iter().filter(|other| other.material == piece.material).map(|other| {
        let cell = container.cells(container.cells(other.shape.bounds()).grown(problem.kerf));
        Len::from(other.count) * cell.x1.max(cell.y1)
    });
    let room = container.room();
    let length = if container.width.is_none() { room.width() } else { room.height() };
    (end_to_end.sum::<Len>() > length).then(|| {
        let message = format!(
            "no layout was found that keeps {} within the limit of {MAX_LEN} steps",
            code_span(&container.name)
        );
        Diagnostic::new(Code::Limit, analysis.container_syntax(open).1.name.span, message)
            .also(analysis.piece_syntax(index).1.name.span, "this is left out")
            .help("use rounder lengths, which make the steps longer, or give the container a `count`")
    })
}
