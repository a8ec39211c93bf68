//! `--into`.

use crate::support::{Folder, Run, packspec};

const PLAN: &str = "\
# Hall cabinet
units mm
kerf 3   # the thin blade
let depth = 320
container oak 2000 x 1000 { cost 80, material Oak }

rect side 720 x depth - 20 { count 2, material Oak, grain horizontal } # show face out
rect rail 500 x 100 { material Oak } # to be decided
rect door 700 x 250 {
  count 1 # for now
  material Oak
  oversize 1
}

layout {
  in oak {
    side at (0, 0) # by the edge
    side at (0, depth - 17)
    rail at (723, 0)
    door at (1230, 0) pinned
  }
}
";

const HEADER: &str = "Name,Length,Width,Qty,Material\n";
const ROWS: &str = "side,720,300,2,oak\nrail,500,100,1,Oak\ndoor,700,250,1,Oak\n";

fn update(spec: impl AsRef<[u8]>, list: &str, flags: &[&str]) -> (String, Run) {
    let folder = Folder::with("plan.pack", spec);
    folder.write("list.csv", list);
    let run = folder.run(&[&["import", "list.csv", "--into", "plan.pack"], flags].concat());
    (String::from_utf8_lossy(&folder.bytes("plan.pack")).into(), run)
}

#[test]
fn an_unchanged_list_changes_nothing() {
    for rows in [ROWS, "door,25 cm,70 cm,1,OAK\nside,0.72 m,30 cm,2,Oak\nrail,50 cm,10 cm,1,Oak"] {
        let (spec, run) = update(PLAN, &format!("{HEADER}{rows}"), &["--container", "2800 x 2070", "--kerf", "3"]);
        assert_eq!(spec, PLAN);
        assert!(!run.exits(0).says("the spec is up to date").stderr.contains("wrote"));
    }
}

#[test]
fn a_part_without_a_material_keeps_its_own_and_brings_no_stock() {
    let (spec, run) = update(PLAN, "Name,Length,Width,Qty\nside,720,300,2\nrail,500,100,1\ndoor,700,250,1\n", &[]);
    assert_eq!(spec, PLAN);
    assert!(!run.exits(0).says("the spec is up to date").stderr.contains("note:"));
    let (spec, run) = update(PLAN, &format!("{HEADER}{}", ROWS.replace("2,oak", "2,")), &[]);
    assert_eq!(spec, PLAN);
    run.exits(0).says("`side` keeps the material that it has in the spec, `Oak`");
}

#[test]
fn only_the_lines_that_must_change_do() {
    let list = format!("{HEADER}side,710,300,2,Oak\ndoor,700,250,1,Oak");
    let expected = PLAN
        .replace("side 720", "side 710")
        .replace("rect rail 500 x 100 { material Oak } ", "")
        .replace("    rail at (723, 0)\n", "");
    for newline in ["\n", "\r\n"] {
        let (spec, run) = update(PLAN.replace('\n', newline), &list, &[]);
        assert_eq!(spec, expected.replace('\n', newline));
        run.exits(0).says("changed `side`: 720 x depth - 20 is now 710 x 300").says("removed `rail`");
    }
}

#[test]
fn new_copies_are_placed_around_those_that_stay() {
    let list = format!("{HEADER}{}shelf,400,200,2,Oak\nback,700,500,1,HDF", ROWS.replace("250,1", "250,2"));
    let (spec, run) = update(PLAN, &list, &["--container", "2440 x 1220"]);
    run.exits(0).says("pieces: 1 changed, 2 added, 0 removed, 2 as before").says("4 copies kept in place, 4 placed");
    let mut lines = spec.lines();
    for line in PLAN.replace("count 1", "count 2").lines() {
        assert!(lines.any(|own| own == line), "no {line:?} in:\n{spec}");
    }
    assert!(spec.contains("container HDF 2440 x 1220 { count unlimited, material HDF }"), "{spec}");
    packspec(&["check", "-"], spec).exits(0);
}

