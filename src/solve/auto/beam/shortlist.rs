//! The scan of a catalog for the moves that may be among the best of a level.

use super::super::best_moves::BestMoves;
use super::area;
use super::catalog::{Catalog, Pair, Supply};

/// A scan gives up after this many words with a fit, so that huge catalogs cost no more than large ones.
const WORDS_PER_SCAN: u32 = 192;

/// The most bars that one scan remembers.
const MAX_BARS: usize = 8;

/// An obstacle is in the way of every form that is both wider and higher than this.
pub(super) type Bar = Pair;

/// One placement after a state.
#[derive(Clone, Copy, Default)]
pub(super) struct Move {
    pub(super) parent: u32,
    /// The form in the low 20 bits, and the frontier's own name for the place above them.
    code: u32,
}

pub(super) const MAX_SPOT: u32 = (1 << 12) - 1;

impl Move {
    pub(super) fn form(self) -> usize {
        self.code as usize & ((1 << 20) - 1)
    }

    pub(super) fn spot(self) -> u32 {
        self.code >> 20
    }
}

/// A place for the next item, with what a scan needs to pass over hopeless forms.
pub(super) struct Window {
    pub(super) room: Pair,
    /// The width and the heights that would line up with something.
    pub(super) width: i32,
    pub(super) heights: [i32; 2],
    /// How far off a side may be and still count as lining up.
    pub(super) tolerance: Pair,
    /// The best score, bonus aside, when nothing lines up, the width does, a height does, and both do.
    pub(super) ceilings: [f64; 4],
}

#[derive(Default)]
pub(super) struct Shortlist {
    pub(super) best: BestMoves<Move>,
    pub(super) parent: u32,
    pub(super) steps: u64,
    /// The obstacles near the place that is being scanned.
    pub(super) near: Vec<[Pair; 2]>,
    /// The bit that bars a form from the bin.
    pub(super) grain: u8,
    bars: Vec<Bar>,
}

impl Shortlist {
    #[inline]
    pub(super) fn push(&mut self, score: f64, form: u32, spot: u32) {
        self.steps += self.best.push(score, Move { parent: self.parent, code: spot << 20 | form });
    }

    /// The greatest bonus that any move from `supply` can earn.
    #[inline]
    pub(super) fn best_bonus(catalog: &Catalog, supply: &Supply) -> f64 {
        let word = supply.first_word as usize;
        catalog.forms[word * 64 + supply.alive[word].trailing_zeros() as usize].bonus
    }

    fn remember(&mut self, bar: Bar) {
        self.bars.retain(|known| known[0] < bar[0] || known[1] < bar[1]);
        if self.bars.len() < MAX_BARS {
            self.bars.push(bar);
        }
    }

    /// The part of `room` with the most area that no bar is in.
    fn widest_opening(&self, room: Pair) -> Pair {
        let opening = |width: i32| {
            let in_the_way = self.bars.iter().filter(|bar| bar[0] < width);
            [width, in_the_way.fold(room[1], |height, bar| height.min(bar[1])).max(0)]
        };
        let widths = self.bars.iter().map(|bar| bar[0].clamp(0, room[0]));
        widths.map(opening).fold(opening(room[0]), |one, other| if area(other) > area(one) { other } else { one })
    }

    /// Calls `judge` with the index, size and bonus of each form that fits and may get in. It says what bars one.
    ///
    /// Returns false if it is sure that none fits.
    #[inline]
    pub(super) fn scan(
        &mut self,
        catalog: &Catalog,
        supply: &Supply,
        window: &Window,
        mut judge: impl FnMut(&mut Shortlist, u32, Pair, f64) -> Option<Bar>,
    ) -> bool {
        let Window { room, width, heights, tolerance, ceilings: [plain, by_width, by_height, by_both] } = *window;
        let [across, up] = &catalog.sides;
        let (narrow_enough, low_enough) = (across.up_to(room[0]), up.up_to(room[1]));
        let near = |axis: usize, side: i32| {
            let index = &catalog.sides[axis];
            (index.up_to(side + tolerance[axis]), index.below(side - tolerance[axis]))
        };
        let near = [near(0, width), near(1, heights[0]), near(1, heights[1])];
        let (mut any_fits, mut words_left) = (false, WORDS_PER_SCAN);
        let passes = |bar: Bar, word: usize| across.up_to(bar[0])[word] | up.up_to(bar[1])[word];
        self.steps += 25;
        self.bars.clear();
        let mut next_word = catalog.first_word_for(room).max(supply.first_word as usize);
        while next_word < supply.alive.len() {
            let word = next_word;
            next_word += 1;
            let mut bits = supply.alive[word] & narrow_enough[word] & low_enough[word];
            bits = self.bars.iter().fold(bits, |bits, &bar| bits & passes(bar, word));
            self.steps += 1 + 2 * self.bars.len() as u64;
            if bits == 0 {
                continue;
            }
            let lined_up = |(within, short): (&[u64], &[u64])| within[word] & !short[word];
            let (wide, tall) = (lined_up(near[0]), lined_up(near[1]) | lined_up(near[2]));
            while bits != 0 {
                let bit = bits.trailing_zeros();
                bits &= bits - 1;
                let index = word * 64 + bit as usize;
                let form = &catalog.forms[index];
                let needed = self.best.threshold - form.bonus;
                self.steps += 10;
                if needed >= plain {
                    if needed >= by_both {
                        return true;
                    }
                    let by_width = if needed < by_width { wide } else { 0 };
                    let by_height = if needed < by_height { tall } else { 0 };
                    let hopeful = by_width | by_height | (wide & tall);
                    bits &= hopeful;
                    any_fits = true;
                    if hopeful >> bit & 1 == 0 {
                        continue;
                    }
                }
                if form.size[0] <= room[0] && form.size[1] <= room[1] && form.against_grain & self.grain == 0 {
                    any_fits = true;
                    if let Some(bar) = judge(self, index as u32, form.size, form.bonus) {
                        bits &= passes(bar, word);
                        self.remember(bar);
                        if catalog.is_long() {
                            next_word = next_word.max(catalog.first_word_for(self.widest_opening(room)));
                        }
                    }
                }
            }
            words_left -= u32::from(any_fits);
            if words_left == 0 {
                break;
            }
        }
        any_fits
    }
}
