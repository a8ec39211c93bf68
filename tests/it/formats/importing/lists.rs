use super::{assert_sound, declared, fixture, import};
use crate::support::Folder;

const CLEAN: &str = "Name,Length,Width,Qty\nSide,1800,300,2\nRückwand,764,412.5,5\n";

#[test]
fn the_cut_list_programs_exports_are_the_same_bookcase() {
    let (birch, back) = ("material \"Birch 18\" }", "Rückwand 1790 x 790 { material \"HDF 3\" }");
    for (file, shelf, turn) in [
        ("opencutlist", "Shelf, fixed", ""),
        ("cutlist-optimizer", "Shelf fixed", ""),
        ("maxcut", "Shelf, fixed", "grain horizontal, "),
    ] {
        let run = import(fixture(&format!("import/{file}.csv")), &["--container", "2440 x 1220 mm"]);
        let expected = [
            &format!("Side 1800 x 300 {{ count 2, {turn}{birch}"),
            &format!("\"{shelf}\" 764 x 412.5 {{ count 5, {birch}"),
            back,
        ];
        assert_eq!(declared(&run, "rect"), expected, "{file}");
        assert_eq!(declared(&run, "container")[1], "\"HDF 3\" 2440 x 1220 { count unlimited, material \"HDF 3\" }");
        assert_eq!(declared(&run, "units"), ["mm"]);
        assert_sound(&run);
    }
    import(fixture("import/cutlist-optimizer.csv"), &[]).says("row 5: left out `Spare`, because it is not enabled");
}

#[test]
fn typed_inches_keep_their_fractions() {
    let run = import(fixture("import/typed-inches.csv"), &["--container", "8ft x 4ft", "--kerf", "3mm"]);
    assert_eq!(declared(&run, "rect"), ["Top 35 1/2 x 11 3/4", "Door 23 5/8 x 14 { count 2 }"]);
    assert_eq!(
        [declared(&run, "container"), declared(&run, "kerf")].concat(),
        ["sheet 96 x 48 { count unlimited }", "3mm"]
    );
    assert_sound(&run);
}

#[test]
fn a_list_saved_or_typed_otherwise_gives_the_same_spec() {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| [mark, CLEAN].concat().encode_utf16().flat_map(bytes).collect();
    let mut variants: Vec<Vec<u8>> = vec![
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(',', "\t").into(),
        CLEAN.replace(',', ";").replace('.', ",").into(),
    ];
    let typed = [
        "\u{feff}QTY , width,LENGTH,part name\n 2 pcs,300,1 800,Side\nx5, \"412,5\",764, \"Rückwand\"\n",
        "Dimensions in mm\nSheet length,2440,Sheet width,1220\n\nPart,L,W,Count\nSide,1800,300,2\n,,,\nRückwand,764,412.5,5\nTotal,2564,712.5,7",
        "Bezeichnung;Länge [cm];Breite [cm];Anzahl\nSide;180;30;2\nRückwand;76,4;41,25;5\n;256,4;71,25;7",
        "| Name | Size | Qty |\n|---|---|---|\n| Side | 1.8 x 0.3 m | 2 |\n| Rückwand | 764×412.5 | 5 |",
        "Name,Finished length,Finished width,Cut length,Cut width,Qty\nSide,1798,298,1800,300,2\nRückwand,762,410,764,412.5,5",
        "Name,Width,Height,Unit,Qty\nSide,180,30,cm,2\nRückwand,764,412.5,mm,5",
    ];
    variants.extend(typed.map(Vec::from));
    let clean = import(CLEAN, &["--units", "mm"]);
    assert_eq!(declared(&clean, "rect"), ["Side 1800 x 300 { count 2 }", "Rückwand 764 x 412.5 { count 5 }"]);
    for variant in variants {
        assert_eq!(
            import(variant.clone(), &["--units", "mm"]).exits(0).stdout,
            clean.stdout,
            "{}",
            String::from_utf8_lossy(&variant)
        );
    }
}

#[test]
fn an_ambiguous_number_names_its_cell_and_the_flag() {
    let list = "Name;Length;Width\n\nTop;600;1,200\n";
    import(list, &[])
        .exits(2)
        .says("cell C3: `1,200` reads two ways; give `--decimal point` for 1200, or `--decimal comma` for 1.2");
    assert_eq!(declared(&import(list, &["--decimal", "point"]), "rect"), ["Top 600 x 1200"]);
    assert_eq!(declared(&import(list, &["--decimal", "comma"]), "rect"), ["Top 600 x 1.2"]);
    let shown = import("Name;Length;Width\nTop;1.200;412,5\n", &[]).says("cell B2: `1.200` is read as 1200");
    assert_eq!(declared(&shown, "rect"), ["Top 1200 x 412.5"]);
    assert_eq!(declared(&import("Name,Length,Width\nTop,23.625,12\n", &[]), "rect"), ["Top 23.625 x 12"]);
}

