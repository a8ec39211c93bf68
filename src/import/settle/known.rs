//! What an existing spec has already decided. For a new spec, nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::{Analysis, Code};
use crate::import::refusal::{Outcome, refuse};
use crate::model::{Exact, Unit};
use crate::syntax::{Declaration, Keyword, PropertyValue, Side, StatementKind};

#[derive(Default)]
pub(in crate::import) struct Known {
    pub(in crate::import) exists: bool,
    pub(in crate::import) has_orientation: bool,
    pub(super) unit: Option<Unit>,
    /// Of pieces and containers.
    pub(super) materials: Vec<String>,
    /// The materials that have a container.
    pub(super) stocked: FxHashSet<Option<String>>,
    pub(super) container_names: FxHashSet<String>,
    /// With their thicknesses.
    pub(super) bandings: Vec<(String, Option<Exact>)>,
    pub(super) pieces: Vec<KnownPiece>,
    /// Indices into `pieces`, by the path of their image.
    by_image: FxHashMap<String, usize>,
}

pub(super) struct KnownPiece {
    pub(super) name: String,
    pub(super) size: Option<[Exact; 2]>,
    pub(super) material: Option<String>,
}

impl Known {
    /// It reads the statements and not the problem, so that a spec may still lack its pieces or its stock.
    pub(in crate::import) fn of(analysis: &Analysis) -> Outcome<Known> {
        let is_slip = |code: Code| {
            matches!(
                code,
                Code::Syntax | Code::UnknownWord | Code::Unclosed | Code::DuplicateName | Code::AmbiguousNumber
            )
        };
        if let Some(slip) = analysis.diagnostics.iter().find(|it| it.is_error() && is_slip(it.code)) {
            let place = format!("line {} of the spec", analysis.lines.line_of(slip.span().start) + 1);
            return refuse(&place, format_args!("{}; mend that first, so that nothing is lost", slip.message));
        }
        let text = analysis.text.as_str();
        let value = |declaration: &'_ Declaration, keyword| declaration.property(keyword).map(|it| it.value.clone());
        let mut known = Known { exists: true, unit: analysis.problem.grid.unit, ..Known::default() };
        for statement in &analysis.tree.statements {
            known.has_orientation |= matches!(statement.kind, StatementKind::Orientation(_));
            let Some(declaration) = statement.declaration() else { continue };
            let name = declaration.name.text(text).into_owned();
            let material = match value(declaration, Keyword::Material) {
                Some(PropertyValue::Material(material)) => Some(material.text(text).into_owned()),
                _ => None,
            };
            known.materials.extend(material.clone());
            match (declaration.keyword, value(declaration, Keyword::Thickness)) {
                (Keyword::Container, _) => {
                    known.stocked.insert(material);
                    known.container_names.insert(name);
                }
                (Keyword::Banding, Some(PropertyValue::Number(it))) => known.bandings.push((name, analysis.value(&it))),
                (Keyword::Banding, _) => known.bandings.push((name, None)),
                _ => {
                    if let Some(PropertyValue::Path(path)) = value(declaration, Keyword::Image) {
                        known
                            .by_image
                            .entry(path.text(text).trim_start_matches("./").into())
                            .or_insert(known.pieces.len());
                    }
                    known.pieces.push(KnownPiece { name, size: Known::size_of(analysis, declaration), material });
                }
            }
        }
        Ok(known)
    }

    /// In the spec's units.
    pub(in crate::import) fn size_of(analysis: &Analysis, declaration: &Declaration) -> Option<[Exact; 2]> {
        let side = |side: &Side| match side {
            Side::Length(length) => analysis.value(length),
            Side::Auto(_) => None,
        };
        let size = declaration.size.as_ref()?;
        Some([side(&size.width)?, side(&size.height)?])
    }

    pub(super) fn piece_showing(&self, path: &str) -> Option<&KnownPiece> {
        self.by_image.get(path).map(|&index| &self.pieces[index])
    }
}
