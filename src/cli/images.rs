//! Reads the images that a spec names, and nothing of them but their pixels.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Failure;
use super::files::name_of;
use crate::atlas::{self, BadImage, Inspection, MAX_IMAGE_FILE, Sprites};
use crate::compile::Analysis;
use crate::diagnostic::Diagnostic;
use crate::model::Problem;
use crate::slices::parallel_map;

/// Where a spec's `image` paths start.
pub(super) struct ImageFolder(PathBuf);

impl ImageFolder {
    /// For `-`, the working directory.
    pub(super) fn of(spec: &Path) -> ImageFolder {
        ImageFolder(spec.parent().unwrap_or(Path::new("")).to_owned())
    }

    pub(super) fn sprites(&self, problem: &Problem) -> Sprites {
        Sprites::load(problem, |path| self.read(path))
    }

    pub(super) fn check(&self, analysis: &Analysis) -> Vec<Diagnostic> {
        let inspect = |path| (path, self.read(path).and_then(|bytes| atlas::inspect(path, &bytes)));
        let paths = paths(&analysis.problem);
        if paths.is_empty() {
            return Vec::new();
        }
        let found: FxHashMap<&str, Result<Inspection, BadImage>> = parallel_map(paths, inspect).into_iter().collect();
        atlas::check_images(analysis, |path| found[path].clone())
    }

    /// Refuses outputs of which one would replace an image.
    pub(super) fn check_spared(&self, problem: &Problem, outputs: &[PathBuf]) -> Result<(), Failure> {
        let existing: FxHashMap<PathBuf, &PathBuf> =
            outputs.iter().filter_map(|output| Some((output.canonicalize().ok()?, output))).collect();
        let mut images = paths(problem).into_iter().take_while(|_| !existing.is_empty());
        match images.find_map(|path| existing.get(&self.0.join(path).canonicalize().ok()?)) {
            Some(output) => Err(Failure::refused(format!(
                "{} is a piece's image; choose another name for the output",
                name_of(output)
            ))),
            None => Ok(()),
        }
    }

    fn read(&self, path: &str) -> Result<Vec<u8>, BadImage> {
        let refusal = |error: io::Error| match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => BadImage::Missing,
            kind => BadImage::Unreadable(kind.to_string()),
        };
        let path = self.0.join(path);
        let metadata = fs::metadata(&path).map_err(refusal)?;
        // A pipe or a device may never end, and a file that claims to be empty may be one in disguise.
        if !metadata.is_file() {
            return Err(BadImage::Unreadable("it is not a file".into()));
        } else if metadata.len() > MAX_IMAGE_FILE as u64 {
            return Err(BadImage::TooLong);
        }
        let mut bytes = Vec::with_capacity(metadata.len() as usize);
        File::open(&path).and_then(|file| file.take(metadata.len()).read_to_end(&mut bytes)).map_err(refusal)?;
        Ok(bytes)
    }
}

fn paths(problem: &Problem) -> FxHashSet<&str> {
    problem.pieces.iter().filter_map(|piece| Some(piece.image.as_ref()?.path.as_str())).collect()
}