#[test]
fn a_column_decides_its_property_and_no_other() {
    let stock = "units mm\ncontainer s 900 x 900\nbanding edge { thickness 2 }\n";
    let cases = [
        ("rect a 9 x 5", "Qty,Grain\na,9,5,2,width", "rect a 9 x 5 { count 2, grain vertical }"),
        ("rect a 9 x 5 { count 2, grain vertical } # c", "Qty,Grain\na,9,5,1,", "rect a 9 x 5 # c"),
        ("rect a 9 x 5 { count 2, grain vertical }", "Notes\na,5,9,", "rect a 9 x 5 { count 2, grain vertical }"),
        ("rect a 9 x 5 {\n  value 3 # c\n}", "Qty\na,9,5,2", "rect a 9 x 5 {\n  value 3 # c\n  count 2\n}"),
        (
            "rect a 9 x 5 { band edge left, band edge bottom }",
            "Edges\na,9,5,1L 1W",
            "rect a 9 x 5 { band edge left, band edge bottom }",
        ),
        ("rect a 9 x 5 { band edge left, count 2 }", "Edges\na,9,5,none", "rect a 9 x 5 { count 2 }"),
        ("rect a 9 x 5 { orientation fixed }", "Rotate\na,9,5,yes", "rect a 9 x 5"),
        ("rect a 9 x 5", "Material\na,9,5,Oak", "rect a 9 x 5"),
    ];
    for (old, list, new) in cases {
        let (spec, run) = update(format!("{stock}{old}"), &format!("Name,Length,Width,{list}"), &[]);
        run.exits(0);
        assert_eq!(spec, format!("{stock}{new}"), "{list}");
    }
    let (spec, _) = update(format!("{stock}rect a 9 x 5\n"), "Name,Cut length,Cut width,Edge L1\na,9,5,x", &[]);
    assert_eq!(spec, format!("{stock}rect a 9 x 7 {{ band edge bottom }}\n"));
}

#[test]
fn numbered_names_stay_with_their_parts() {
    let spec = "container s 99 x 99\nrect a 9 x 5\nrect a-2 8 x 4\nrect part-1 7 x 3\n";
    let (updated, _) = update(spec, "Name,Length,Width,Qty\n,6,2,1\na,8,4,1\n,7,3,1\na,9,6,1", &[]);
    assert_eq!(updated, spec.replace("9 x 5", "9 x 6") + "rect part-2 6 x 2\n");
}

#[test]
fn a_block_stays_and_a_blank_goes_with_its_piece() {
    let kept = "container s 99 x 99\nblock ell { cells 1 { \"##\", \"#.\" } }\nrect a 9 x 5\n";
    let (spec, run) = update(format!("{kept}rect b 9 x 4\ncolumn fronts {{ pieces a b }}\n"), "Name,L,W\na,9,5", &[]);
    run.exits(0).says("`ell` stays").says("removed `fronts`, which needs `b`");
    assert_eq!(spec, kept);
}

#[test]
fn flags_change_rules_and_a_spec_may_start_without_pieces() {
    let (spec, run) =
        update("guillotine\nkerf 3\ncontainer s 99 x 99", "Name,L,W\na,9,5", &["--stages", "2", "--kerf", "4"]);
    run.exits(0);
    assert_eq!(spec, "guillotine { stages 2 }\nkerf 4\ncontainer s 99 x 99\nrect a 9 x 5");
    assert_eq!(update("", "Name,L,W\na,9,5", &[]).0, "container sheet auto x auto\nrect a 9 x 5\n");
}

#[test]
fn a_refusal_leaves_the_spec_as_it_is() {
    let cases = [
        (PLAN.replace("500 x 100", "500 x"), format!("{HEADER}{ROWS}"), "line 8 of the spec"),
        (PLAN.into(), format!("{HEADER}side,720,wide,2,Oak"), "cell C2"),
        (PLAN.into(), HEADER.into(), "no pieces"),
    ];
    for (old, list, words) in cases {
        let (spec, run) = update(&old, &list, &[]);
        run.exits(2).says(words);
        assert_eq!(spec, old);
    }
    let (spec, run) = update(b"# T\xfcr\nrect a 9 x 5\n", "Name,L,W\nполка,9,5", &[]);
    run.exits(2).says("save it as UTF-8");
    assert!(spec.contains("rect a"));
}

#[test]
fn an_editor_gets_the_new_text_and_the_report_as_json() {
    let folder = Folder::with("list.csv", format!("{HEADER}{}", ROWS.replace("500,100", "490,100")));
    let list = folder.path("list.csv");
    let result = packspec(&["import", "--format=json", "--into=-", list.to_str().unwrap()], PLAN).exits(0).json();
    assert_eq!(result["spec"], PLAN.replace("500 x 100", "490 x 100"));
    assert!(result["report"].as_array().unwrap().contains(&"changed `rail`: 500 x 100 is now 490 x 100".into()));
    packspec(&["import", "-", "--into", "-"], PLAN).exits(2).says("cannot be both");
}
