//! Specs that are large in one respect.

/// One way for a spec to be large.
pub(crate) struct Kind {
    pub(crate) name: &'static str,
    /// It is measured at this size and at ten times it.
    pub(crate) size: usize,
    pub(crate) spec: fn(usize) -> String,
}

pub(crate) const KINDS: &[Kind] = &[
    Kind {
        name: "distinct-parts",
        size: 10_000,
        spec: |size| format!("guillotine\nkerf 3\n{SHEETS}{}", plain_parts(size)),
    },
    Kind { name: "materials", size: 2000, spec: materials },
    Kind {
        name: "missing-materials",
        size: 2000,
        spec: |size| materials(size).replace("20 { material m", "20 { material n"),
    },
    Kind { name: "containers", size: 500, spec: containers },
    Kind { name: "open-pages", size: 2000, spec: open_pages },
    Kind { name: "defects", size: 400, spec: defects },
    Kind { name: "guillotine-defects", size: 400, spec: |size| format!("guillotine\n{}", defects(size)) },
    Kind { name: "dense-defects", size: 400, spec: dense_defects },
    Kind { name: "guillotine-dense-defects", size: 400, spec: |size| format!("guillotine\n{}", dense_defects(size)) },
    Kind { name: "flawed-sheets", size: 400, spec: flawed_sheets },
    Kind { name: "fractional-values", size: 1000, spec: fractional_values },
    Kind { name: "fractional-costs", size: 500, spec: fractional_costs },
    Kind {
        name: "many-corners",
        size: 200,
        spec: |size| format!("container s 5000 x auto\n{}", comb("comb", 499, size)),
    },
    Kind { name: "corners-of-each", size: 49, spec: corners_of_each },
    Kind { name: "holes-of-each", size: 49, spec: holes_of_each },
    Kind { name: "pins", size: 2000, spec: pins },
    Kind { name: "pins-in-holes", size: 500, spec: pins_in_holes },
    Kind { name: "overlaps", size: 5000, spec: |size| pins(size).replace("2 x 2", "5 x 5") },
    Kind {
        name: "misaligned",
        size: 5000,
        spec: |size| pins(size).replace("auto\n", "auto { align 2 }\n").replace(" pinned", ""),
    },
    Kind { name: "unmet-requires", size: 2000, spec: unmet_requires },
    Kind { name: "constants", size: 10_000, spec: constants },
    Kind { name: "bandings", size: 2000, spec: bandings },
    Kind { name: "blanks", size: 2000, spec: blanks },
    Kind { name: "long-blank", size: 5000, spec: long_blank },
];

const SHEETS: &str = "container s 2800 x 2070 { count unlimited }\n";

fn lines(size: usize, line: impl Fn(usize) -> String) -> String {
    (0..size).map(|index| line(index) + "\n").collect()
}

/// Rectangles of many sizes, each with the `braces` for its index.
fn parts(size: usize, braces: impl Fn(usize) -> String) -> String {
    lines(size, |n| format!("rect p{n} {} x {}{}", 50 + n * 37 % 700, 40 + n * 53 % 511, braces(n)))
}

fn plain_parts(size: usize) -> String {
    parts(size, |_| String::new())
}

fn materials(size: usize) -> String {
    lines(size, |n| format!("container s{n} 100 x 100 {{ material m{n} }}\nrect p{n} 30 x 20 {{ material m{n} }}"))
}

fn containers(size: usize) -> String {
    lines(size, |n| format!("container s{n} {} x {}", 800 + n * 41 % 900, 600 + n * 59 % 701)) + &plain_parts(size)
}

fn open_pages(size: usize) -> String {
    "container s auto x auto { count unlimited, max 2048 x 2048, power_of_two, align 4 }\n".to_owned()
        + &plain_parts(size)
}

/// The sheet grows with its defects, so every piece fits.
fn defects(size: usize) -> String {
    let height = 500 * size.isqrt();
    spotted(size, 2 * height, height)
}

/// The sheet stays. At 4,000 defects, some pieces fit nowhere, and a hundred others need a sheet each.
fn dense_defects(size: usize) -> String {
    spotted(size, 20_000, 10_000)
}

fn spotted(size: usize, width: usize, height: usize) -> String {
    let spots =
        lines(size, |n| format!("defect 2 x 2 at ({}, {})", n * 7919 % (width - 3), n * 104_729 % (height - 27)));
    format!("container s {width} x {height} {{\ncount unlimited\n{spots}}}\n{}", plain_parts(size))
}

