//! Branch and bound for a handful of pieces, on a grid of any fineness.
//!
//! Each piece starts in the corner of a bin. Where two boxes overlap, the search branches on which is left of or
//! below the other, and pushes pieces up and right no further than those choices force. No layout is missed.
//! Under guillotine that is a bound, and a layout counts only if a saw can cut it.

use crate::geometry::{Area, Len, Rect, Shape};
use crate::slices::StableSort;
use crate::solve::job::{Cutting, Goal, Job};
use crate::solve::meter::Meter;
use crate::solve::objective::Score;
use crate::solve::packing::{Load, Packing, Put};

/// With more pieces the search would hardly ever end.
const MAX_COPIES: u64 = 8;

/// The depth of the search grows with the pairs of boxes, and must fit the stack.
const MAX_BOXES: usize = 48;

/// What stands for a bin and its obstacles in a [`Rule`]. It never moves.
const BIN: usize = 0;

/// Along `axis`, piece `to` starts at least `distance` after piece `from`.
#[derive(Clone, Copy)]
struct Rule {
    axis: usize,
    from: usize,
    to: usize,
    distance: Len,
}

#[derive(Clone, Copy)]
struct Piece<'a> {
    item: usize,
    form: u8,
    shape: &'a Shape,
    /// An index into [`Search::sheets`]. `None` if it is left out.
    sheet: Option<usize>,
}

type Places = [[Len; 2]; MAX_COPIES as usize + 1];

struct Search<'a, 's, 'm> {
    job: &'a Job,
    meter: &'s mut Meter<'m>,
    /// The item of each copy, the largest first.
    copies: Vec<usize>,
    /// The piece numbered `n` is at `n - 1`.
    pieces: Vec<Piece<'a>>,
    /// The bin of each sheet that is open, and the area that is free in it.
    sheets: Vec<(usize, Area)>,
    rules: Vec<Rule>,
    best: Score,
    /// No more than `best`, by the layouts that no saw can cut.
    least: Score,
    found: Option<Packing>,
}

pub(super) fn applies(job: &Job) -> bool {
    let boxes = || job.items.iter().map(|item| item.forms[0].boxes().len() * item.count as usize).sum::<usize>();
    let obstacles = job.bins.iter().map(|bin| bin.obstacles().count()).max().unwrap_or(0);
    job.copies() <= MAX_COPIES && boxes() + obstacles <= MAX_BOXES && !job.has_open_stock()
}

/// A packing that beats `best`, if one is found; and if the meter lasted, a score that none beats on the first criterion.
pub(in crate::solve::auto) fn search(
    job: &Job,
    best: Score,
    meter: &mut Meter<'_>,
) -> (Option<Packing>, Option<Score>) {
    let copies_of = |item: usize| std::iter::repeat_n(item, job.items[item].count as usize);
    let mut copies: Vec<usize> = (0..job.items.len()).flat_map(copies_of).collect();
    copies.order_by_key(|&item| -job.items[item].forms[0].bounds().area());
    let (pieces, sheets, rules) = (Vec::new(), Vec::new(), Vec::new());
    let mut search = Search { job, meter, copies, pieces, sheets, rules, best, least: best, found: None };
    let is_complete = search.branch(&Places::default(), Score::default()).is_some();
    (search.found, is_complete.then_some(search.least))
}

