//! How long a picture waits for the text to rest.
//!
//! A picture that is on its way holds up the next edit's diagnostics, which go through the same pipe.

use std::time::{Duration, Instant};

/// Edits this close together are a burst, such as from a held key.
const LEAST_REST: Duration = Duration::from_millis(50);

/// About what the editor takes to read one piece of a scene.
const REST_PER_PIECE: Duration = Duration::from_micros(20);

const MOST_REST: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct Pace {
    last_edit: Option<Instant>,
}

impl Pace {
    /// When to start on a picture of so many `pieces` for an edit made `now`. Only a burst has to wait.
    pub(super) fn after_edit(&mut self, now: Instant, pieces: u32) -> Instant {
        let rest = (LEAST_REST + REST_PER_PIECE * pieces).min(MOST_REST);
        let is_burst = self.last_edit.replace(now).is_some_and(|last| now < last + rest);
        if is_burst { now + rest } else { now }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_burst_waits_and_a_large_picture_waits_longer() {
        let (mut pace, start) = (Pace::default(), Instant::now());
        let mut wait = |millisecond: u64, pieces: u32| {
            let now = start + Duration::from_millis(millisecond);
            (pace.after_edit(now, pieces) - now).as_millis()
        };
        assert_eq!([wait(0, 10), wait(30, 10), wait(200, 10)], [0, 50, 0]);
        assert_eq!([wait(400, 10_000), wait(800, u32::MAX), wait(1400, u32::MAX)], [250, 500, 0]);
    }
}
