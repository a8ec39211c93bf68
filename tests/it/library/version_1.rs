//! What a program written for the first release may rely on. Never edit it.

use std::panic::{RefUnwindSafe, UnwindSafe};

use packspec::{Container, Diagnostic, Error, Layout, Options, Placement, Severity, Spec};

fn is_plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + std::fmt::Debug>() {}

fn is_value<T: Clone + Eq>() {}

fn solved<'a>(spec: &'a Spec, solve: impl for<'s> Fn(&'s Spec, &Options) -> Result<Layout<'s>, Error>) -> Layout<'a> {
    solve(spec, &Options::default()).unwrap()
}

#[test]
fn its_items_keep_their_types_and_meanings() {
    is_plain::<(Spec, Layout<'_>, Options, Error, Diagnostic, Severity, Container, Placement)>();
    is_value::<(Options, Error, Diagnostic, Severity)>();

    let spec = Spec::parse("container sheet 5 x 2.5\nrect top 2.5 x 5\n");
    let layout = solved(&spec, Spec::solve).clone();
    assert!(layout.is_complete() && layout.is_optimal() && layout.utilization() == 100.0);
    let Container { name, width, height, placements, .. } = layout.containers().remove(0);
    assert_eq!((name.as_str(), width, height), ("sheet", 5.0, 2.5));
    let Placement { piece, x, y, width, height, rotation, mirrored, .. } = placements[0].clone();
    assert_eq!((piece.as_str(), x, y, width, height, rotation, mirrored), ("top", 0.0, 0.0, 5.0, 2.5, 90u16, false));
    assert!(layout.to_svg().contains("<svg") && layout.to_json().contains("\"placements\""));

    let written = Spec::parse(&layout.to_spec());
    assert_eq!((written.diagnostics(), written.check()), (vec![], vec![]));
    assert_eq!(written.formatted(), layout.to_spec());
    assert_eq!(Some(&written).and_then(Spec::layout).unwrap().containers(), layout.containers());
}
