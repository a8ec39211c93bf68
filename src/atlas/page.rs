//! One texture: where its sprites lie, and its pixels.

use rustc_hash::FxHashSet;

use super::bitmap::{Bitmap, Size};
use super::inspection::MAX_SIDE;
use super::sprites::{Sprite, Sprites, pixels, whole_pixels};
use crate::diagnostic::code_span;
use crate::geometry::{Pose, Rotation};
use crate::model::{Layout, Piece, Placement, Problem, Sheet, SheetSize};
use crate::notation::spelling::spell_number;
use crate::slices::StableSort;

pub(super) struct Page<'a> {
    pub(super) size: Size,
    /// In the order of the pieces, so that packing again changes numbers and moves no line.
    pub(super) frames: Vec<Frame<'a>>,
}

pub(super) struct Frame<'a> {
    /// The piece's name and aliases. Its later copies have none, since a name leads to one frame.
    pub(super) names: Vec<&'a str>,
    pub(super) sprite: &'a Sprite,
    /// Of its top-left corner, with y pointing down.
    pub(super) x: u32,
    pub(super) y: u32,
    /// Whether it lies on its side. Half turns and mirroring fill the same box, and no format has them.
    pub(super) is_turned: bool,
}

impl<'a> Page<'a> {
    /// One for each distinct sheet that has pieces. An error says what to do.
    pub(super) fn all(problem: &'a Problem, layout: &Layout, sprites: &'a Sprites) -> Result<Vec<Page<'a>>, String> {
        let mut named = FxHashSet::default();
        let sheets = layout.sheets.iter().zip(layout.first_alike(problem)).enumerate();
        let distinct = sheets.filter(|(index, (sheet, first))| index == first && !sheet.placements.is_empty());
        distinct.map(|(_, (sheet, _))| Page::of(problem, sheet, sprites, &mut named)).collect()
    }

    fn of(
        problem: &'a Problem,
        sheet: &Sheet,
        sprites: &'a Sprites,
        named: &mut FxHashSet<usize>,
    ) -> Result<Page<'a>, String> {
        let size = page_size(problem, sheet)?;
        let mut placements = sheet.parted(problem).placements;
        placements.order_by_key(|at| at.piece);
        let mut frames = Vec::new();
        for at in &placements {
            let Some(sprite) = sprites.get(at.piece) else { continue };
            let piece = &problem.pieces[at.piece];
            let (x, top) = corner(problem, sheet, at)?;
            frames.push(Frame {
                names: if named.insert(at.piece) { names(piece) } else { Vec::new() },
                sprite,
                x,
                y: size.height - top,
                is_turned: at.pose.rotation.swaps_sides(),
            });
        }
        Ok(Page { size, frames })
    }

    /// Each name with its frame.
    pub(super) fn named_frames(&self) -> impl Iterator<Item = (&'a str, &Frame<'a>)> {
        self.frames.iter().flat_map(|frame| frame.names.iter().map(move |&name| (name, frame)))
    }

    /// `turn` is how the data's format lays a sprite on its side.
    pub(super) fn texture(&self, turn: Rotation, extrude: u32) -> Bitmap {
        let mut texture = Bitmap::clear(self.size);
        for Frame { sprite, x, y, is_turned, .. } in &self.frames {
            let turned = is_turned.then(|| sprite.bitmap.posed(Pose { mirrored: false, rotation: turn }));
            texture.paste(turned.as_ref().unwrap_or(&sprite.bitmap), *x, *y, extrude);
        }
        texture
    }
}

fn names(piece: &Piece) -> Vec<&str> {
    let aliases = piece.image.iter().flat_map(|image| &image.aliases);
    [&piece.name].into_iter().chain(aliases).map(String::as_str).collect()
}

fn page_size(problem: &Problem, sheet: &Sheet) -> Result<Size, String> {
    let SheetSize { width, height } = SheetSize::of(problem, sheet);
    let name = code_span(&problem.containers[sheet.container].name);
    let stated = format!("{name} is {} x {}", spell_number(&width), spell_number(&height));
    if !width.is_integer() || !height.is_integer() {
        return Err(format!("{stated}, which is not in whole pixels; use `units px` and whole numbers"));
    }
    let [width, height] = [&width, &height].map(|side| whole_pixels(side).filter(|&side| side <= MAX_SIDE));
    width.zip(height).map(|(width, height)| Size { width, height }).ok_or_else(|| {
        format!("{stated}, past the limit of {MAX_SIDE} pixels a side; give it a `max` and `count unlimited`")
    })
}

/// The left and the top of a placement's cell, with y pointing up.
fn corner(problem: &Problem, sheet: &Sheet, at: &Placement) -> Result<(u32, u32), String> {
    let piece = &problem.pieces[at.piece];
    if problem.finished_size(piece) != piece.shape.size(Pose::default()) {
        return Err(format!(
            "{} is cut to another size than its image's; remove its `band` and `oversize`",
            code_span(&piece.name)
        ));
    }
    let cell = at.cell(problem, &problem.containers[sheet.container]);
    pixels(&problem.grid, cell.x0).zip(pixels(&problem.grid, cell.y1)).ok_or_else(|| {
        format!("{} lies between pixels; make the kerf, the trim and its place whole numbers", code_span(&piece.name))
    })
}
