//! Each piece's pixels.

use std::sync::Arc;

use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use super::bitmap::{Bitmap, Region, Size};
#[cfg(feature = "cli")]
use super::decode::{decode, header};
use super::inspection::{BadImage, Inspection};
use crate::diagnostic::code_span;
use crate::geometry::Len;
use crate::model::{Exact, Grid, Piece, Problem};
use crate::notation::spelling::spell_length;
use crate::slices::parallel_map;

/// The most pixels of all pieces' images that are held at once: 2 GiB.
const MAX_HELD: u64 = 1 << 29;

/// The part of an image that its piece shows, upright.
#[derive(Debug)]
pub(crate) struct Sprite {
    pub(crate) bitmap: Bitmap,
    /// Where that lies in the whole image.
    pub(super) part: Region,
    pub(super) whole: Size,
}

/// Why a piece has no sprite though it names an image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Bad(BadImage),
    WrongSize(Inspection),
    /// The images before it took all of [`MAX_HELD`].
    NoRoom,
}

/// What came of reading a problem's images. The default has none.
#[derive(Default)]
pub(crate) struct Sprites {
    by_piece: FxHashMap<usize, Result<Arc<Sprite>, Flaw>>,
    /// The paths of the images that had more than 8 bits a channel.
    pub(super) deep: Vec<String>,
}

/// `length`, if it is a number of pixels.
pub(super) fn whole_pixels(length: &Exact) -> Option<u32> {
    length.is_integer().then(|| length.to_u32()).flatten()
}

pub(super) fn pixels(grid: &Grid, steps: Len) -> Option<u32> {
    let (numerator, denominator) = (i128::from(steps) * i128::from(grid.numerator), i128::from(grid.denominator));
    (numerator % denominator == 0).then(|| u32::try_from(numerator / denominator).ok()).flatten()
}

/// The size that `piece` is declared with, if an image can have it.
pub(super) fn declared_size(problem: &Problem, piece: &Piece) -> Option<Size> {
    let (width, height) = problem.finished_size(piece);
    Some(Size { width: pixels(&problem.grid, width)?, height: pixels(&problem.grid, height)? })
}

impl Sprite {
    /// `None` unless `piece` has the size of `image`, or of its part that is not transparent.
    pub(crate) fn of(image: &Bitmap, problem: &Problem, piece: &Piece) -> Option<Sprite> {
        let (size, whole) = (declared_size(problem, piece)?, image.size());
        let part = if size == whole { Region { x: 0, y: 0, size } } else { image.visible() };
        (part.size == size).then(|| Sprite { bitmap: image.cropped(part), part, whole })
    }

    pub(super) fn is_cropped(&self) -> bool {
        self.part.size != self.whole
    }
}

impl Flaw {
    /// One sentence that names the image.
    pub(crate) fn message(&self, problem: &Problem, piece: &Piece) -> String {
        let path = code_span(piece.image.as_ref().map_or("", |image| &image.path));
        match self {
            Flaw::Bad(reason) => format!("cannot read the image {path}: {reason}"),
            Flaw::NoRoom => format!("with {path} the images pass the limit of {MAX_HELD} pixels in all"),
            Flaw::WrongSize(Inspection { size, visible }) => {
                let (width, height) = problem.finished_size(piece);
                let [width, height] = [width, height].map(|side| spell_length(&problem.grid, side));
                let cropped = visible.filter(|visible| visible != size);
                let cropped = cropped.map(|size| format!(", or {size} without its transparent border"));
                let name = code_span(&piece.name);
                format!("{name} is {width} x {height}, but its image {path} is {size}{}", cropped.unwrap_or_default())
            }
        }
    }
}

impl Sprites {
    /// Decodes each image once, on all cores. `read` gives the bytes at a path as the spec writes it.
    #[cfg(feature = "cli")]
    pub(crate) fn load(problem: &Problem, read: impl Fn(&str) -> Result<Vec<u8>, BadImage> + Sync) -> Sprites {
        let mut sprites = Sprites::default();
        let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        let mut held = 0u64;
        for (index, piece) in problem.pieces.iter().enumerate() {
            let Some(image) = &piece.image else { continue };
            held = held.saturating_add(declared_size(problem, piece).map_or(0, Size::pixels));
            if held > MAX_HELD {
                sprites.by_piece.insert(index, Err(Flaw::NoRoom));
            } else {
                users.entry(&image.path).or_default().push(index);
            }
        }
        let parts: Vec<Sprites> =
            parallel_map(&users, |(path, pieces)| Sprites::of_one(problem, path, pieces, read(path)));
        for part in parts {
            sprites.by_piece.extend(part.by_piece);
            sprites.deep.extend(part.deep);
        }
        sprites.deep.sort_unstable();
        sprites
    }

    #[cfg(feature = "cli")]
    fn of_one(problem: &Problem, path: &str, pieces: &[usize], file: Result<Vec<u8>, BadImage>) -> Sprites {
        let is_deep = file.as_ref().is_ok_and(|bytes| header(path, bytes).is_ok_and(|header| header.is_deep));
        let image = file.and_then(|bytes| decode(path, &bytes));
        let mut by_size = FxHashMap::default();
        let sprite = |&index: &usize| {
            let piece = &problem.pieces[index];
            let cut = || {
                let image = image.as_ref().map_err(|reason| Flaw::Bad(reason.clone()))?;
                Sprite::of(image, problem, piece).map(Arc::new).ok_or_else(|| Flaw::WrongSize(Inspection::of(image)))
            };
            (index, by_size.entry(declared_size(problem, piece)).or_insert_with(cut).clone())
        };
        Sprites { by_piece: pieces.iter().map(sprite).collect(), deep: Vec::from_iter(is_deep.then(|| path.into())) }
    }

    pub(crate) fn get(&self, piece: usize) -> Option<&Sprite> {
        self.by_piece.get(&piece)?.as_deref().ok()
    }

    /// Each with its piece, in the order of the pieces.
    pub(crate) fn flaws(&self) -> Vec<(usize, Flaw)> {
        let flawed = self.by_piece.iter().filter_map(|(&piece, sprite)| Some((piece, sprite.as_ref().err()?.clone())));
        let mut flaws: Vec<(usize, Flaw)> = flawed.collect();
        flaws.sort_unstable_by_key(|&(piece, _)| piece);
        flaws
    }
}
