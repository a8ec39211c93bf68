//! Pixels in memory.

use std::fmt::{self, Display, Formatter};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::geometry::{Pose, Rotation};

/// Red, green, blue and alpha, not premultiplied.
pub(crate) type Pixel = [u8; 4];

/// In pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Size {
    pub(crate) width: u32,
    pub(crate) height: u32,
}

/// A part of a bitmap. Its corner is the top-left one, and y points down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub(crate) x: u32,
    pub(crate) y: u32,
    pub(crate) size: Size,
}

/// No side is 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bitmap {
    size: Size,
    /// The pixels' channels, row by row from the top.
    bytes: Vec<u8>,
}

impl Size {
    pub(crate) fn pixels(self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }

    pub(crate) fn transposed(self) -> Size {
        Size { width: self.height, height: self.width }
    }
}

impl Display for Size {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{} x {}", self.width, self.height)
    }
}

impl Bitmap {
    pub(super) fn new(size: Size, bytes: Vec<u8>) -> Bitmap {
        assert_eq!(bytes.len() as u64, 4 * size.pixels());
        Bitmap { size, bytes }
    }

    /// Wholly transparent.
    pub(super) fn clear(size: Size) -> Bitmap {
        Bitmap::new(size, vec![0; 4 * size.pixels() as usize])
    }

    fn from_fn(size: Size, pixel: impl Fn(u32, u32) -> Pixel) -> Bitmap {
        let mut bytes = Vec::with_capacity(4 * size.pixels() as usize);
        for y in 0..size.height {
            (0..size.width).for_each(|x| bytes.extend_from_slice(&pixel(x, y)));
        }
        Bitmap::new(size, bytes)
    }

    pub(crate) fn size(&self) -> Size {
        self.size
    }

    pub(crate) fn pixels(&self) -> &[Pixel] {
        self.bytes.as_chunks().0
    }

    fn row(&self, y: u32) -> &[Pixel] {
        let width = self.size.width as usize;
        &self.pixels()[y as usize * width..][..width]
    }

    /// The bounds of what is not transparent. A wholly transparent bitmap keeps its top-left pixel.
    pub(crate) fn visible(&self) -> Region {
        let is_visible = |pixel: &Pixel| pixel[3] != 0;
        let (mut left, mut right) = (usize::MAX, 0);
        let (mut top, mut bottom) = (usize::MAX, 0);
        for (y, row) in self.pixels().chunks(self.size.width as usize).enumerate() {
            let Some(first) = row.iter().position(is_visible) else { continue };
            left = left.min(first);
            right = right.max(row.iter().rposition(is_visible).unwrap_or(first));
            top = top.min(y);
            bottom = y;
        }
        if top == usize::MAX {
            (left, top) = (0, 0);
        }
        let size = Size { width: (right - left + 1) as u32, height: (bottom - top + 1) as u32 };
        Region { x: left as u32, y: top as u32, size }
    }

    /// Equal for bitmaps of the same size and pixels, whatever files they came from. It holds for one run only.
    pub(crate) fn fingerprint(&self) -> u128 {
        let half = |salt: u8| {
            let mut hasher = DefaultHasher::new();
            (salt, self).hash(&mut hasher);
            u128::from(hasher.finish())
        };
        half(0) << 64 | half(1)
    }

    pub(super) fn cropped(&self, Region { x, y, size }: Region) -> Bitmap {
        let rows = (y..y + size.height).map(|y| self.row(y)[x as usize..][..size.width as usize].as_flattened());
        Bitmap::new(size, rows.collect::<Vec<_>>().concat())
    }

    /// As a piece in `pose` shows it.
    pub(crate) fn posed(&self, pose: Pose) -> Bitmap {
        let (right, bottom) = (self.size.width - 1, self.size.height - 1);
        let size = if pose.rotation.swaps_sides() { self.size.transposed() } else { self.size };
        Bitmap::from_fn(size, |x, y| {
            let (x, y) = match pose.rotation {
                Rotation::R0 => (x, y),
                Rotation::R90 => (right - y, x),
                Rotation::R180 => (right - x, bottom - y),
                Rotation::R270 => (y, bottom - x),
            };
            self.row(y)[if pose.mirrored { right - x } else { x } as usize]
        })
    }

    /// With no side longer than `longest`, for a drawing. Each pixel is the mean of those that it covers.
    pub(crate) fn shrunk(&self, longest: u32) -> Bitmap {
        let factor = self.size.width.max(self.size.height).div_ceil(longest.max(1));
        if factor == 1 {
            return self.clone();
        }
        let size = Size { width: self.size.width.div_ceil(factor), height: self.size.height.div_ceil(factor) };
        let covered = |at: u32, own: u32, whole: u32| at * whole / own..(at + 1) * whole / own;
        Bitmap::from_fn(size, |x, y| {
            let columns = covered(x, size.width, self.size.width);
            let rows = covered(y, size.height, self.size.height);
            mean(rows.flat_map(|y| &self.row(y)[columns.start as usize..columns.end as usize]))
        })
    }

    /// Copies `source` to (`x`, `y`), and repeats its edges `extrude` times outwards, as far as there is room.
    pub(super) fn paste(&mut self, source: &Bitmap, x: u32, y: u32, extrude: u32) {
        let (right, bottom) = (x + source.size.width, y + source.size.height);
        let first_column = x.saturating_sub(extrude) as usize;
        let end_column = right.saturating_add(extrude).min(self.size.width) as usize;
        let width = self.size.width as usize;
        for line in y.saturating_sub(extrude)..bottom.saturating_add(extrude).min(self.size.height) {
            let from = source.row(line.clamp(y, bottom - 1) - y);
            let to = &mut self.bytes.as_chunks_mut().0[line as usize * width..][..width];
            to[first_column..x as usize].fill(from[0]);
            to[x as usize..right as usize].copy_from_slice(from);
            to[right as usize..end_column].fill(from[from.len() - 1]);
        }
    }
}

/// Colours count by their alpha, so that what is transparent does not tint an edge.
fn mean<'a>(pixels: impl Iterator<Item = &'a Pixel>) -> Pixel {
    let (mut colours, mut alphas, mut count) = ([0u64; 3], 0u64, 0u64);
    for pixel in pixels {
        let alpha = u64::from(pixel[3]);
        (0..3).for_each(|channel| colours[channel] += u64::from(pixel[channel]) * alpha);
        alphas += alpha;
        count += 1;
    }
    let [red, green, blue] = colours.map(|sum| (sum / alphas.max(1)) as u8);
    [red, green, blue, (alphas / count) as u8]
}
