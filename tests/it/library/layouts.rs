use packspec::{Cut, Error, Format, Rect};
use serde_json::{Value, json};

use super::first_layout;
use crate::support::Folder;

const DRAWERS: &str = "units mm
container ply 1200 x 800 { count unlimited, cost 40, trim 10, material oak }
rect top 597 x 140 { material oak }
rect deep 597 x 283 { count 9, material oak }
column fronts { pieces top deep }
guillotine
kerf 3.2
";

/// With every number as a float, so that 3 equals 3.0.
fn floats(value: &Value) -> Value {
    match value {
        Value::Number(number) => json!(number.as_f64()),
        Value::Array(items) => items.iter().map(floats).collect(),
        Value::Object(fields) => fields.iter().map(|(key, value)| (key.clone(), floats(value))).collect(),
        _ => value.clone(),
    }
}

fn area(rect: &Rect) -> Value {
    json!({ "x": rect.x, "y": rect.y, "width": rect.width, "height": rect.height })
}

fn cut(cut: &Cut) -> Value {
    let word = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
    let mut fields = json!({
        "kind": word(&cut.kind), "panel": area(&cut.panel), "direction": word(&cut.direction), "at": cut.at,
        "fence_edge": word(&cut.fence_edge), "fence": cut.fence, "frees": cut.frees,
    });
    if let Some(stage) = cut.stage {
        fields["stage"] = json!(stage);
    }
    floats(&fields)
}

#[test]
fn cuts_and_offcuts_are_those_of_the_json() {
    let layout = first_layout(DRAWERS);
    let (containers, solution) = (layout.containers(), floats(&serde_json::from_str(&layout.to_json()).unwrap()));
    assert_eq!(layout.cost(), 40.0 * containers.len() as f64);
    assert_eq!(containers.len(), solution["containers"].as_array().unwrap().len());
    for (container, listed) in containers.iter().zip(solution["containers"].as_array().unwrap()) {
        assert_eq!(container.material.as_deref(), Some("oak"));
        assert_eq!(container.cuts.iter().map(cut).collect::<Value>(), listed["cuts"]);
        assert_eq!(container.offcuts.iter().map(area).collect::<Value>(), listed["offcuts"]);
        let mut freed: Vec<usize> = container.cuts.iter().flat_map(|cut| cut.frees.clone()).collect();
        freed.sort_unstable();
        assert_eq!(freed, Vec::from_iter(0..container.placements.len()));
    }
    assert_eq!(containers.iter().map(|container| container.placements.len()).sum::<usize>(), 10);
}

#[test]
fn exports_are_the_files_of_the_command() {
    let text = first_layout(DRAWERS).to_spec();
    let layout = packspec::Spec::parse(&text).layout().unwrap().into_owned().with_title("chest");
    let folder = Folder::with("chest.pack", &text);
    let rendered = |arguments: &[&str], name: &str| {
        folder.run(&[&["render", "chest.pack"], arguments].concat()).exits(0);
        folder.bytes(name)
    };
    for extension in ["svg", "PNG", "pdf", "html", "dxf", "csv", "json"] {
        let (name, file) = (format!("plan.{extension}"), layout.export(extension.parse().unwrap()));
        assert!(file.bytes == rendered(&["-o", &name], &name) && file.warnings.is_empty(), "{extension}");
    }
    assert!(layout.export_sheets(Format::Dxf).unwrap()[1].bytes == rendered(&["-o", "{n}.dxf"], "2.dxf"));
    let labels = rendered(&["--labels", "--paper", "roll", "-o", "labels.pdf"], "labels.pdf");
    assert!(layout.export_labels(Some("roll")).unwrap().bytes == labels);

    assert!(matches!(layout.export_sheets(Format::Csv), Err(Error::Export(_))));
    assert!(layout.export_labels(Some("napkin")).unwrap_err().to_string().contains("`a4`, `letter`"));
    assert!("docx".parse::<Format>().unwrap_err().to_string().contains(".svg, .png, .pdf"));
}

#[test]
fn an_export_says_what_it_cannot_show() {
    let layout = first_layout("units px\ncontainer page 9 x 9\nrect 扉 4 x 4 { image \"door.png\" }\n");
    let warnings = layout.export(Format::Pdf).warnings;
    assert!(
        warnings[0].contains("no glyph for 扉") && warnings[1].contains("no piece shows its image"),
        "{warnings:?}"
    );
    assert!(layout.export(Format::Csv).warnings.is_empty());
}

#[test]
fn a_layout_says_where_it_falls_short() {
    let lines = |text: &str| first_layout(text).shortfalls().iter().map(|it| it.line).collect::<Vec<_>>();
    let too_large = "container sheet 10 x 10\nrect fits 5 x 5\nrect huge 20 x 5 { count 2 }\n";
    assert_eq!((lines(too_large), first_layout(too_large).unplaced()), (vec![3], vec![("huge".to_owned(), 2)]));
    assert_eq!(lines("container sheet 10 x 10\nrect a 5 x 5\n\nrequire utilization > 50%\n"), [4]);
    assert!(lines("container sheet 10 x 10\nrect a 6 x 6 { count 2 }\nmaximize area\n").is_empty());
}
