//! What `solve` says of its result.

use crate::support::{Run, packspec, solve};

fn summary(spec: &str, heuristic: &str) -> Run {
    packspec(&["solve", "-", "--effort", "0", "--heuristic", heuristic], spec).exits(0)
}

/// They fill one sheet as a pinwheel, which layers cannot do.
#[test]
fn a_gap_is_what_may_be_possible() {
    let pieces = "rect board 30 x 20 { count 4 }\nrect hub 10 x 10";
    let sheets = summary(&format!("container c 50 x 50 {{ count 2 }}\n{pieces}"), "bfdh");
    sheets.says("containers   2 sheets; 1 may be possible, but was not found\n");
    let strip = summary(&format!("container c 50 x auto\n{pieces}"), "bfdh");
    strip.says("height       80; down to 50 may be possible, but was not found\n");
    let subset = summary(&format!("maximize area\ncontainer c 50 x 50\n{pieces}"), "bfdh");
    subset.says("placed area  1300; up to 2500 may be possible, but was not found\n");
}

#[test]
fn a_small_piece_does_not_pull_the_bound_below_the_pieces_area() {
    let pages = "kerf 2\ncontainer page auto x auto { count unlimited }\nrect a 60 x 50 { count 2 }\nrect dot 1 x 1";
    summary(pages, "auto").says("; down to 6001 may be possible");
}

#[test]
fn a_small_cost_is_not_zero() {
    let spec = "container c 10 x 10 { cost 0.004 }\nrect a 5 x 5";
    summary(spec, "auto").says("cost         0.004\n");
    assert_eq!(solve(spec, &["--effort", "0"]).exits(0).json()["cost"], 0.004);
}

#[test]
fn the_work_at_the_saw_is_counted() {
    let spec = "guillotine\ncontainer c 30 x 10 { count 2 }\nrect a 10 x 10 { count 6 }";
    summary(spec, "auto")
        .says("layouts      1 distinct\nsawing       4 cuts, 1 fence setting, 2 handlings (effort 7)\n");
}

#[test]
fn banding_is_priced_apart() {
    let spec = "units mm\nbanding oak { thickness 2, cost 0.9 per 1m }\ncontainer c 1000 x 1000 { cost 30 }\n\
                rect door 400 x 600 { count 2, band oak all }";
    summary(spec, "auto").says("cost         30\n").says("banding      4 m of oak, cost 3.6\n");
}

#[test]
fn each_open_container_has_its_own_size() {
    let spec =
        "orientation fixed\ncontainer page auto x auto { count unlimited, max 10 x 10 }\nrect a 10 x 9\nrect b 4 x 3";
    summary(spec, "auto").says("stock        1 page (10 x 9), 1 page (4 x 3)\n");
}