#[test]
fn a_row_that_cannot_be_read_stops_the_import() {
    let cases = [
        ("a,600,,1", "cell C2: it is empty"),
        ("a,600,wide,1", "cell C2: `wide` is not a length"),
        ("a,0,300,1", "cell B2: `0` is not a length above 0"),
        ("a,600,300,1.5", "cell D2: `1.5` is not a whole number"),
        ("a,600,300,-1", "cell D2: `-1` is not a whole number"),
        ("a,412,5,300,1", "row 2: it has more cells than the header"),
        ("a,600,300,\"1\nb,500,200,1", "row 2: a quote is opened here and not closed"),
        ("a,600 mm,3 in,1\nb,500,200,1", "`--units mm`"),
        ("a,600 px,3 mm,1", "pixels mix with no other unit"),
        ("", "no pieces"),
    ];
    for (rows, words) in cases {
        assert_eq!(import(format!("Name,Length,Width,Qty\n{rows}"), &[]).exits(2).says(words).stdout, "");
    }
    import("600,300,2\n", &[]).exits(2).says("no row names the columns");
    import(*b"\0\x01\x02\0\0\0\xff", &[]).exits(2).says("neither text");
}

#[test]
fn a_heading_that_is_of_use_is_not_told_as_left_out() {
    let materials = import("Name,Length,Width,Qty\nOak 3/4 in\na,9in,9,1\nMDF 1/4 in:\nb,9,8,2\n", &[]);
    let materials = materials.exits(0).says("row 2: `Oak 3/4 in` is taken as the material").says("to be in `in`;");
    let stock = import("Name,Length,Width,Qty\na,9,9,1\nStock\nply,90,90,2\n", &[]);
    assert_eq!(declared(&stock, "container"), ["ply 90 x 90 { count 2 }"]);
    for run in [materials, stock] {
        assert!(!run.stderr.contains("left out"), "{}", run.stderr);
    }
}

#[test]
fn what_is_left_out_or_assumed_is_told() {
    let list =
        "Name,Length,Width,Qty,Material,Notes\nDoors\na,9,9,,oak\nb,9,9,0,oak\nc,9,9.123456,2,Oak\nd,9,9,1\nTotal,,,9";
    let run = import(list, &[])
        .exits(0)
        .says("ignored `Notes`")
        .says("row 2: left out `Doors`")
        .says("row 3: it has no quantity");
    let run = run
        .says("row 4: left out `b`")
        .says("cell C5: `9.123456` is rounded to 9.1235")
        .says("`Oak` is taken to be `oak`");
    run.says("row 6: it has no material").says("it says 9, but the rows read so far come to 4");
}

#[test]
fn grain_thickness_and_repeated_names_are_kept_apart() {
    let run = import(
        "Name,L,W,T,Material,Grain\na,9,5,18,ply,length\na,9,5,6,ply,width\na-2,9,5,18,ply,none\n,9,5,6,ply,",
        &[],
    );
    let expected = [
        "a 9 x 5 { grain horizontal, material \"ply 18\" }",
        "a-3 9 x 5 { grain vertical, material \"ply 6\" }",
        "a-2 9 x 5 { material \"ply 18\" }",
        "part-1 9 x 5 { material \"ply 6\" }",
    ];
    assert_eq!(declared(&run, "rect"), expected);
    assert_sound(&run);
}

#[test]
fn a_name_cannot_add_a_statement() {
    let run = import("Name,Length,Width\n\"a\"\" 1 x 1\nkerf 9 # \\\",6,3\n", &[]);
    assert_eq!(declared(&run, "rect"), ["\"a\\\" 1 x 1 kerf 9 # \\\\\" 6 x 3"]);
    assert_sound(&run);
}

#[test]
fn another_code_page_is_asked_about() {
    let list = encoding_rs::WINDOWS_1251.encode("Деталь;Длина;Ширина\nПолка;600 мм;300 мм").0;
    import(list.clone(), &[]).exits(2).says("`--encoding windows-1251` for words such as `Деталь`");
    import(encoding_rs::SHIFT_JIS.encode("Name,Length,Width\n側板棚,600,300").0, &[])
        .exits(2)
        .says("`--encoding shift_jis`");
    assert_eq!(declared(&import(list, &["--encoding", "windows-1251"]), "rect"), ["Полка 600 x 300"]);
}

#[test]
fn a_file_named_stock_gives_the_containers() {
    let folder = Folder::with("parts.csv", CLEAN);
    folder.write("stock.csv", "Name,Length,Width,Qty,Price\nply,2440,1220,,$68.50\nscrap,900,600,2,0");
    let run = folder.run(&["import", "parts.csv", "stock.csv"]);
    assert_eq!(
        declared(&run, "container"),
        ["ply 2440 x 1220 { count unlimited, cost 68.5 }", "scrap 900 x 600 { count 2, cost 0 }"]
    );
}

