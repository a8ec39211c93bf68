//! What the Markdown pages point to is there.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::repository;

fn pages() -> Vec<PathBuf> {
    let paths = ignore::WalkBuilder::new(repository("")).require_git(false).build();
    let paths = paths.map(|entry| entry.unwrap().into_path());
    let pages: Vec<PathBuf> = paths.filter(|path| path.extension().is_some_and(|it| it == "md")).collect();
    assert!(pages.contains(&repository("docs/language.md")));
    pages
}

/// A page without its fenced blocks.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// A heading's anchor, as GitHub makes it.
fn anchor(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = prose(&page);
        let links = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        let pictures = text.split("src=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
        for link in links.chain(pictures).filter(|link| !link.contains(':')) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name("").join(file) };
            let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == wanted;
            if !target.exists() || !(wanted.is_empty() || prose(&target).lines().any(is_wanted)) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}

#[test]
fn the_files_that_contributors_are_sent_to_exist() {
    let text = prose(&repository("CONTRIBUTING.md"));
    let is_path = |span: &&str| span.contains('/') && !span.contains(' ') && !span.starts_with("target/");
    let (found, missing): (Vec<&str>, Vec<&str>) =
        text.split('`').skip(1).step_by(2).filter(is_path).partition(|path| repository(path).exists());
    assert!(found.contains(&"grammar/pack.pest"));
    assert_eq!(missing, [""; 0]);
}

#[test]
fn the_readme_lists_every_page_of_the_manual() {
    let readme = prose(&repository("README.md"));
    for page in pages().iter().filter(|page| page.parent() == Some(&repository("docs"))) {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(readme.contains(&format!("](docs/{name}) |")), "{name}");
    }
}
