use serde_json::{Value, json};

use super::fixture;
use crate::support::{packspec, repository};

/// Files of format version 1, which every later release must open. Never regenerate them.
const KEPT: [&str; 4] = ["saw", "laser", "atlas", "choice"];

fn kept(name: &str) -> Value {
    serde_json::from_slice(&fixture(&format!("v1/{name}.json"))).unwrap()
}

#[test]
fn version_1_specs_pass_and_compile_to_their_kept_json() {
    for name in KEPT {
        let spec = fixture(&format!("v1/{name}.pack"));
        packspec(&["check", "-"], spec.clone()).exits(0);
        assert_eq!(packspec(&["compile", "-"], spec).exits(0).json(), kept(name), "{name}");
        assert_eq!(packspec(&["compile", "-"], kept(name).to_string()).exits(0).json(), kept(name), "{name}");
    }
}

#[test]
fn compiled_json_gives_the_same_layout_as_its_spec() {
    let solved = |file: String| packspec(&["solve", "-", "--effort", "0", "--format", "json"], fixture(&file)).exits(0);
    for name in KEPT {
        assert_eq!(solved(format!("v1/{name}.json")).stdout, solved(format!("v1/{name}.pack")).stdout, "{name}");
    }
}

/// Files of format version 2, which are kept likewise.
const KEPT_2: [&str; 6] = ["cabinet", "pages", "rolls", "labels", "stock", "nest"];

fn kept_2(name: &str) -> Value {
    serde_json::from_slice(&fixture(&format!("v2/{name}.json"))).unwrap()
}

#[test]
fn version_2_specs_compile_to_their_kept_json_and_give_the_same_layout() {
    let solved = |input: Vec<u8>| packspec(&["solve", "-", "--effort", "0", "--format", "json"], input).exits(0).stdout;
    for name in KEPT_2 {
        let (spec, compiled) = (fixture(&format!("v2/{name}.pack")), kept_2(name));
        assert_eq!(packspec::Spec::parse(str::from_utf8(&spec).unwrap()).check(), [], "{name}");
        assert_eq!(compiled["version"], 2);
        assert_eq!(packspec(&["compile", "-"], spec.clone()).exits(0).json(), compiled, "{name}");
        assert_eq!(packspec(&["compile", "-"], compiled.to_string()).exits(0).json(), compiled, "{name}");
        assert_eq!(solved(compiled.to_string().into()), solved(spec), "{name}");
    }
}

#[test]
fn version_2_json_edited_into_nonsense_is_refused_at_its_place() {
    let cases = [
        ("cabinet", "/version", json!(1), "needs a `version` of 2"),
        ("cabinet", "/prefer", json!("speed"), "`prefer` must be one of"),
        ("cabinet", "/guillotine/first", json!("x"), "`guillotine.first` must be one of"),
        ("cabinet", "/guillotine/min_waste", json!(-1), "`guillotine.min_waste` is -1"),
        ("cabinet", "/offcut/0", json!(0), "`offcut` is 0"),
        ("cabinet", "/pieces/0/grain", json!("none"), "`grain` must be one of"),
        ("cabinet", "/pieces/0/bands/2", json!("elm"), "\"elm\" is not among the `bandings`"),
        ("cabinet", "/pieces/3/oversize", json!(500), "leaves nothing"),
        ("cabinet", "/pieces/4/blank/pieces/0", json!("door"), "share a side"),
        ("cabinet", "/pieces/4/blank/pieces/0", json!("fronts"), "come before it"),
        ("cabinet", "/pieces/4/height", json!(1), "do not follow from its `blank`"),
        ("pages", "/containers/0/align", json!(3), "a power of two"),
        ("pages", "/guillotine", json!({ "min_waste": 1 }), "does not go with"),
        ("pages", "/pieces/0/aliases/0", json!("coin"), "no piece or other alias"),
        ("pages", "/pieces/0/image", json!(null), "need an `image`"),
        ("rolls", "/containers/0/height", json!(100), "`unit_cost` needs just one `auto` side"),
        ("labels", "/maximize", json!(null), "`unlimited` needs `maximize`"),
    ];
    for (name, pointer, value, words) in cases {
        let mut compiled = kept_2(name);
        *compiled.pointer_mut(pointer).unwrap() = value;
        packspec(&["compile", "-"], compiled.to_string()).exits(1).says(words);
    }
}

