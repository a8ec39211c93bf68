use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

/// The results of `task`, in the order of `inputs`. Each is a job of its own for the current pool, so it should be long.
pub(crate) fn parallel_map<T: Send, R: Send>(
    inputs: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let slots: Vec<Mutex<(Option<T>, Option<R>)>> = inputs.into_iter().map(|it| Mutex::new((Some(it), None))).collect();
    for_each_index(slots.len(), &|index| {
        let (input, result) = &mut *locked(&slots[index]);
        *result = input.take().map(&task);
    });
    slots.iter().map(|slot| locked(slot).1.take().expect("every index has had its turn")).collect()
}

fn locked<T>(slot: &Mutex<T>) -> MutexGuard<'_, T> {
    slot.lock().unwrap_or_else(PoisonError::into_inner)
}

#[inline(never)]
fn for_each_index(count: usize, task: &(dyn Fn(usize) + Sync)) {
    match count {
        // Neither is worth starting the global pool for.
        0 | 1 => (0..count).for_each(task),
        _ => (0..count).into_par_iter().with_max_len(1).for_each(task),
    }
}
