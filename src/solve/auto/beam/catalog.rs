//! The forms that a beam chooses from, indexed by bit masks so that most are never looked at.

use crate::solve::job::Item;
use crate::solve::rng::Rng;

/// A width and a height, or an x and a y. Code that treats both alike indexes it by axis.
pub(in crate::solve::auto) type Pair = [i32; 2];

/// The most words in one side's masks, and the most masks.
const MASK_WORDS: usize = 1 << 19;
const MASK_ROWS: usize = 4096;

/// With more forms than this, it pays to look up where a scan can start.
const LONG_CATALOG: usize = 2_000;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) size: Pair,
    /// What placing it earns beyond its area.
    pub(super) bonus: f64,
    pub(super) item: u32,
    pub(super) form: u8,
    /// A bit for each axis, set if it may not lie in a bin whose grain runs that way.
    pub(super) against_grain: u8,
}

pub(super) struct Entry {
    /// A rectangle has one or two forms; with one, it stands here twice.
    pub(super) forms: [u32; 2],
    /// What it adds to the result, as opposed to the guide.
    pub(super) worth: f64,
    /// Its place in [`Supply::counts`], if it has several copies.
    counter: u32,
    key: u64,
}

/// How much an item is wanted.
#[derive(Clone, Copy)]
pub(in crate::solve::auto) struct Price {
    pub(in crate::solve::auto) worth: f64,
    pub(in crate::solve::auto) bonus: f64,
}

pub(in crate::solve::auto) struct Catalog {
    /// By falling bonus.
    pub(super) forms: Vec<Form>,
    pub(super) entries: Vec<Entry>,
    pub(super) sides: [SideIndex; 2],
    /// Whether x and y have changed places.
    pub(super) transposed: bool,
    /// The greatest width of a form, and the greatest height.
    pub(super) longest: Pair,
    /// Over all copies.
    pub(super) mean_area: f64,
    /// For each word of a mask, the least area of the forms up to its end. Empty in a short catalog.
    least_areas: Vec<i64>,
    /// Items by falling least height.
    tallest: Vec<u32>,
}

/// For each length, the forms whose side is at most that long.
pub(super) struct SideIndex {
    shift: u32,
    rows: usize,
    words: usize,
    masks: Vec<u64>,
    ascending: Vec<u32>,
}

/// The copies that are still to be placed.
#[derive(Default)]
pub(in crate::solve::auto) struct Supply {
    pub(super) alive: Vec<u64>,
    counts: Vec<u32>,
    /// The shortest side left along each axis.
    pub(super) least: Pair,
    pub(super) key: u64,
    pub(in crate::solve::auto) copies: u32,
    /// All before these places in the sorted lists are used up.
    shortest: [u32; 2],
    tallest: u32,
    pub(super) first_word: u32,
}

impl SideIndex {
    fn new(forms: &[Form], axis: usize) -> SideIndex {
        let words = forms.len().div_ceil(64);
        let longest = forms.iter().map(|form| form.size[axis]).max().unwrap_or(0) as usize;
        let most_rows = (MASK_WORDS / words.max(1)).clamp(16, MASK_ROWS).min(16 * forms.len().max(16));
        let shift = (0..32).find(|shift| longest >> shift < most_rows).unwrap_or(31);
        let rows = (longest >> shift) + 2;
        let mut masks = vec![0; rows * words];
        for (index, form) in forms.iter().enumerate() {
            masks[((form.size[axis] as usize >> shift) + 1) * words + index / 64] |= 1 << (index % 64);
        }
        for word in words..masks.len() {
            masks[word] |= masks[word - words];
        }
        let mut ascending: Vec<u32> = (0..forms.len() as u32).collect();
        ascending.sort_by_key(|&index| forms[index as usize].size[axis]);
        SideIndex { shift, rows, words, masks, ascending }
    }

    /// Every form of at most `length`, and perhaps some slightly longer.
    #[inline]
    pub(super) fn up_to(&self, length: i32) -> &[u64] {
        self.row((length.max(0) as usize >> self.shift) + 1)
    }

