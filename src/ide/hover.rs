//! What the word under the pointer means, and how full things are.

use super::condition::{is_layout_fault, written};
use super::estimate::{Estimate, pieces_area};
use super::figures::{self, Figure, number, share, with_unit};
use super::markup::Markup;
use super::{glossary, names};
use crate::compile::Analysis;
use crate::diagnostic::counted;
use crate::geometry::{Axis, Len};
use crate::model::{Container, Exact, Layout, Piece, Problem, Sheet, SheetSize, exact};
use crate::notation::amount;
use crate::notation::spelling::spell_number;
use crate::plan::Plans;
use crate::syntax::{Keyword, Name, Namespace, Span, StatementKind, TokenKind, spell_name};

pub(crate) fn hover(analysis: &Analysis, offset: usize) -> Option<(Span, Markup)> {
    let token = analysis.tree.token_at(offset)?;
    let text = Markup::default();
    let markup = match token.kind {
        TokenKind::Keyword(Keyword::Layout) => {
            let figures = text.headline(&figures::summary(analysis).join(" · ")).list(at_the_saw(analysis));
            figures.then(glossary::keyword(Keyword::Layout))
        }
        TokenKind::Keyword(keyword @ (Keyword::Guillotine | Keyword::Prefer)) => {
            glossary::keyword(keyword).list(at_the_saw(analysis))
        }
        TokenKind::Keyword(keyword) => glossary::keyword(keyword),
        TokenKind::Unit(unit) => text.paragraph(glossary::unit(unit)),
        TokenKind::Goal(goal) => text.paragraph(glossary::goal(goal)),
        TokenKind::Preference(prefer) => text.paragraph(glossary::preference(prefer)).list(at_the_saw(analysis)),
        TokenKind::Metric(metric) => {
            let actual = analysis.metrics().map(|it| format!("The layout has {}.", figures::metric(it, metric)));
            text.paragraph(glossary::metric(metric)).paragraph(&actual.unwrap_or_default())
        }
        TokenKind::Declaration(namespace) | TokenKind::Reference(namespace) if namespace != Namespace::Alias => {
            named(analysis, namespace, Name { span: token.span })?
        }
        TokenKind::Comment | TokenKind::Broken => return None,
        _ => {
            let statement = names::statement_at(&analysis.tree, offset)?;
            let namespace = match statement.kind {
                StatementKind::Piece(_) => Namespace::Piece,
                StatementKind::Banding(_) => Namespace::Banding,
                _ => Namespace::Container,
            };
            named(analysis, namespace, statement.declaration()?.name)?
        }
    };
    Some((token.span, markup))
}

fn named(analysis: &Analysis, namespace: Namespace, name: Name) -> Option<Markup> {
    let (problem, text) = (&analysis.problem, name.text(&analysis.text));
    Some(match namespace {
        Namespace::Piece => piece(analysis, analysis.piece_named(&text)?),
        Namespace::Container => container(analysis, analysis.container_named(&text)?, name),
        Namespace::Banding => banding(analysis, problem.bandings.iter().position(|banding| banding.name == text)?),
        Namespace::Constant => {
            Markup::default().example(&format!("let {text} = {}", spell_number(&analysis.constant(&text)?)))
        }
        Namespace::Material => {
            let material = Some(problem.materials.iter().position(|material| *material == text)?);
            let counts = problem.pieces.iter().zip(problem.ordered_counts());
            let copies = counts.filter(|(piece, _)| piece.material == material).map(|(_, copies)| copies).sum();
            let kinds = problem.containers.iter().filter(|it| it.material == material).count() as u64;
            Markup::default().example(&format!("material {}", spell_name(&text))).list([
                format!("{}, {}", counted(copies, "piece"), figures::area(problem, &pieces_area(problem, material))),
                format!("{} of container", counted(kinds, "kind")),
            ])
        }
        Namespace::Alias => return None,
    })
}

/// The written layout, if cuts can be planned for it.
fn valid(analysis: &Analysis) -> Option<&Layout> {
    written(analysis).filter(|_| analysis.is_well_stated() && !analysis.diagnostics.iter().any(is_layout_fault))
}

fn at_the_saw(analysis: &Analysis) -> Option<String> {
    let work = figures::saw_figures(&analysis.problem, valid(analysis)?);
    let work: Vec<String> = work.iter().map(Figure::to_string).collect();
    (!work.is_empty()).then(|| format!("At the saw: {}", work.join(" · ")))
}