#[test]
fn each_addition_alone_makes_version_2() {
    let version = |container: &str, piece: &str, more: &str| {
        let spec = format!("container c {container}\nrect r 2 x 2 {{ {piece} }}\n{more}");
        packspec(&["compile", "-"], spec).exits(0).json()["version"].clone()
    };
    assert_eq!(version("9 x auto { cost 1 }", "count 2", "guillotine { stages 2 }"), 1);
    for container in ["9 x 9 { grain none }", "9 x 9 { align 2 }", "9 x auto { cost 1 per 2 }", "9 x auto { count 2 }"]
    {
        assert_eq!(version(container, "", ""), 2, "{container}");
    }
    for piece in ["grain vertical", "oversize 1", "image \"a.png\""] {
        assert_eq!(version("9 x 9", piece, ""), 2, "{piece}");
    }
    assert_eq!(version("9 x 9", "count unlimited", "maximize area"), 2);
    for more in [
        "prefer repeats",
        "offcut 1 x 1",
        "banding b",
        "row w { pieces r }",
        "require layouts < 9",
        "guillotine { first vertical }",
        "guillotine { min_waste 1 }",
        "container roll 9 x auto",
    ] {
        assert_eq!(version("9 x 9", "", more), 2, "{more}");
    }
}

#[test]
fn a_block_is_given_as_boxes_for_each_pose() {
    let compiled = packspec(&["compile", "-"], "container c 9 x 9\nblock l { cells 0.5 { \"#.\", \"##\" } }").json();
    let poses = compiled["pieces"][0]["poses"].as_array().unwrap();
    assert_eq!((&compiled["scale"], poses.len()), (&json!("0.5"), 4));
    assert_eq!(
        poses[1],
        json!({ "rotation": 90, "mirrored": false, "width": 2, "height": 2, "boxes": [[0, 0, 2, 1], [1, 1, 1, 1]] })
    );
}

#[test]
fn json_edited_into_nonsense_is_refused_at_its_place() {
    let cases = [
        ("saw", "/version", json!(3), "format version 3"),
        ("saw", "/scale", json!("0"), "`scale` must be"),
        ("saw", "/scale", json!("1/0"), "`scale` must be"),
        ("saw", "/units", json!("furlong"), "`units` must be one of"),
        ("saw", "/kerf", json!(-1), "`kerf` is -1"),
        ("saw", "/guillotine/stages", json!(0), "at least 1"),
        ("saw", "/maximize", json!("area"), "in `containers[0]`, under `maximize`"),
        ("saw", "/containers", json!([]), "`containers` is empty"),
        ("saw", "/containers/0/width", json!(null), "its `count` must be 1"),
        ("saw", "/containers/1/width", json!(null), "the only one of its material"),
        ("saw", "/containers/0/trim/1", json!(9999), "leaves no room"),
        ("saw", "/containers/0/cost", json!("9".repeat(40)), "18 digits"),
        ("saw", "/containers/1/defects/0/2", json!(i64::MAX), "in `defects[0]`, `width`"),
        ("saw", "/pieces/1/name", json!("side"), "already taken"),
        ("saw", "/pieces/1/width", json!(i64::MAX), "in `pieces[1]`, `width`"),
        ("saw", "/pieces/1/width", json!("wide"), "at line 1 column"),
        ("saw", "/pieces/1/count", json!(500_000), "the limit is 500000"),
        ("saw", "/pieces/1/rotations", json!([45]), "not 45"),
        ("saw", "/pieces/1/rotations", json!([]), "are empty"),
        ("saw", "/pieces/1/material", json!("oak"), "\"oak\" is not among the `materials`"),
        ("saw", "/layout/0/times", json!(0), "`times` is 0"),
        ("saw", "/layout/0/placements/1/piece", json!("lid"), "in `layout[0]`, in `placements[1]`"),
        ("saw", "/layout/0/placements/1/x", json!(i64::MIN), "`x` is"),
        ("saw", "/layout/0/placements/0/x", json!(0), "pinned placement is not valid"),
        ("laser", "/pieces/0/boxes/1/1", json!(0), "`boxes` overlap"),
        ("laser", "/pieces/0/width", json!(999), "must span"),
        ("laser", "/pieces/0/poses/1/width", json!(1), "do not follow"),
        ("atlas", "/containers/0/aspect", json!("0.5"), "at least 1"),
    ];
    for (name, pointer, value, words) in cases {
        let mut compiled = kept(name);
        *compiled.pointer_mut(pointer).unwrap() = value;
        packspec(&["solve", "-", "--effort", "0"], compiled.to_string()).exits(1).says(words);
    }
}

#[test]
fn other_json_is_told_apart() {
    let solution = packspec(&["solve", "-", "--effort", "0", "--format", "json"], fixture("v1/choice.pack")).stdout;
    packspec(&["solve", "-"], solution).exits(1).says("it is a solution");
    packspec(&["solve", "-"], "{\"version\": 1, \"kref\": 3}").exits(1).says("unknown field `kref`");
    packspec(&["solve", "-"], &fixture("v1/saw.json")[..300]).exits(1).says("EOF while parsing");
}

#[test]
fn the_manuals_example_is_solved() {
    let manual = std::fs::read_to_string(repository("docs/json.md")).unwrap();
    let example = manual.split("```json").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(packspec(&["solve", "-", "--effort", "0", "--format", "json"], example).exits(0).json()["placed"], 5);
}