/// Both the sheets and the defects of each grow.
fn flawed_sheets(size: usize) -> String {
    let spots = lines(size, |n| format!("defect 1 x 1 at ({}, {})", n % 2000, 990 + n / 2000));
    format!("container s 2000 x 1000 {{\ncount unlimited\n{spots}}}\n{}", plain_parts(size))
}

fn fractional_values(size: usize) -> String {
    "maximize value\ncontainer s 3000 x 2000\n".to_owned()
        + &parts(size, |n| format!(" {{ value {}/{} }}", n + 2, n + 1))
}

fn fractional_costs(size: usize) -> String {
    let stock = lines(size, |n| format!("container s{n} 10 x 10 {{ cost {}/{} }}", n + 2, n + 1));
    format!("{stock}rect p 10 x 10 {{ count {size} }}\n")
}

/// A block whose teeth all differ in height, with four corners for each.
fn comb(name: &str, teeth: usize, count: usize) -> String {
    let tooth = |n: usize| format!("({0}, 1) ({0}, {2}) ({1}, {2}) ({1}, 1)", 2 * n + 1, 2 * n + 2, n + 2);
    format!(
        "block {name} {{\ncount {count}\noutline (0, 0) (0, 1)\n{}({1}, 1) ({1}, 0)\n}}\n",
        lines(teeth, tooth),
        2 * teeth + 1
    )
}

fn corners_of_each(size: usize) -> String {
    "container s 5000 x auto\n".to_owned() + &lines(20, |n| comb(&format!("comb{n}"), size, 1))
}

fn holes_of_each(size: usize) -> String {
    let hole = |n: usize| format!("hole ({0}, 1) ({1}, 1) ({1}, {2}) ({0}, {2})", 2 * n + 1, 2 * n + 2, n + 2);
    let body = format!("outline (0, 0) ({0}, 0) ({0}, {0}) (0, {0})\n{1}", 2 * size + 1, lines(size, hole));
    "container s 5000 x auto\n".to_owned() + &lines(20, |n| format!("block sieve{n} {{\n{body}}}"))
}

fn pins(size: usize) -> String {
    let placements = lines(size, |n| format!("p at ({}, {}) pinned", n % 300 * 3, n / 300 * 3));
    format!("container s 1000 x auto\nrect p 2 x 2 {{ count {size} }}\nlayout {{ in s {{\n{placements}}} }}\n")
}

/// Frames within frames, all pinned, and a piece that is still to be placed.
fn pins_in_holes(size: usize) -> String {
    let square = |low: usize, high: usize| format!("({low}, {low}) ({high}, {low}) ({high}, {high}) ({low}, {high})");
    let side = |n: usize| 4 * (size - n) + 10;
    let frames =
        lines(size, |n| format!("block f{n} {{ outline {}, hole {} }}", square(0, side(n)), square(1, side(n) - 1)));
    let placements = lines(size, |n| format!("f{n} at ({0}, {0}) pinned", 2 * n));
    format!("container s {0} x {0}\nrect loose 3 x 3\n{frames}layout {{ in s {{\n{placements}}} }}\n", side(0))
}

fn unmet_requires(size: usize) -> String {
    let require = |n: usize| match n % 3 {
        0 => format!("require utilization >= 99.{n}9%"),
        1 => "require containers <= 1".to_owned(),
        _ => format!("require cost <= {n}"),
    };
    format!("{SHEETS}{}{}", plain_parts(size), lines(size, require))
}

fn constants(size: usize) -> String {
    format!("{SHEETS}rect p a0 x 1\n{}let a{size} = 1\n", lines(size, |n| format!("let a{n} = a{} + 0", n + 1)))
}

fn bandings(size: usize) -> String {
    let kinds = lines(size, |n| format!("banding b{n} {{ thickness 1, cost 1 per {} }}", n + 1));
    format!("{SHEETS}{kinds}{}", parts(size, |n| format!(" {{ band b{n} all, grain horizontal }}")))
}

fn blanks(size: usize) -> String {
    let rows = lines(size, |n| format!("row r{n} {{ pieces p{n} p{n} }}"));
    format!("guillotine\nkerf 3\n{SHEETS}{}{rows}", parts(size, |_| " { count 2 }".to_owned()))
}

fn long_blank(size: usize) -> String {
    let names: String = (0..size).map(|n| format!(" p{n}")).collect();
    format!(
        "container s auto x 100\n{}row all {{ pieces{names} }}\n",
        lines(size, |n| format!("rect p{n} {} x 50", 1 + n % 90))
    )
}
