use packspec::{Direction, Error, Maximize, Piece, Spec, SpecBuilder, Stock, Unit};

use super::effort;

fn with_sheet() -> SpecBuilder {
    Spec::builder().container(Stock::new("sheet", 1000.0, 0.3))
}

#[test]
fn each_method_writes_its_statement() {
    let oak = Stock::new("oak ply", 2440.0, 1220.0).count(2).cost(68.5).trim(10.0).material("oak");
    let ell = [(0.0, 0.0), (20.0, 0.0), (20.0, 10.0), (10.0, 10.0), (10.0, 20.0), (0.0, 20.0)];
    let builder = Spec::builder()
        .units(Unit::Mm)
        .container(oak.grain(Direction::Vertical).defect(30.0, 40.0, 10.0, 20.0))
        .piece(Piece::new("side", 800.0, 300.0).count(2).grain(Direction::Horizontal).material("oak").required())
        .piece(Piece::outline("ell", ell).fixed().material("oak").value(5.0))
        .kerf(3.2)
        .stages(3)
        .offcut(300.0, 100.0)
        .maximize(Maximize::Value)
        .statement("require cost <= 137");
    let expected = "units mm
container \"oak ply\" 2440 x 1220 { count 2, cost 68.5, trim 10, material oak, grain vertical, defect 10 x 20 at (30, 40) }
rect side 800 x 300 { count 2, grain horizontal, material oak, required }
block ell { outline (0, 0) (20, 0) (20, 10) (10, 10) (10, 20) (0, 20), orientation fixed, material oak, value 5 }
guillotine { stages 3 }
kerf 3.2
offcut 300 x 100
maximize value
require cost <= 137
";
    assert_eq!(builder.build().unwrap().text(), expected);

    let page = Stock::new("page", None, None).unlimited().max(64.0, 64.0).power_of_two();
    let atlas = Spec::builder().container(page).piece(Piece::new("hero", 20.0, 20.0)).build().unwrap();
    assert!(atlas.text().starts_with("container page auto x auto { count unlimited, max 64 x 64, power_of_two }\n"));
    assert_eq!(atlas.solve(&effort(0)).unwrap().containers()[0].width, 32.0);
}

#[test]
fn computed_lengths_fit_exactly() {
    let spec = with_sheet().piece(Piece::new("third", 1000.0 / 3.0, 0.1 + 0.2).count(3)).build().unwrap();
    assert_eq!(spec.solve(&effort(0)).unwrap().utilization(), 100.0);
}

#[test]
fn any_name_on_one_line_comes_back_as_it_was() {
    for name in ["7", "x", "a \"b\" \\", "} rect evil 1 x 1 {", "# note", "“扉”", " padded "] {
        let spec = with_sheet().piece(Piece::new(name, 1.0, 0.3)).build().unwrap();
        let placements = spec.solve(&effort(0)).unwrap().containers().remove(0).placements;
        assert_eq!(placements.iter().map(|placement| placement.piece.as_str()).collect::<Vec<_>>(), [name]);
    }
}

#[test]
fn bad_values_are_refused_with_their_place() {
    let refusal = |piece: Piece| with_sheet().piece(piece).build().unwrap_err();
    assert_eq!(
        refusal(Piece::new("door", f64::NAN, 1.0)).to_string(),
        "in `rect door NaN x 1`: NaN is no length or amount; give a finite number"
    );
    assert!(matches!(refusal(Piece::new("door", 1.0, 1.0).value(f64::INFINITY)), Error::Value(_)));
    assert!(refusal(Piece::new("two\nlines", 1.0, 1.0)).to_string().contains("has a line end"));
    for width in [0.0, -5.0, 1e300, 1e-300, 2f64.sqrt()] {
        let Error::Spec(diagnostics) = refusal(Piece::new("door", width, 0.1)) else { panic!("{width}") };
        assert_eq!(diagnostics[0].line, 2, "{width}");
        assert!(diagnostics[0].excerpt.starts_with("rect door "));
    }
}
