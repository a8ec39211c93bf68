//! L-shaped regions: the ways to part one into two, and a bound on the boxes that one holds.

pub(super) type Pair = [usize; 2];

/// The union of `outer[0]` by `inner[1]` and `inner[0]` by `outer[1]`. In a rectangle the two are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ell {
    pub(super) outer: Pair,
    pub(super) inner: Pair,
}

/// Where a region's own corner lies in another, and whether each of its axes runs backward there.
#[derive(Clone, Copy, Default)]
pub(super) struct Pose {
    corner: Pair,
    is_mirrored: [bool; 2],
}

pub(super) type Piece = (Ell, Pose);

impl Pose {
    pub(super) fn at(corner: Pair) -> Pose {
        Pose { corner, is_mirrored: [false; 2] }
    }

    fn point(self, at: Pair) -> Pair {
        [0, 1].map(|axis| match self.is_mirrored[axis] {
            true => self.corner[axis] - at[axis],
            false => self.corner[axis] + at[axis],
        })
    }

    /// The pose of something that has `inner` in this one's frame.
    pub(super) fn then(self, inner: Pose) -> Pose {
        let is_mirrored = [0, 1].map(|axis| self.is_mirrored[axis] != inner.is_mirrored[axis]);
        Pose { corner: self.point(inner.corner), is_mirrored }
    }

    /// The lower left corner of the box of `size` that has its own at `at` in this frame.
    pub(super) fn place(self, at: Pair, size: Pair) -> Pair {
        self.point([0, 1].map(|axis| at[axis] + if self.is_mirrored[axis] { size[axis] } else { 0 }))
    }
}

#[inline]
fn swapped<T>([x, y]: [T; 2]) -> [T; 2] {
    [y, x]
}

impl Ell {
    pub(super) fn rect(size: Pair) -> Ell {
        Ell { outer: size, inner: size }
    }

    #[inline]
    pub(super) fn area(self) -> usize {
        self.outer[0] * self.outer[1] - (self.outer[0] - self.inner[0]) * (self.outer[1] - self.inner[1])
    }

    /// The same region, as a rectangle if it is one.
    #[inline]
    pub(super) fn normal(self) -> Ell {
        match self.inner {
            [0, height] => Ell::rect([self.outer[0], height]),
            [width, 0] => Ell::rect([width, self.outer[1]]),
            [width, height] if width == self.outer[0] || height == self.outer[1] => Ell::rect(self.outer),
            _ => self,
        }
    }

    #[inline]
    fn transposed(self) -> Ell {
        Ell { outer: swapped(self.outer), inner: swapped(self.inner) }
    }

    /// Visits each parting whose bends lie on `stops`: the nine kinds of Birgin, Lobato and Morabito (2010).
    #[inline]
    pub(super) fn partings(self, stops: [&[usize]; 2], mut visit: impl FnMut([Piece; 2])) {
        self.upright_partings(stops, true, &mut visit);
        let back = |(ell, pose): Piece| {
            (ell.transposed(), Pose { corner: swapped(pose.corner), is_mirrored: swapped(pose.is_mirrored) })
        };
        self.transposed().upright_partings(swapped(stops), false, |[a, b]| visit([back(a), back(b)]));
    }

    /// One of each pair of kinds that are each other's transposes. The nested kind is its own.
    #[inline]
    fn upright_partings(self, [across, up]: [&[usize]; 2], with_nested: bool, mut visit: impl FnMut([Piece; 2])) {
        let Ell { outer: [width, height], inner: [neck, foot] } = self;
        let piece = |outer, inner, corner, is_mirrored| (Ell { outer, inner }, Pose { corner, is_mirrored });
        let from_origin = |outer, inner| piece(outer, inner, [0, 0], [false, false]);
        let from_top = |outer, inner| piece(outer, inner, [0, height], [false, true]);
        let from_right = |outer, inner| piece(outer, inner, [width, 0], [true, false]);
        for &x in across.iter().take_while(|&&x| x <= neck) {
            for &y in up.iter().take_while(|&&y| y <= height) {
                if with_nested && y <= foot {
                    let inside = piece([width - x, height - y], [neck - x, foot - y], [x, y], [false, false]);
                    visit([from_origin([width, height], [x, y]), inside]);
                }
                if self.inner == self.outer {
                    for &far in across.iter().skip_while(|&&far| far <= x).take_while(|&&far| far < width) {
                        let left = from_top([far, height], [x, height - y]);
                        visit([left, from_right([width - x, height], [width - far, y])]);
                    }
                } else if y <= foot {
                    visit([
                        from_top([neck, height - y], [x, height - foot]),
                        from_right([width, foot], [width - x, y]),
                    ]);
                } else {
                    let cap = piece([neck, height - foot], [neck - x, height - y], [neck, height], [true, true]);
                    visit([cap, from_origin([width, y], [x, foot])]);
                    let base = piece([width - x, y], [neck - x, foot], [x, 0], [false, false]);
                    visit([from_top([neck, height], [x, height - y]), base]);
                }
            }
        }
    }