fn piece(analysis: &Analysis, index: usize) -> Markup {
    let problem = &analysis.problem;
    let piece = &problem.pieces[index];
    let (cut, finished) = ((piece.shape.width(), piece.shape.height()), problem.finished_size(piece));
    let mut facts = match cut == finished {
        true => vec![format!("Size: {}", figures::sides(problem, cut))],
        false => vec![
            format!("Finished size: {}", figures::sides(problem, finished)),
            format!("Cut size: {}", figures::sides(problem, cut)),
        ],
    };
    facts.extend(piece.blank.as_ref().map(|blank| {
        let way = if blank.axis == Axis::X { "left to right" } else { "top to bottom" };
        format!("Parted into {}, from {way}", counted(blank.members.len() as u64, "piece"))
    }));
    facts.extend(piece.grain.map(|axis| {
        let side = if axis == Axis::X { finished.0 } else { finished.1 };
        format!("Grain: along the {}", with_unit(problem, number(&problem.grid.length(side))))
    }));
    let banded: Vec<&str> = piece.edges.banded().map(|(edge, _)| edge.keyword()).collect();
    facts.extend((!banded.is_empty()).then(|| format!("Banded: {}", banded.join(", "))));
    facts.extend(copies(analysis, index));
    let heading = format!("{} {}", analysis.piece_syntax(index).1.keyword.text(), spell_name(&piece.name));
    Markup::default().example(&heading).list(facts).then(frames(piece))
}

/// A blank is counted by its own name, and any other piece with its copies in blanks.
fn copies(analysis: &Analysis, index: usize) -> Vec<String> {
    let problem = &analysis.problem;
    let piece = &problem.pieces[index];
    let own =
        |counts: Vec<u64>| if piece.blank.is_some() { counts[index] } else { problem.parted_counts(counts)[index] };
    let count = own(problem.pieces.iter().map(|piece| piece.count.into()).collect());
    let area = problem.grid.area(problem.net_area(piece));
    let mut facts = vec![format!("Area: {}{}", figures::area(problem, &area), if count > 1 { " each" } else { "" })];
    if !piece.unlimited {
        let peers = if piece.material.is_some() { "its material's pieces" } else { "all pieces" };
        facts.push(format!(
            "Share: {} of {peers}",
            share(&(area * exact(count)), &pieces_area(problem, piece.material))
        ));
    }
    let wanted = if piece.unlimited { "as many as fit".to_owned() } else { count.to_string() };
    facts.push(match written(analysis) {
        Some(layout) => format!("Placed: {} of {wanted}", own(layout.placed_counts(problem))),
        None => format!("Copies: {wanted}, with no layout yet"),
    });
    let in_blanks = count - u64::from(piece.count);
    facts.extend((in_blanks > 0).then(|| format!("From rows and columns: {in_blanks}")));
    facts
}

fn frames(piece: &Piece) -> Markup {
    let Some(image) = &piece.image else { return Markup::default() };
    let names = counted(1 + image.aliases.len() as u64, "frame name");
    Markup::default().paragraph(&format!("Its image has {names} in an atlas."))
}

fn banding(analysis: &Analysis, index: usize) -> Markup {
    let problem = &analysis.problem;
    let banding = &problem.bandings[index];
    let (mut edges, mut steps) = (0, 0i128);
    for (piece, copies) in problem.pieces.iter().zip(problem.ordered_counts()).filter(|(piece, _)| !piece.unlimited) {
        let (width, height) = problem.finished_size(piece);
        for (edge, _) in piece.edges.banded().filter(|&(_, band)| band == index) {
            edges += copies;
            steps += i128::from(if edge.axis() == Axis::X { width } else { height }) * i128::from(copies);
        }
    }
    let length = exact(steps) * problem.grid.step();
    let mut facts = vec![
        format!("Thickness: {}", with_unit(problem, number(&problem.grid.length(banding.thickness)))),
        format!("Needed: {} on {}", amount::run(problem.grid.unit, &length), counted(edges, "edge")),
    ];
    facts.extend(banding.unit_cost.as_ref().map(|price| format!("Cost: {}", amount::money(&(price * length)))));
    Markup::default().example(&format!("banding {}", spell_name(&banding.name))).list(facts)
}

