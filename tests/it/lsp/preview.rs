//! What the preview is sent.

use serde_json::{Value, json};

use super::editor::{Editor, full_capabilities, list, strings};
use super::gestures::gesture;
use super::searches::start_endless_search;
use super::{QUARTERS, endless_spec};

pub(super) const WRITTEN: &str = "\
kerf 3
container sheet 1000 x 1000 { count 2, trim 10 }
rect door 200 x 300 { count 2 }
rect rail 100 x 50 { orientation fixed }
layout {
  in sheet {
    door at (2 * 5, 10) # left
    rail at (500, 500)
  }
  in sheet {
    door at (10, 10)
  }
}
";

pub(super) fn watch(text: &str) -> Editor {
    let mut editor = Editor::open(text);
    editor.request("packspec/watch", json!({ "uri": editor.uri }));
    editor
}

pub(super) fn picture(editor: &mut Editor, state: &str) -> Value {
    editor.notification("packspec/picture", |picture| {
        picture["state"] == state && (state == "broken" || picture["scene"].is_object())
    })
}

fn placements(picture: &Value) -> impl Iterator<Item = &Value> {
    list(&picture["scene"]["sheets"]).flat_map(|sheet| list(&sheet["placements"]))
}

#[test]
fn a_proposal_follows_typing_and_can_be_written() {
    let mut editor = watch(QUARTERS);
    assert_eq!(placements(&picture(&mut editor, "proposal")).count(), 3);
    editor.replace("count 3", "count ?");
    let broken = picture(&mut editor, "broken");
    assert_eq!((&broken["scene"], &broken["problems"][0]["range"]["start"]["line"]), (&Value::Null, &json!(1)));
    editor.replace("?", "4");
    assert_eq!(placements(&picture(&mut editor, "proposal")).count(), 4);
    assert!(!editor.text.contains("layout"));

    editor.request("packspec/write", json!({ "uri": editor.uri }));
    assert_eq!(placements(&picture(&mut editor, "written")).count(), 4);
    editor.assert_clean();
}

#[test]
fn the_picture_catches_up_with_a_burst_of_edits() {
    let mut editor = watch(WRITTEN);
    picture(&mut editor, "written");
    for y in 500..520 {
        editor.replace(&format!("(500, {y})"), &format!("(500, {})", y + 1));
        editor.assert_clean();
    }
    editor.notification("packspec/picture", |picture| picture["scene"]["sheets"][0]["placements"][1]["y"] == 520);
}

#[test]
fn faults_are_marked() {
    let mut editor = watch(&WRITTEN.replace("(500, 500)", "(100, 100)"));
    let picture = picture(&mut editor, "written");
    assert_eq!(placements(&picture).filter(|it| it["faulty"] == true).count(), 2);
    assert_eq!(picture["mend"], "repair");
    assert!(strings(&picture["problems"], "/message")[0].contains("overlap"));
}

#[test]
fn a_search_shows_its_best_so_far() {
    let mut editor = watch(&endless_spec());
    start_endless_search(&mut editor);
    while placements(&picture(&mut editor, "search")).count() < 40 {}
    assert!(!editor.text.contains("layout"));
    editor.run("stop");
    assert_eq!(placements(&picture(&mut editor, "written")).count(), 40);
}

#[test]
fn the_text_and_the_picture_point_at_each_other() {
    let mut editor = watch(WRITTEN);
    for (words, expected) in [
        ("door 200", json!([[0, 0], [1, 0]])),
        ("# left", json!([[0, 0]])),
        ("in sheet", json!([[0, 0], [0, 1]])),
        ("kerf", json!([])),
    ] {
        let position = editor.at(words).here()["position"].take();
        let spots = editor.request("packspec/spotsAt", json!({ "uri": editor.uri, "position": position }));
        let spots: Value = list(&spots).map(|spot| json!([spot["sheet"], spot["placement"]])).collect();
        assert_eq!(spots, expected, "at {words}");
    }
    let mut params = gesture(&editor, (0, 1), Value::Null);
    let range = editor.request("packspec/locate", params.clone());
    assert_eq!(editor.slice(&range), "rail at (500, 500)");
    params["declaration"] = true.into();
    assert_eq!(editor.request("packspec/locate", params)["start"], json!({ "line": 3, "character": 5 }));
}

