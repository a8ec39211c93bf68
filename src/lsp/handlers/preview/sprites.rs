//! The pieces' images, for the panel. Each is sent once, under a key that changes when its file or its piece's size does.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::atlas::{self, Sprite};
use crate::lsp::images::Folder;
use crate::model::{Piece, Problem};
use crate::slices::parallel_map;

/// The most pixels of all images together, and the limits on the longer side of one.
const PIXELS: usize = 32 << 20;
const SIDES: (usize, usize) = (32, 1024);

pub(super) fn key(problem: &Problem, piece: &Piece, folder: &Folder) -> Option<String> {
    let path = &piece.image.as_ref()?.path;
    let size = [piece.shape.width(), piece.shape.height()].map(|side| problem.grid.length(side));
    Some(format!("{:x}", FxBuildHasher.hash_one((&folder.0, path, folder.stamp(path), size))))
}

/// Data addresses by key. An image that cannot be shown has none; the diagnostics say why.
pub(super) fn all_but(
    sent: &FxHashSet<String>,
    problem: &Problem,
    folder: &Folder,
) -> FxHashMap<String, Option<String>> {
    let keyed = problem.pieces.iter().filter_map(|piece| Some((key(problem, piece, folder)?, piece)));
    let mut wanted: FxHashMap<String, &Piece> = keyed.collect();
    let side = (PIXELS / wanted.len().max(1)).isqrt().clamp(SIDES.0, SIDES.1);
    wanted.retain(|key, _| !sent.contains(key));
    if wanted.is_empty() {
        return FxHashMap::default();
    }
    let address = |piece: &Piece| {
        let path = &piece.image.as_ref()?.path;
        let bitmap = atlas::decode(path, &folder.read(path).ok()?).ok()?;
        Some(Sprite::of(&bitmap, problem, piece)?.bitmap.shrunk(side as u32).data_uri())
    };
    parallel_map(wanted, |(key, piece)| (key, address(piece))).into_iter().collect()
}