    /// The most boxes of `size` that could fit, after Barnes (1979).
    ///
    /// Give the diagonals as many colours in turn as one side of the box is long. The box then covers each colour
    /// as often as its other side is long, so the rarest colour limits the boxes.
    pub(super) fn capacity(self, size: Pair) -> usize {
        let by_side = |[colours, other]: Pair| {
            let rarest = |shift: usize| self.rarest_colour(colours, shift);
            rarest(self.inner[0] + self.inner[1]).min(rarest(self.inner[1])) / other
        };
        by_side(size).min(by_side(swapped(size)))
    }

    /// `shift` is the diagonal on which the notch begins.
    fn rarest_colour(self, colours: usize, shift: usize) -> usize {
        let notch = [0, 1].map(|axis| self.outer[axis] - self.inner[axis]);
        let count = |colour: usize| {
            let in_notch = (colour + colours - shift % colours) % colours;
            cells_of_colour(self.outer, colours, colour % colours) - cells_of_colour(notch, colours, in_notch)
        };
        // The count is piecewise linear in the colour, and bends upward only at these.
        let bends = [0, self.outer[0] + self.outer[1], shift + notch[0], shift + notch[1]];
        bends.into_iter().map(|bend| count(bend + colours - 1)).min().unwrap_or(0)
    }
}

fn cells_of_colour([width, height]: Pair, colours: usize, colour: usize) -> usize {
    let [across, up] = [width % colours, height % colours];
    let on_diagonal = |sum: usize| (sum + 1).min(across).min(up).min((across + up).saturating_sub(sum + 1));
    (width * height - across * up) / colours + on_diagonal(colour) + on_diagonal(colour + colours)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::rng::Rng;

    fn random(rng: &mut Rng) -> Ell {
        let outer = [1 + rng.below(9), 1 + rng.below(9)];
        Ell { outer, inner: outer.map(|side| 1 + rng.below(side)) }.normal()
    }

    fn cells(Ell { outer, inner }: Ell) -> impl Iterator<Item = Pair> {
        let all = (0..outer[0]).flat_map(move |x| (0..outer[1]).map(move |y| [x, y]));
        all.filter(move |&[x, y]| x < inner[0] || y < inner[1])
    }

    #[test]
    fn each_parting_covers_every_cell_once() {
        let (mut rng, stops) = (Rng::new(1), Vec::from_iter(0..10));
        for _ in 0..60 {
            let (whole, mut partings) = (random(&mut rng), 0);
            whole.partings([&stops, &stops], |pieces| {
                let placed = |(ell, pose): Piece| cells(ell.normal()).map(move |cell| pose.place(cell, [1, 1]));
                let mut covered: Vec<Pair> = pieces.into_iter().flat_map(placed).collect();
                covered.sort();
                assert_eq!(covered, cells(whole).collect::<Vec<_>>(), "{whole:?}");
                partings += 1;
            });
            assert!(partings > 0);
        }
    }

    #[test]
    fn the_rarest_colour_is_that_found_by_counting() {
        let mut rng = Rng::new(2);
        for _ in 0..500 {
            let (ell, colours) = (random(&mut rng), 1 + rng.below(7));
            let rarest = |diagonal: &dyn Fn(Pair) -> usize| {
                (0..colours).map(|colour| cells(ell).filter(|&cell| diagonal(cell) % colours == colour).count()).min()
            };
            assert_eq!(Some(ell.rarest_colour(colours, ell.inner[0] + ell.inner[1])), rarest(&|[x, y]| x + y));
            assert_eq!(Some(ell.rarest_colour(colours, ell.inner[1])), rarest(&|[x, y]| ell.outer[0] - 1 - x + y));
        }
    }
}
