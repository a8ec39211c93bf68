//! Gives each column a role, and decides between columns that claim the same one.

use super::{Column, Header, UNKNOWN};
use crate::import::list::title::{CODE, Candidate, Concern, Stage};
use crate::import::refusal::{Outcome, ask};
use crate::import::role::{Edge, Role};
use crate::import::vocabulary::Meaning;
use crate::notation::text::key;
use crate::slices::StableSort;

impl<'a> Header<'a> {
    /// Gives each column the first reading that suits its cells and that no surer column has taken.
    pub(super) fn cast(&mut self, any_cells_are_sizes: bool) {
        let suited = |column: &Column<'_>| -> Vec<Candidate> {
            let suits = |it: &Candidate| column.profile.is_like(it.cells) || (any_cells_are_sizes && it.role.is_size());
            match column.title.assigned {
                Some(role) => vec![Candidate { role, concern: Concern::None, ..UNKNOWN }],
                None => column.title.candidates.iter().copied().filter(suits).collect(),
            }
        };
        let mut waiting: Vec<(usize, Vec<Candidate>)> = self.columns.iter().map(suited).enumerate().collect();
        let is_torn = |all: &[Candidate]| all.iter().any(|it| it.role != all[0].role && it.role != Role::Ignored);
        waiting.order_by_key(|(index, all)| (self.columns[*index].title.assigned.is_none(), is_torn(all)));
        let assigned: Vec<Role> = self.columns.iter().filter_map(|column| column.title.assigned).collect();
        let mut taken: Vec<(Role, Stage, u8)> = Vec::new();
        for (index, candidates) in waiting {
            let column = &mut self.columns[index];
            let stage = |role: Role| if role.is_size() { column.title.stage } else { Stage::Plain };
            let is_free = |it: &&Candidate| {
                let is_rival = |&(role, own, rank): &(Role, Stage, u8)| {
                    (role, own) == (it.role, stage(it.role)) && (rank <= it.rank || role.is_size())
                };
                it.role != Role::Ignored && !taken.iter().any(is_rival)
            };
            column.candidate = candidates.iter().find(is_free).or(candidates.first()).copied().unwrap_or(UNKNOWN);
            let Candidate { role, rank, .. } = column.candidate;
            taken.push((role, stage(role), rank));
            let is_overruled = column.title.assigned.is_none() && assigned.contains(&role);
            column.role = if is_overruled { Role::Ignored } else { role };
        }
        // X and Y are where a plan put the part, unless nothing else gives its size.
        if self.best_size(|_| true).is_none() {
            for column in self.columns.iter_mut().filter(|column| column.role == Role::Placement) {
                let side = column.title.candidates.iter().find(|candidate| candidate.role.is_size());
                column.role = side.map_or(column.role, |side| side.role);
            }
        }
    }

    /// Asks which of two columns with an equal claim to a role is meant, unless they say the same.
    pub(super) fn check_agreement(&self, kept: usize, other: usize) -> Outcome<()> {
        let (kept, other) = (&self.columns[kept], &self.columns[other]);
        let texts = |column: &Column<'a>| column.profile.cells.iter().map(|cell| &cell.text).collect::<Vec<_>>();
        if kept.title.unit != other.title.unit || other.profile.cells.is_empty() || texts(kept) == texts(other) {
            return Ok(());
        }
        let role = kept.role;
        let choices = [kept, other].map(|it| self.choice(it, role, &format!("column {}", key(it.title.column))));
        let (one, other) = (kept.title.shown(), other.title.shown());
        ask(self.place, format_args!("{one} and {other} may each be the {}, and they differ", role.name()), choices)
    }

    /// The indices of the columns in `role`, the best first.
    fn ranked(&self, role: Role) -> Vec<usize> {
        let mut indices: Vec<usize> = (0..self.columns.len()).filter(|&it| self.columns[it].role == role).collect();
        indices.order_by_key(|&index| self.columns[index].standing());
        indices
    }

    pub(super) fn keep_best(&mut self, role: Role) -> Outcome<()> {
        let ranked = self.ranked(role);
        let Some((&best, others)) = ranked.split_first() else { return Ok(()) };
        let matters = match role {
            Role::Thickness => self.column(Role::Type).is_none(),
            Role::Group | Role::Price | Role::Type | Role::Unit => false,
            _ => true,
        };
        for &other in others {
            if matters && self.columns[other].standing() == self.columns[best].standing() {
                self.check_agreement(best, other)?;
            }
            self.columns[other].role = Role::Ignored;
        }
        Ok(())
    }

    /// The best column names the material. A decor or a type of board adds to the name.
    pub(super) fn choose_materials(&mut self) -> Outcome<()> {
        const ADDITION: u8 = 3;
        let is_rival = |&index: &usize| {
            let column = &self.columns[index];
            column.candidate.rank < ADDITION && column.title.assigned.is_none()
        };
        let mut rivals: Vec<usize> = self.ranked(Role::Material).into_iter().filter(is_rival).collect();
        let standing = |index: usize| {
            let column = &self.columns[index];
            (column.standing(), column.title.mentions.has(Meaning::Description))
        };
        rivals.order_by_key(|&index| standing(index));
        if let [best, other, ..] = rivals[..]
            && standing(best) == standing(other)
        {
            self.check_agreement(best, other)?;
        }
        rivals.into_iter().skip(1).for_each(|other| self.columns[other].role = Role::Ignored);
        Ok(())
    }

    /// The best column gives the names. The others stay only as far as rows would have none.
    pub(super) fn choose_names(&mut self) {
        for column in self.columns.iter_mut().filter(|column| column.role == Role::Name) {
            if column.profile.is_codes() {
                column.candidate.rank += 2 * CODE;
            }
        }
        let mut nameless = self.rows.clone();
        for (place, index) in self.ranked(Role::Name).into_iter().enumerate() {
            let (column, before) = (&mut self.columns[index], nameless.len());
            nameless.retain(|row| row.cell(column.title.column).is_none());
            if place > 0 && nameless.len() == before {
                column.role = Role::Ignored;
            }
        }
    }

    pub(super) fn settle_the_rest(&mut self) {
        let has_sided_edges = self.columns.iter().any(|it| matches!(it.role, Role::Edge(edge) if edge != Edge::Named));
        let has_band_name = self.column(Role::BandName).is_some();
        let has_edges = self.columns.iter().any(|column| matches!(column.role, Role::Edge(_)));
        let has_numbered_edges = self.columns.iter().any(|column| matches!(column.role, Role::Edge(Edge::First(_))));
        let is_plan = self.is_plan();
        for column in self.columns.iter_mut().filter(|column| column.title.assigned.is_none()) {
            column.role = match column.role {
                Role::Edge(Edge::Named) if has_sided_edges && !has_band_name => Role::BandName,
                // Beside OpenCutList's four edges, the front and the back are veneered faces.
                Role::Edge(Edge::Front | Edge::Back | Edge::Top | Edge::Bottom) if has_numbered_edges => Role::Ignored,
                Role::BandName | Role::BandThickness | Role::BandIncluded if !has_edges => Role::Ignored,
                // In a plan it tells how the part lies, not how it may.
                Role::Rotate if is_plan && column.profile.any(|value| value == "90") => Role::Ignored,
                role => role,
            };
        }
    }
}