#[test]
fn an_editor_without_a_panel_opens_a_file_that_goes_with_the_server() {
    let mut capabilities = full_capabilities();
    capabilities["experimental"].take();
    let mut editor = Editor::start(capabilities);
    editor.load(QUARTERS).run("preview");
    let shown = editor.notification("window/showDocument", |_| true);
    let path = url::Url::parse(shown["uri"].as_str().unwrap()).unwrap().to_file_path().unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().contains("3 pieces in 1 container"));
    editor.wire.hang_up();
    editor.wire.exit_status();
    assert!(!path.exists());
}

#[test]
fn every_problem_is_listed() {
    let strays: String = (0..7).map(|stray| format!("    stray{stray} at (0, 0)\n")).collect();
    let mut editor = watch(&WRITTEN.replace("    rail at", &(strays + "    rail at")));
    assert_eq!(list(&picture(&mut editor, "written")["problems"]).count(), 7);
}

#[test]
fn the_lens_never_gives_other_figures_than_the_picture() {
    let lens = |editor: &mut Editor| strings(&editor.ask("codeLens"), "/command/title").pop().unwrap().to_owned();
    let mut editor = watch("container sheet 100 x 100 { count 9 }\nrect slab 60 x 60 { count 3 }\n");
    assert_eq!(picture(&mut editor, "proposal")["summary"], "36% used · 3 containers");
    assert_eq!(lens(&mut editor), "3 pieces · at least 3 containers · no layout yet");
    editor.run("pack");
    assert_eq!(picture(&mut editor, "written")["summary"], lens(&mut editor));
}

#[test]
fn a_scene_has_grain_bands_offcuts_and_the_cuts_in_saw_order() {
    let mut editor = watch(
        "units mm\nguillotine\nkerf 4\nbanding edge\ncontainer oak 1000 x 500\n\
         rect door 400 x 500 { count 2, grain horizontal, band edge top }\n\
         layout { in oak { door at (0, 0), door at (404, 0) } }",
    );
    let scene = picture(&mut editor, "written")["scene"].take();
    let (door, sheet) = (&scene["pieces"][0], &scene["sheets"][0]);
    assert_eq!((&door["grain"], &door["bands"]), (&json!("horizontal"), &json!([["top", "edge"]])));
    assert_eq!((&sheet["number"], &sheet["grain"]), (&json!(1), &json!("horizontal")));
    assert_eq!(strings(&sheet["offcuts"], "/size"), ["192 × 500"]);
    assert_eq!(strings(&sheet["cuts"], "/label"), ["400 mm from the left (stage 1), which gives door"; 2]);
    assert_eq!(scene["work"], "2 cuts · 1 fence setting · 1 distinct layout");
}

#[test]
fn a_row_of_compare_is_shown_and_then_applied() {
    let mut editor = watch(&endless_spec());
    editor.run("compare");
    let compared = editor.notification("packspec/picture", |picture| picture["trials"].is_object());
    let row = list(&compared["trials"]["rows"]).position(|row| row["name"] == "bfdh").unwrap();
    editor.request("packspec/showTrial", json!({ "row": row }));
    let trial = picture(&mut editor, "trial");
    let utilization = compared["trials"]["rows"][row]["utilization"].as_str().unwrap();
    assert!(trial["summary"].as_str().unwrap().starts_with(utilization));
    assert_eq!(editor.text, endless_spec());

    editor.request("packspec/write", json!({ "uri": editor.uri }));
    assert_eq!(picture(&mut editor, "written")["summary"], trial["summary"]);
    editor.assert_clean();
}
