//! Finds the specs that a list of paths stands for.

use std::path::{Path, PathBuf};

use ignore::WalkBuilder;
use rustc_hash::FxHashSet;

use super::Failure;
use super::files::{Source, Unreadable, name_of};
use crate::slices::parallel_map;

/// A file and the argument that it was found under.
struct Found<'a> {
    path: PathBuf,
    root: &'a Path,
}

/// Gives each spec to `task`, in parallel, and the results in a stable order.
///
/// Binary files in a folder are passed over, for git and webpack name theirs `.pack` too.
pub(super) fn each_spec<R: Send>(
    paths: &[PathBuf],
    task: impl Fn(&Path, Result<(Source, String), Unreadable>) -> R + Sync,
) -> Result<Vec<R>, Failure> {
    let found = find(paths)?;
    let mut seen = FxHashSet::default();
    let identity = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let work: Vec<(&Found<'_>, bool)> = found.iter().map(|file| (file, seen.insert(identity(&file.path)))).collect();
    // The outer option is for binary files, and the inner one for a spec that was named twice.
    let run = |&(file, is_new): &(&Found<'_>, bool)| match is_new.then(|| Source::read(&file.path)) {
        Some(Err(reason)) if reason.is_binary() && file.path != file.root => None,
        read => Some(read.map(|read| task(&file.path, read))),
    };
    let results: Vec<Option<Option<R>>> = parallel_map(&work, run);
    let fruitful: FxHashSet<&Path> =
        found.iter().zip(&results).filter(|(_, result)| result.is_some()).map(|(file, _)| file.root).collect();
    if let Some(barren) = paths.iter().find(|path| !fruitful.contains(path.as_path())) {
        let message = format!("there is no `.pack` spec in {}; hidden and ignored files are skipped", name_of(barren));
        return Err(Failure::refused(message));
    }
    Ok(results.into_iter().flatten().flatten().collect())
}

fn find(paths: &[PathBuf]) -> Result<Vec<Found<'_>>, Failure> {
    let mut found = Vec::new();
    for root in paths {
        if !root.is_dir() {
            found.push(Found { path: root.clone(), root });
            continue;
        }
        let mut walk = WalkBuilder::new(root);
        walk.require_git(false).sort_by_file_name(Ord::cmp).filter_entry(|entry| entry.file_name() != "node_modules");
        for entry in walk.build() {
            let path = match entry {
                Ok(entry) => entry.into_path(),
                Err(error) if error.is_io() => return Err(Failure::refused(format!("cannot search {error}"))),
                // A bad line in an ignore file is git's to complain of.
                Err(_) => continue,
            };
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pack")) && path.is_file() {
                found.push(Found { path, root });
            }
        }
    }
    Ok(found)
}