    /// Only forms shorter than `length`, though perhaps not all.
    #[inline]
    pub(super) fn below(&self, length: i32) -> &[u64] {
        self.row(length.max(0) as usize >> self.shift)
    }

    #[inline]
    fn row(&self, row: usize) -> &[u64] {
        &self.masks[row.min(self.rows - 1) * self.words..][..self.words]
    }
}

impl Catalog {
    pub(in crate::solve::auto) fn new(items: &[Item], prices: &[Price], transposed: bool) -> Catalog {
        let mut forms: Vec<Form> = Vec::with_capacity(2 * items.len());
        for (index, (item, price)) in items.iter().zip(prices).enumerate() {
            forms.extend(item.forms.iter().enumerate().map(|(form, shape)| {
                let (width, height) = (shape.width() as i32, shape.height() as i32);
                let size = if transposed { [height, width] } else { [width, height] };
                let against_grain = (item.against_grain[0] >> form & 1) | (item.against_grain[1] >> form & 1) << 1;
                Form { size, bonus: price.bonus, item: index as u32, form: form as u8, against_grain }
            }));
        }
        forms.sort_by(|a, b| b.bonus.total_cmp(&a.bonus));

        let (mut keys, mut counters) = (Rng::new(0), 0..);
        let entry = |(item, price): (&Item, &Price)| Entry {
            forms: [NONE; 2],
            worth: price.worth,
            counter: if item.count > 1 { counters.next().unwrap_or(NONE) } else { NONE },
            key: keys.bits(),
        };
        let mut entries: Vec<Entry> = items.iter().zip(prices).map(entry).collect();
        for (index, form) in forms.iter().enumerate() {
            let own = &mut entries[form.item as usize].forms;
            *own = [own[0].min(index as u32), index as u32];
        }
        let least_height = |entry: &Entry| entry.forms.map(|form| forms[form as usize].size[1]).into_iter().min();
        let mut tallest: Vec<u32> = (0..items.len() as u32).collect();
        tallest.sort_by_cached_key(|&item| std::cmp::Reverse(least_height(&entries[item as usize])));
        let sides = [SideIndex::new(&forms, 0), SideIndex::new(&forms, 1)];
        let total = |of: fn(&Item) -> f64| items.iter().map(|item| of(item) * f64::from(item.count)).sum::<f64>();
        let mean_area = total(|item| item.area as f64) / total(|_| 1.0);
        let words = forms.chunks(64).filter(|_| forms.len() > LONG_CATALOG);
        let least_areas = words.scan(i64::MAX, |least, word| {
            *least = word.iter().map(|form| items[form.item as usize].area).fold(*least, i64::min);
            Some(*least)
        });
        let longest = [0, 1].map(|axis| forms.iter().map(|form| form.size[axis]).max().unwrap_or(0));
        Catalog { least_areas: least_areas.collect(), longest, forms, entries, sides, transposed, mean_area, tallest }
    }

    /// Whether [`Catalog::first_word_for`] knows anything.
    #[inline]
    pub(super) fn is_long(&self) -> bool {
        !self.least_areas.is_empty()
    }

    /// No form before this word of a mask fits `room`.
    #[inline]
    pub(super) fn first_word_for(&self, room: Pair) -> usize {
        self.least_areas.partition_point(|&least| least > i64::from(room[0]) * i64::from(room[1]))
    }

    pub(in crate::solve::auto) fn worth(&self, item: u32) -> f64 {
        self.entries[item as usize].worth
    }

    /// The steps that building it took.
    pub(in crate::solve::auto) fn steps(&self) -> u64 {
        (2_000 + 150 * self.forms.len() + self.sides[0].masks.len() + self.sides[1].masks.len()) as u64
    }

