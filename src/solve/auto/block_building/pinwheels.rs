//! Blocks of five that no saw can part: four parts that wind round a fifth (Arenales and Morabito 1995).
//!
//! Five parts must meet four equations, so few do so by chance, and all pinwheels of pinwheels can be listed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Block;
use super::forest::Size;
use crate::geometry::Len;
use crate::slices::StableSort;
use crate::solve::job::Job;
use crate::solve::meter::Meter;
use crate::solve::packing::Put;

/// A set of copies has a bit for each.
pub(super) const MAX_COPIES: u64 = u128::BITS as u64;

/// With more parts than this, chance has taken over.
const MAX_PARTS: usize = 700;

#[derive(Clone, Copy)]
struct Part {
    size: Size,
    copies: u128,
    make: Make,
}

#[derive(Clone, Copy)]
enum Make {
    Single {
        item: u32,
        form: u8,
    },
    /// The parts at the lower left, the lower right, the upper right, the upper left and in the middle.
    Pinwheel([usize; 5]),
}

/// All the copies in as few blocks as it finds, each of which fits one of `boxes`.
pub(super) fn blocks(job: &Job, boxes: &[Size], meter: &mut Meter<'_>) -> Vec<Block> {
    let copies = job.items.iter().zip(0..).flat_map(|pair| std::iter::repeat_n(pair, pair.0.count as usize));
    let mut parts: Vec<Part> = Vec::new();
    for (bit, (item, index)) in copies.enumerate() {
        parts.extend(item.forms.iter().zip(0..).map(|(shape, form)| Part {
            size: [shape.width() as i32, shape.height() as i32],
            copies: 1 << bit,
            make: Make::Single { item: index, form },
        }));
    }
    let mut seen = FxHashSet::default();
    while parts.len() <= MAX_PARTS {
        let before = parts.len();
        let found = pinwheels(&parts, boxes, meter);
        parts.extend(found.into_iter().filter(|part| seen.insert((part.size, part.copies))));
        if parts.len() == before {
            break;
        }
    }
    let mut largest_first: Vec<usize> = (0..parts.len()).collect();
    largest_first.order_by_key(|&part| parts[part].copies.count_zeros());
    let mut taken = 0;
    let claim = |&part: &usize| {
        let is_free = parts[part].copies & taken == 0;
        taken |= if is_free { parts[part].copies } else { 0 };
        is_free
    };
    largest_first.into_iter().filter(claim).map(|part| block(&parts, part)).collect()
}

/// The pinwheels of `parts`, as far as the meter lasts. Those that wind the other way are their mirror images.
fn pinwheels(parts: &[Part], boxes: &[Size], meter: &mut Meter<'_>) -> Vec<Part> {
    let mut by_side: [FxHashMap<i32, Vec<usize>>; 2] = Default::default();
    for (index, part) in parts.iter().enumerate() {
        (0..2).for_each(|axis| by_side[axis].entry(part.size[axis]).or_default().push(index));
    }
    let free_with = |axis: usize, side: i32, taken: u128| {
        let indices = by_side[axis].get(&side).into_iter().flatten();
        indices.map(|&index| (index, parts[index])).filter(move |(_, part)| part.copies & taken == 0)
    };
    let mut found = Vec::new();
    for (middle, Part { size: [across, up], copies, .. }) in parts.iter().enumerate() {
        for (fourth, upper_left) in
            parts.iter().enumerate().filter(|(_, it)| it.copies & copies == 0 && it.size[1] > *up)
        {
            let (taken, mut steps) = (copies | upper_left.copies, 15);
            for (first, lower_left) in free_with(0, upper_left.size[0] + across, taken) {
                let taken = taken | lower_left.copies;
                for (second, lower_right) in free_with(1, lower_left.size[1] + up, taken) {
                    let taken = taken | lower_right.copies;
                    let size = [lower_left.size[0] + lower_right.size[0], lower_left.size[1] + upper_left.size[1]];
                    let fits = boxes.iter().any(|room| size[0] <= room[0] && size[1] <= room[1]);
                    let closing = free_with(0, lower_right.size[0] + across, taken).inspect(|_| steps += 4);
                    let closing = closing.filter(|(_, part)| fits && part.size[1] == upper_left.size[1] - up);
                    found.extend(closing.map(|(third, upper_right)| Part {
                        size,
                        copies: taken | upper_right.copies,
                        make: Make::Pinwheel([first, second, third, fourth, middle]),
                    }));
                    steps += 25;
                }
            }
            if !meter.spend(steps) || found.len() > MAX_PARTS {
                return found;
            }
        }
    }
    found
}

fn block(parts: &[Part], whole: usize) -> Block {
    let (mut puts, mut open) = (Vec::new(), vec![(whole, [0, 0])]);
    while let Some((part, [x, y])) = open.pop() {
        match parts[part].make {
            Make::Single { item, form } => puts.push(Put { item, form, x: Len::from(x), y: Len::from(y) }),
            Make::Pinwheel(five) => {
                let [lower_left, lower_right, _, upper_left, _] = five.map(|part| parts[part].size);
                let (left, right) = (x + upper_left[0], x + lower_left[0]);
                let (low, high) = (y + lower_left[1], y + lower_right[1]);
                open.extend(five.into_iter().zip([[x, y], [right, y], [left, high], [x, low], [left, low]]));
            }
        }
    }
    Block { size: parts[whole].size, puts }
}
