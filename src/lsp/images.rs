//! The files that a spec's `image` properties name.

use std::fs::{self, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rustc_hash::FxHashMap;

use crate::atlas::{self, BadImage, Inspection, MAX_IMAGE_FILE};
use crate::compile::{Analysis, Diagnostic};
use crate::model::Problem;
use crate::slices::parallel_map;

/// Tells one state of a file from the next. `None` is a file that is not there.
pub(super) type Stamp = Option<(Option<SystemTime>, u64)>;

/// Where a spec's paths start.
#[derive(Clone, Debug)]
pub(super) struct Folder(pub(super) PathBuf);

impl Folder {
    pub(super) fn stamp(&self, path: &str) -> Stamp {
        fs::metadata(self.0.join(path)).ok().map(|file: Metadata| (file.modified().ok(), file.len()))
    }

    pub(super) fn is_image_of(&self, problem: &Problem, file: &Path) -> bool {
        let mut images = problem.pieces.iter().filter_map(|piece| piece.image.as_ref());
        let is_it =
            |file: PathBuf| images.any(|image| self.0.join(&image.path).canonicalize().is_ok_and(|it| it == file));
        file.canonicalize().is_ok_and(is_it)
    }

    pub(super) fn read(&self, path: &str) -> Result<Vec<u8>, BadImage> {
        read_regular(&self.0.join(path)).unwrap_or_else(|failure| {
            Err(match failure.kind() {
                io::ErrorKind::NotFound => BadImage::Missing,
                _ => BadImage::Unreadable(failure.to_string()),
            })
        })
    }
}

/// A pipe or a device could keep the reader waiting for ever.
fn read_regular(path: &Path) -> io::Result<Result<Vec<u8>, BadImage>> {
    let (file, limit) = (fs::metadata(path)?, MAX_IMAGE_FILE as u64);
    if !file.is_file() {
        return Ok(Err(BadImage::Unreadable("it is not a regular file".to_owned())));
    }
    if file.len() > limit {
        return Ok(Err(BadImage::TooLong));
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(limit).read_to_end(&mut bytes)?;
    Ok(Ok(bytes))
}

/// What was last seen of each image, so that an edit of the text decodes none again.
#[derive(Default)]
pub(super) struct Inspections(FxHashMap<String, (Stamp, Result<Inspection, BadImage>)>);

impl Inspections {
    pub(super) fn check(&mut self, folder: &Folder, analysis: &Analysis) -> Vec<Diagnostic> {
        let paths = analysis.problem.pieces.iter().filter_map(|piece| Some(piece.image.as_ref()?.path.as_str()));
        let mut known = std::mem::take(&mut self.0);
        let mut changed: FxHashMap<&str, Stamp> = FxHashMap::default();
        for path in paths {
            let stamp = folder.stamp(path);
            match known.remove_entry(path).filter(|(_, (seen, _))| *seen == stamp) {
                Some((path, seen)) => drop(self.0.insert(path, seen)),
                None if !self.0.contains_key(path) => drop(changed.insert(path, stamp)),
                None => {}
            }
        }
        self.0.extend(parallel_map(changed, |(path, stamp)| {
            (path.to_owned(), (stamp, folder.read(path).and_then(|bytes| atlas::inspect(path, &bytes))))
        }));
        atlas::check_images(analysis, |path: &str| {
            self.0.get(path).map_or(Err(BadImage::Missing), |(_, it)| it.clone())
        })
    }

    pub(super) fn are_current(&self, folder: &Folder) -> bool {
        self.0.iter().all(|(path, (stamp, _))| folder.stamp(path) == *stamp)
    }
}