    /// All copies of `items`, from which it was built.
    pub(in crate::solve::auto) fn supply(&self, items: &[Item]) -> Supply {
        let mut supply = Supply {
            alive: self.sides[0].up_to(i32::MAX).to_vec(),
            counts: items.iter().map(|item| item.count).filter(|&count| count > 1).collect(),
            copies: items.iter().map(|item| item.count).sum(),
            ..Supply::default()
        };
        supply.skip_used(self);
        supply
    }

    /// Only `left` copies of each of `items`.
    pub(in crate::solve::auto) fn supply_of(&self, items: &[Item], left: &[u32]) -> Supply {
        let mut supply = self.supply(items);
        for ((item, &left), index) in items.iter().zip(left).zip(0..).filter(|((item, left), _)| item.count > **left) {
            supply.take(self, index, item.count - left);
        }
        supply
    }
}

impl Clone for Supply {
    fn clone(&self) -> Supply {
        Supply { alive: self.alive.clone(), counts: self.counts.clone(), ..*self }
    }

    #[inline]
    fn clone_from(&mut self, source: &Supply) {
        self.alive.clone_from(&source.alive);
        self.counts.clone_from(&source.counts);
        (self.least, self.key, self.copies) = (source.least, source.key, source.copies);
        (self.shortest, self.tallest, self.first_word) = (source.shortest, source.tallest, source.first_word);
    }
}

impl Supply {
    pub(in crate::solve::auto) fn count(&self, catalog: &Catalog, item: u32) -> u32 {
        let entry = &catalog.entries[item as usize];
        self.counts.get(entry.counter as usize).copied().unwrap_or(u32::from(self.has(entry.forms[0])))
    }

    #[inline]
    pub(in crate::solve::auto) fn take(&mut self, catalog: &Catalog, item: u32, copies: u32) {
        let entry = &catalog.entries[item as usize];
        self.copies -= copies;
        self.key = self.key.wrapping_add(entry.key);
        if let Some(count) = self.counts.get_mut(entry.counter as usize) {
            *count -= copies;
            if *count > 0 {
                return;
            }
        }
        for form in entry.forms {
            self.alive[form as usize / 64] &= !(1 << (form % 64));
        }
        self.skip_used(catalog);
    }

    /// The items that are most likely to find no room later: the most wanted, and the tallest.
    #[inline]
    pub(super) fn hardest(&self, catalog: &Catalog) -> [u32; 2] {
        let word = self.first_word as usize;
        let first = word * 64 + self.alive[word].trailing_zeros() as usize;
        [catalog.forms[first].item, catalog.tallest[self.tallest as usize]]
    }

    /// False if it is sure that no form fits `room`.
    pub(super) fn may_fit(&self, catalog: &Catalog, room: Pair) -> bool {
        let [narrow_enough, low_enough] = [0, 1].map(|axis| catalog.sides[axis].up_to(room[axis]));
        // The small forms come last.
        let mut words = (catalog.first_word_for(room).max(self.first_word as usize)..self.alive.len()).rev();
        words.any(|word| self.alive[word] & narrow_enough[word] & low_enough[word] != 0)
    }

    /// The bytes that a copy takes.
    pub(super) fn size(&self) -> usize {
        8 * self.alive.len() + 4 * self.counts.len()
    }

    #[inline]
    fn has(&self, form: u32) -> bool {
        self.alive[form as usize / 64] >> (form % 64) & 1 == 1
    }

    #[inline]
    fn skip_used(&mut self, catalog: &Catalog) {
        if self.copies == 0 {
            return;
        }
        for axis in 0..2 {
            let ascending = &catalog.sides[axis].ascending;
            while !self.has(ascending[self.shortest[axis] as usize]) {
                self.shortest[axis] += 1;
            }
            self.least[axis] = catalog.forms[ascending[self.shortest[axis] as usize] as usize].size[axis];
        }
        while !self.has(catalog.entries[catalog.tallest[self.tallest as usize] as usize].forms[0]) {
            self.tallest += 1;
        }
        while self.alive[self.first_word as usize] == 0 {
            self.first_word += 1;
        }
    }
}
