//! What one cell of a header may mean, going by its words alone.

mod rules;

use crate::diagnostic::code_span;
use crate::import::options::{Options, Target};
use crate::import::refusal::Choice;
use crate::import::role::{Edge, Role, Side};
use crate::import::vocabulary::Meaning::{self, *};
use crate::import::vocabulary::{Meanings, Word, folded, words};
use crate::model;
use crate::notation::text::key;
use crate::slices::StableSort;
use rules::{candidates, order, remainder};

#[derive(Clone)]
pub(super) struct Title {
    pub(super) column: usize,
    /// Empty over a column that has no header.
    pub(super) text: String,
    /// What `--columns` says that it is.
    pub(super) assigned: Option<Role>,
    /// The likeliest first.
    pub(super) candidates: Vec<Candidate>,
    /// All that its words may mean.
    pub(super) mentions: Meanings,
    /// As in "Length (mm)".
    pub(super) unit: Option<model::Unit>,
    pub(super) stage: Stage,
    /// The sides that it names, as in "Size (W x H)". `None` is the thickness.
    pub(super) order: Vec<Option<Side>>,
}

/// Of a size. The one to cut is the first choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Cut,
    Plain,
    Finished,
    /// The size of the sheet that the part is cut from.
    Sheet,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) role: Role,
    /// Of two columns in one role, the lower rank is read.
    pub(super) rank: u8,
    pub(super) cells: Expect,
    pub(super) concern: Concern,
}

/// What a column's cells must be like for a reading of its header to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    Anything,
    Lengths,
    /// Or no cells at all.
    Figures,
    WholeNumbers,
    SmallNumbersOrWords,
    Words,
    Substances,
    Types,
    Units,
}

/// How a column that is not read might still matter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Concern {
    None,
    Number,
    Times,
    Allowance,
    Colour,
    Unknown,
}

/// The rank of a description as a name. A column of codes comes after it, whatever its header.
pub(super) const DESCRIPTION: u8 = 4;
pub(super) const CODE: u8 = 8;

pub(super) const PLACES: [(Meaning, Edge); 6] = [
    (Front, Edge::Front),
    (Back, Edge::Back),
    (Top, Edge::Top),
    (Bottom, Edge::Bottom),
    (Left, Edge::Left),
    (Right, Edge::Right),
];

impl Title {
    pub(super) fn new(column: usize, text: &str, options: &Options) -> Title {
        let all = words(text);
        let mentions: Meanings = all.iter().map(|word| word.meanings).collect();
        let mut candidates = candidates(&all);
        if let Some((main, _)) = text.split_once(['(', '[']) {
            candidates.extend(self::candidates(&words(main)));
        }
        candidates.extend(remainder(mentions));
        // The French write L for the length and l for the width.
        if text.split([' ', '(']).next() == Some("l") && all.len() <= 2 {
            candidates.order_by_key(|candidate| candidate.role != Role::Side(Side::Width));
        }
        let is_it = |target: &Target| match target {
            Target::Position(index) | Target::Letter(index) => *index == column,
            Target::Header(header) => !text.is_empty() && folded(header) == folded(text),
        };
        let assigned = options.assignments().filter(|it| is_it(&it.target)).last().map(|it| it.role);
        Title {
            column,
            text: text.into(),
            assigned: assigned.or(options.has_positions().then_some(Role::Ignored)),
            candidates,
            mentions,
            // In "Length in mm", the unit is the last word that can be one.
            unit: all.iter().rev().find_map(Word::unit).or(text.contains(['"', '″']).then_some(model::Unit::In)),
            stage: Stage::of(mentions),
            order: order(&all),
        }
    }

    pub(super) fn may_be(&self, is_it: impl Fn(Role) -> bool) -> bool {
        self.assigned.map_or_else(|| self.candidates.iter().any(|candidate| is_it(candidate.role)), &is_it)
    }

    pub(super) fn is_known(&self) -> bool {
        !self.candidates.is_empty()
    }

    /// As a message names it.
    pub(super) fn shown(&self) -> String {
        if self.text.is_empty() { format!("column {}", key(self.column)) } else { code_span(&self.text) }
    }

    /// The flag that gives it `role`, among `all` the titles of its header.
    pub(super) fn choice<'t>(&self, role: Role, label: &str, all: impl Iterator<Item = &'t Title>) -> Choice {
        let is_alone = all.filter(|other| folded(&other.text) == folded(&self.text)).count() == 1;
        let is_plain = !self.text.is_empty() && !self.text.contains(['=', '@', '"']) && self.text.len() < 60;
        let target = if is_alone && is_plain { self.text.clone() } else { format!("@{}", key(self.column)) };
        Choice::new(label, "--columns", format_args!("{}={target}", role.name()))
    }
}

impl Stage {
    fn of(mentions: Meanings) -> Stage {
        match () {
            () if mentions.has(Cut) => Stage::Cut,
            () if mentions.has(Finished) => Stage::Finished,
            () if mentions.has_any(&[Sheet, Stock]) => Stage::Sheet,
            () => Stage::Plain,
        }
    }
}