fn container(analysis: &Analysis, index: usize, name: Name) -> Markup {
    let problem = &analysis.problem;
    let container = &problem.containers[index];
    let side = |side: Option<Len>| side.map_or("auto".to_owned(), |side| spell_number(&problem.grid.length(side)));
    let (width, height) = (side(container.width), side(container.height));
    let heading = Markup::default().example(&format!("container {} {width} x {height}", spell_name(&container.name)));
    let is_grained = problem.pieces.iter().any(|piece| piece.grain.is_some() && piece.material == container.material);
    let grain = is_grained.then_some(match container.grain_axis() {
        Some(Axis::X) => "Its grain is horizontal.",
        Some(Axis::Y) => "Its grain is vertical.",
        None => "It has no grain.",
    });
    let figures = match written(analysis) {
        Some(layout) => as_used(analysis, layout, index, name),
        None => as_estimated(analysis, container),
    };
    heading.then(figures).paragraph(grain.unwrap_or_default())
}

fn as_used(analysis: &Analysis, layout: &Layout, index: usize, name: Name) -> Markup {
    let problem = &analysis.problem;
    let container = &problem.containers[index];
    let own: Vec<(usize, &Sheet)> = layout.sheets.iter().enumerate().filter(|(_, it)| it.container == index).collect();
    let (placed, whole) = figures::areas(problem, own.iter().map(|&(_, sheet)| sheet));
    let used: u64 = own.iter().map(|(_, sheet)| u64::from(sheet.times)).sum();
    let mut facts = Vec::new();
    let this_one = own.iter().find(|&&(at, _)| own.len() == 1 || analysis.sheet_syntax(at).name == name);
    if let Some(&(_, sheet)) = this_one {
        if own.len() > 1 {
            let (placed, whole) = figures::areas(problem, [sheet]);
            let is_sawn = problem.guillotine.is_some() && valid(analysis).is_some();
            let cuts = is_sawn.then(|| format!(", {}", counted(Plans::new(problem).of(sheet).work.cuts, "cut")));
            facts.push(format!("This one: {}{}", share(&placed, &whole), cuts.unwrap_or_default()));
        }
        let size = container.is_auto().then(|| SheetSize::of(problem, sheet));
        facts.extend(size.map(|it| format!("Size: {}", with_unit(problem, figures::size(&it.width, &it.height)))));
    }
    if used > 0 {
        let stock = container.count.map_or("unlimited".to_owned(), |count| count.to_string());
        facts.push(format!("In use: {used} of {stock}"));
        facts.push(format!("Placed: {} of {}", figures::area(problem, &placed), figures::area(problem, &whole)));
    }
    facts.push(format!("Whole layout: {}", figures::summary(analysis).join(" · ")));
    facts.extend(at_the_saw(analysis));
    let headline = if used == 0 { "Not in use".to_owned() } else { format!("Utilization {}", share(&placed, &whole)) };
    Markup::default().headline(&headline).list(facts)
}

fn as_estimated(analysis: &Analysis, container: &Container) -> Markup {
    let problem = &analysis.problem;
    let estimate = Estimate::all(analysis).remove(&container.material);
    let Some(Estimate { pieces_area, stock_area, least_containers, .. }) = estimate else {
        return Markup::default().paragraph("No piece can go into it yet.");
    };
    if problem.pieces.iter().any(|piece| piece.unlimited && piece.material == container.material) {
        return Markup::default().headline("No layout yet").paragraph("Pack it to see how many pieces fit.");
    }
    let mut facts = vec![format!("Pieces: {}", figures::area(problem, &pieces_area))];
    let Some(stock_area) = stock_area else {
        facts.extend(least_length(problem, container, &pieces_area));
        return Markup::default()
            .headline("No layout yet")
            .list(facts)
            .paragraph("Pack it to see its size and utilization.");
    };
    facts.push(format!("Stock: {}", figures::area(problem, &stock_area)));
    facts.extend((least_containers > 0).then(|| format!("Needs at least {}", counted(least_containers, "container"))));
    let headline = format!("Utilization {}", share(&pieces_area, &stock_area));
    Markup::default()
        .headline(&headline)
        .paragraph("The pieces' area over the stock's, with no layout yet.")
        .list(facts)
}

/// The length of strip that the pieces' area alone takes.
fn least_length(problem: &Problem, container: &Container, pieces_area: &Exact) -> Option<String> {
    let across = problem.grid.length(container.width.or(container.height).filter(|&side| side > 0)?);
    Some(format!("Needs a length of at least {}", with_unit(problem, number(&(pieces_area / across)))))
}
