//! The rule of section 5 that divides the items into Large and Small.

use super::sweep::Sweep;
use crate::geometry::{Area, Shape};
use crate::slices::StableSort;
use crate::solve::job::Item;
use crate::solve::meter::Meter;
use crate::solve::papers::drivers::Task;

/// The least area of an item that nests in no block. Small is every item below it. `None` if the meter runs out.
pub(super) fn least_large_area(task: &Task<'_>, most_forms: usize, meter: &mut Meter<'_>) -> Option<Area> {
    let mut items: Vec<&Item> = task.wants.iter().map(|want| task.item(want)).collect();
    items.order_by_key(|item| item.area);
    let forms = items.iter().rev().flat_map(|item| item.forms.iter().take(most_forms));
    let hosts: Vec<&Shape> = forms.filter(|form| !form.is_rect()).collect();
    for item in items {
        let mut steps = 0;
        let is_guest =
            hosts.iter().any(|host| item.forms.iter().take(most_forms).any(|form| nests(form, host, &mut steps)));
        if !meter.spend(steps) {
            return None;
        }
        if !is_guest {
            return Some(item.area);
        }
    }
    Some(Area::MAX)
}

/// The paper's `guest ≤ host`: both fit the host's bounding box.
fn nests(guest: &Shape, host: &Shape, steps: &mut u64) -> bool {
    *steps += 10;
    host.bounds().contains(&guest.bounds())
        && guest.area() + host.area() <= host.bounds().area()
        && Sweep::new(guest, host.width(), host.height()).position(host.boxes(), steps).is_some()
}