#[test]
fn a_piece_larger_than_the_stock_is_written_and_reported() {
    let run = import(CLEAN, &["--container", "1000 x 1000"]).exits(1).says("of the spec: ");
    assert!(run.stdout.contains("rect Side 1800 x 300") && run.stderr.contains("`Side`"), "{run:?}");
}

#[test]
fn a_messy_kitchen_goes_from_its_list_to_a_plan() {
    let folder = Folder::with("kitchen.csv", fixture("import/kitchen.csv"));
    let flags = ["--container", "2800 x 2070", "--guillotine", "--kerf", "3.2", "--trim", "10", "-o", "kitchen.pack"];
    folder.run(&[&["import", "kitchen.csv"], &flags[..]].concat()).exits(0);
    assert!(folder.read("kitchen.pack").contains("rect \"End panel, tall\" 2250 x 585 { grain horizontal"));
    let solution =
        folder.run(&["solve", "kitchen.pack", "--effort", "0", "--write", "--format", "json"]).exits(0).json();
    assert_eq!(solution["placed"], 124);
    folder.run(&["render", "kitchen.pack", "-o", "plan.pdf"]).exits(0);
}

#[test]
fn the_reading_and_the_totals_are_always_told() {
    let run = import(
        "Pos,Name,L,W,Qty,Material\n1,a,1000,500,2,Oak\n2,b,1000,250,1,Oak\n3,c,500,500,1,HDF",
        &["--units", "mm"],
    );
    let told: Vec<&str> = run.stderr.lines().filter(|line| !line.starts_with("note: ")).collect();
    let expected = [
        "<stdin>: read `Name` as name, `L` as length, `W` as width, `Qty` as quantity, `Material` as material",
        "<stdin>: ignored `Pos`",
        "`Oak`: 2 parts, 3 copies, 1.25 m²",
        "`HDF`: 1 part, 1 copy, 0.25 m²",
        "in all: 3 parts, 4 copies, 1.5 m²",
    ];
    assert_eq!(told, expected);
}

#[test]
fn a_question_names_the_flag_that_settles_it() {
    let list = "Name,Length,Width,To make\na,600,300,2\nb,500,200,4";
    import(list, &[]).exits(2).says("give `--columns quantity=\"To make\"` for the quantity");
    assert_eq!(declared(&import(list, &["--columns", "quantity=To make"]), "rect")[1], "b 500 x 200 { count 4 }");
    assert_eq!(declared(&import(list, &["--columns", "ignore=@D"]), "rect")[1], "b 500 x 200");
    import(list, &["--columns", "quantity=Wanted"]).exits(2).says("none is headed `Wanted`");
    import(list, &["--columns", "name,lenght"]).exits(2).says("`lenght` is no kind of column");
}

#[test]
fn spellings_of_one_material_are_one() {
    let spellings = ["Chêne 3/4", "Che\u{302}ne 3/4", "CHÊNE 3/4″", "chêne ¾ in", "Chêne  3/4''", "Chêne"];
    let rows: String = spellings.iter().map(|material| format!("a;9;5;0.75;{material}\n")).collect();
    let run = import(format!("Name;Length;Width;Thickness;Material\n{rows}"), &["--units", "in"]);
    assert_eq!(declared(&run.says("`Chêne 3/4`: 6 parts"), "container").len(), 1);
}

#[test]
fn stages_imply_a_guillotine() {
    assert_eq!(declared(&import(CLEAN, &["--stages", "3"]), "guillotine"), ["{ stages 3 }"]);
    import(CLEAN, &["--stages", "0"]).exits(2);
}

#[test]
fn fusions_table_and_json_are_lists_too() {
    let table = "\
count    material   length (mm)   width (mm)   height (mm)   names
==================================================================
    2   Oak, red         720.00       560.00         18.00   Left
                                                             Right
------------------------------------------------------------------
    1   Oak, red         780.00       700.00         18.00   Back
";
    let item = |count: u32, length: &str, width: &str, names: &[&str]| {
        let dimensions = serde_json::json!({ "units": "mm", "length": length, "width": width, "height": "18.00" });
        serde_json::json!({ "count": count, "dimensions": dimensions, "material": "Oak, red", "names": names })
    };
    let json =
        serde_json::json!([item(2, "720.00", "560.00", &["Left", "Right"]), item(1, "780.00", "700.00", &["Back"])]);
    let expected = ["Left 720 x 560", "Right 720 x 560", "Back 780 x 700"]
        .map(|it| format!("{it} {{ material \"Oak, red 18\" }}"));
    for list in [table.into(), json.to_string()] {
        assert_eq!(declared(&import(list, &[]), "rect"), expected);
    }
}

#[test]
fn drawings_and_pages_are_told_from_lists() {
    for drawing in
        ["  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "999\nmade by hand\n0\nSECTION\n", "<?xml version='1.0'?>\n<svg/>"]
    {
        import(drawing, &[]).exits(2).says("drawings are not imported");
    }
    import("<html><table><tr><td>Length</td></tr></table>", &[]).exits(2).says("it is a web page");
}