impl Search<'_, '_, '_> {
    /// `score` is that of the choices of bin so far. `None` once the meter has run out.
    fn branch(&mut self, places: &Places, mut score: Score) -> Option<()> {
        let job = self.job;
        let is_auto = matches!(job.goal, Goal::Strip | Goal::Area);
        let steps = 40 * self.pieces.len() as u64 + 6 * self.rules.len() as u64;
        self.meter.spend(steps + if is_auto && job.sizing.is_padded() { 5_000 } else { 30 }).then_some(())?;
        if is_auto {
            let placed = self.pieces.iter().zip(&places[1..]).filter(|(piece, _)| piece.sheet.is_some());
            let (width, height) = placed.fold(job.bins[0].pin_reach(), |reach, (piece, [x, y])| {
                (reach.0.max(x + piece.shape.width()), reach.1.max(y + piece.shape.height()))
            });
            score.cost = job.sizing.area(width, height);
        }
        if (score.missing, score.forgone, score.cost) >= (self.best.missing, self.best.forgone, self.best.cost) {
            return Some(());
        }
        if let Some(ways) = self.overlap(places) {
            return self.separate(places, score, ways);
        }
        if self.pieces.len() < self.copies.len() {
            return self.add_piece(places, score);
        }
        let packing = self.packing(places);
        let is_cuttable =
            |load: &Load| job.cutting == Cutting::Free || job.cut_tree(&job.bins[load.bin], &load.puts).is_some();
        self.meter.spend(1_000);
        self.least = self.least.min(score);
        if packing.loads.iter().all(is_cuttable) {
            (self.best, self.found) = (score, Some(packing));
        }
        Some(())
    }

    /// Tries each way to part two boxes, and rules out in each what the ways before it allowed.
    fn separate(&mut self, places: &Places, score: Score, mut ways: [Rule; 4]) -> Option<()> {
        ways.order_by_key(|way| places[way.from][way.axis] + way.distance - places[way.to][way.axis]);
        let (rules, mut otherwise) = (self.rules.len(), *places);
        for way in ways {
            let mut parted = otherwise;
            if self.impose(way, &mut parted) {
                self.branch(&parted, score)?;
            }
            self.rules.pop();
            if !self.impose(Rule { from: way.to, to: way.from, distance: 1 - way.distance, ..way }, &mut otherwise) {
                break;
            }
        }
        self.rules.truncate(rules);
        Some(())
    }

    /// Tries the next copy in each open sheet, in a new sheet of each bin, and left out.
    fn add_piece(&mut self, places: &Places, score: Score) -> Option<()> {
        let job = self.job;
        let index = self.copies[self.pieces.len()];
        let item = &job.items[index];
        // Copies of one item are alike, so they may as well come in order of sheet.
        let first = match self.pieces.last().filter(|twin| twin.item == index) {
            Some(twin) => twin.sheet,
            None => Some(0),
        };
        if let Some(first) = first {
            for sheet in first..self.sheets.len() {
                self.add_to(sheet, places, score)?;
            }
            for (number, bin) in job.bins.iter().enumerate() {
                self.meter.spend(20).then_some(())?;
                if (self.sheets.iter().filter(|sheet| sheet.0 == number).count() as u32) < bin.count {
                    self.sheets.push((number, bin.rect().area()));
                    self.add_to(
                        self.sheets.len() - 1,
                        places,
                        Score { cost: score.cost + i128::from(bin.cost), ..score },
                    )?;
                    self.sheets.pop();
                }
            }
        }
        let (missing, forgone) = if item.required { (item.area, 0) } else { (0, item.value) };
        self.pieces.push(Piece { item: index, form: 0, shape: &item.forms[0], sheet: None });
        self.branch(places, Score { missing: score.missing + missing, forgone: score.forgone + forgone, ..score })?;
        self.pieces.pop();
        Some(())
    }

    fn add_to(&mut self, sheet: usize, places: &Places, score: Score) -> Option<()> {
        let (job, number) = (self.job, self.pieces.len() + 1);
        let index = self.copies[number - 1];
        let (item, bin) = (&job.items[index], &job.bins[self.sheets[sheet].0]);
        if item.area > self.sheets[sheet].1 {
            return Some(());
        }
        let has_twin = self.pieces.last().is_some_and(|twin| twin.item == index && twin.sheet == Some(sheet));
        self.sheets[sheet].1 -= item.area;
        for (form, shape) in (0..).zip(&item.forms).filter(|&(form, _)| bin.takes(item, form as usize)) {
            let (rules, mut places) = (self.rules.len(), *places);
            self.pieces.push(Piece { item: index, form, shape, sheet: Some(sheet) });
            // Within a sheet they come in order of height.
            if !has_twin || self.impose(Rule { axis: 1, from: number - 1, to: number, distance: 0 }, &mut places) {
                self.branch(&places, score)?;
            }
            self.pieces.pop();
            self.rules.truncate(rules);
        }
        self.sheets[sheet].1 += item.area;
        Some(())
    }

    /// Adds `rule` and moves the pieces to meet it, and says whether they can.
    fn impose(&mut self, rule: Rule, places: &mut Places) -> bool {
        self.rules.push(rule);
        self.push(rule, rule.from, places)
    }

    /// A push that comes back to `origin` would go round for ever.
    fn push(&self, rule: Rule, origin: usize, places: &mut Places) -> bool {
        let Rule { axis, from, to, distance } = rule;
        let least = places[from][axis] + distance;
        if least <= places[to][axis] {
            return true;
        }
        if to == BIN || to == origin {
            return false;
        }
        let Piece { shape, sheet: Some(sheet), .. } = self.pieces[to - 1] else { return false };
        let bin = &self.job.bins[self.sheets[sheet].0];
        places[to][axis] = least;
        least <= [bin.width - shape.width(), bin.height - shape.height()][axis]
            && self
                .rules
                .iter()
                .filter(|next| next.from == to && next.axis == axis)
                .all(|&next| self.push(next, origin, places))
    }

    /// The four ways to part some two boxes that overlap.
    fn overlap(&self, places: &Places) -> Option<[Rule; 4]> {
        for (a, piece) in (1..).zip(&self.pieces) {
            let Some(sheet) = piece.sheet else { continue };
            let bounds = piece.shape.bounds().moved(places[a][0], places[a][1]);
            let mates = (1..a).zip(&self.pieces).filter(|(_, other)| other.sheet == piece.sheet);
            let others = mates.flat_map(|(b, other)| other.shape.boxes().iter().map(move |part| (b, part)));
            let obstacles = self.job.bins[self.sheets[sheet].0].obstacles().map(|obstacle| (BIN, obstacle));
            for (b, other) in obstacles.chain(others) {
                let placed = other.moved(places[b][0], places[b][1]);
                if !placed.overlaps(&bounds) {
                    continue;
                }
                let meets = |own: &&Rect| own.moved(bounds.x0, bounds.y0).overlaps(&placed);
                if let Some(own) = piece.shape.boxes().iter().find(meets) {
                    return Some([
                        Rule { axis: 0, from: b, to: a, distance: other.x1 - own.x0 },
                        Rule { axis: 1, from: b, to: a, distance: other.y1 - own.y0 },
                        Rule { axis: 0, from: a, to: b, distance: own.x1 - other.x0 },
                        Rule { axis: 1, from: a, to: b, distance: own.y1 - other.y0 },
                    ]);
                }
            }
        }
        None
    }

    fn packing(&self, places: &Places) -> Packing {
        let mut loads: Vec<Load> =
            self.sheets.iter().map(|&(bin, _)| Load { bin, times: 1, puts: Vec::new() }).collect();
        for (piece, &[x, y]) in self.pieces.iter().zip(&places[1..]) {
            if let Some(sheet) = piece.sheet {
                loads[sheet].puts.push(Put { item: piece.item as u32, form: piece.form, x, y });
            }
        }
        Packing { loads }
    }
}
