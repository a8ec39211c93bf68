use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use packspec::Spec;

use super::effort;

/// No search proves its optimum.
fn hard() -> Spec {
    let pieces: String =
        (1..=40).map(|n| format!("rect p{n} {} x {}\n", 50 + n * 37 % 211, 40 + n * 53 % 197)).collect();
    Spec::parse(&format!("container roll 1009 x auto\n{pieces}"))
}

#[test]
fn following_a_search_does_not_change_it() {
    let (spec, shares, seen) = (hard(), Mutex::new(Vec::new()), Mutex::new(Vec::new()));
    let search = spec.search(&effort(1)).on_progress(|share| shares.lock().unwrap().push(share));
    let layout = search.on_improvement(|layout| seen.lock().unwrap().push(layout)).run().unwrap();
    assert_eq!(layout.containers(), spec.solve(&effort(1)).unwrap().containers());

    let (shares, seen) = (shares.into_inner().unwrap(), seen.into_inner().unwrap());
    assert!(shares.iter().all(|share| (0.0..=1.0).contains(share)) && shares.last() > Some(&0.5), "{shares:?}");
    assert!(!seen.is_empty() && seen.iter().chain([&layout]).map(|layout| layout.utilization()).is_sorted());
    assert_eq!(Spec::parse(&seen[0].to_spec()).check(), []);
}

#[test]
fn a_cancelled_search_gives_a_whole_layout() {
    let mut endless = effort(0);
    endless.time_limit = Some(Duration::MAX);
    for is_set_at_the_start in [true, false] {
        let (spec, stop) = (hard(), AtomicBool::new(is_set_at_the_start));
        let search = spec.search(&endless).cancel_on(&stop).on_improvement(|_| stop.store(true, Ordering::Relaxed));
        assert!(search.run().unwrap().is_complete());
    }
}
