use super::{MISSPELT, TILES};
use crate::support::{Folder, packspec};

#[test]
fn render_draws_only_a_valid_layout() {
    let folder = Folder::with("none.pack", TILES);
    folder.write("overlap.pack", format!("{TILES}layout {{ in sheet times 2 {{ tile at (0, 0), tile at (5, 0) }} }}"));
    folder.write("partial.pack", format!("{TILES}layout {{ in sheet {{ tile at (0, 0) }} }}"));
    folder.run(&["render", "none.pack", "-o", "a.svg"]).exits(1).says("has no layout");
    folder.run(&["render", "overlap.pack", "-o", "a.svg"]).exits(1).says("error[overlap]");
    assert!(!folder.path("a.svg").exists());
    folder.run(&["render", "partial.pack", "-o", "a.svg"]).exits(1).says("lacks 3 copies");
    assert!(folder.read("a.svg").contains("tile"));
}

#[test]
fn compile_writes_nothing_for_an_error_and_never_over_its_spec() {
    let folder = Folder::with("a.pack", TILES);
    folder.write("bad.pack", MISSPELT);
    folder.run(&["compile", "bad.pack", "-o", "a.json"]).exits(1);
    assert!(!folder.path("a.json").exists());
    folder.run(&["compile", "a.pack", "-o", "./a.pack"]).exits(2);
    folder.run(&["compile", "a.pack", "-o", "a.json"]).exits(0);
    assert_eq!(folder.read("a.json"), packspec(&["compile", "-"], TILES).stdout);
}

#[test]
fn fmt_checks_rewrites_and_filters() {
    let folder = Folder::with("a.pack", "RECT a 1x1");
    folder.write("b.pack", TILES);
    assert_eq!(folder.run(&["fmt", "--check"]).exits(1).stdout, "a.pack is not formatted\n");
    assert_eq!(folder.read("a.pack"), "RECT a 1x1");
    folder.run(&["fmt"]).exits(0);
    assert_eq!(folder.read("a.pack"), "rect a 1 x 1\n");
    folder.run(&["fmt", "--check"]).exits(0);
    assert_eq!(packspec(&["fmt", "-"], "kerf  1\nkref  1").exits(1).says("did you mean").stdout, "kerf 1\nkref  1\n");
}

#[test]
fn explain_shows_an_example_or_the_likely_code() {
    packspec(&["explain", "error[missing-kerf]"], "").exits(0).says("at least a kerf apart").says("\n    kerf 3\n");
    packspec(&["explain", "overlapp"], "").exits(2).says("did you mean `overlap`?");
}

#[test]
fn heuristics_are_listed_and_completed() {
    packspec(&["heuristics"], "").exits(0).says("pbf").says("Only `auto` honours:\n  `grain` that differs");
    packspec(&["completions", "bash"], "").exits(0).says("--time-limit").says("best-fit");
    packspec(&["completions", "csh"], "").exits(2);
}

#[test]
fn the_program_carries_its_licence_and_its_notices() {
    let text = packspec(&["licenses"], "").exits(0).stdout;
    assert!(text.starts_with("MIT License"));
    assert!(["Bitstream Vera", "tiny-skia", "Rust standard library"].iter().all(|name| text.contains(name)));
}

#[test]
fn help_shows_the_mark_for_numbered_files() {
    for arguments in [["render", "--help"], ["solve", "--help"], ["atlas", "--help"], ["completions", "fish"]] {
        let text = packspec(&arguments, "").exits(0).stdout;
        assert!(text.contains("`{n}`") && !text.contains('\x1b'), "{arguments:?}");
    }
}
