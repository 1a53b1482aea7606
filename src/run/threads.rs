//! Work on several threads, which the caller supplies.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

/// The defaults suit a caller with one thread.
pub trait Threads: Sync {
    /// How many there are, the caller's included.
    fn count(&self) -> usize {
        1
    }

    /// Calls `here` on this thread, and meanwhile `work` on at most `others` other threads.
    /// Returns when all are done.
    fn alongside(&self, _others: usize, _work: &(dyn Fn() + Sync), here: &mut dyn FnMut()) {
        here();
    }

    /// Calls `work` at least once, and at most once on each thread, and waits for all.
    fn in_parallel(&self, work: &(dyn Fn() + Sync)) {
        self.alongside(usize::MAX, work, &mut || work());
    }
}

pub(crate) struct OneThread;

impl Threads for OneThread {}

/// Calls `here` on this thread. Calls `there` meanwhile on another, or else afterwards.
pub(crate) fn join<A, B: Send>(
    threads: &dyn Threads,
    here: impl FnOnce() -> A,
    there: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (there, second) = (Mutex::new(Some(there)), Mutex::new(None));
    let work = || {
        let task = there.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some(result) = task.map(|task| task()) {
            *second.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
        }
    };
    let (mut here, mut first) = (Some(here), None);
    threads.alongside(1, &work, &mut || first = here.take().map(|here| here()));
    work();
    let second = second.into_inner().unwrap_or_else(PoisonError::into_inner);
    first.zip(second).expect("both have been called")
}

/// Calls `task` on each number below `count` and a share of `memory`, on all threads. A task whose
/// result `lacks_memory` is called again at the end, alone and with all of it.
pub(crate) fn share_out<T: Send + Sync>(
    threads: &dyn Threads,
    (count, memory): (usize, usize),
    task: impl Fn(usize, usize) -> T + Sync,
    lacks_memory: impl Fn(&T) -> bool,
) -> Vec<T> {
    let results = Vec::from_iter((0..count).map(|_| OnceLock::new()));
    let (next, sharers) = (AtomicUsize::new(0), threads.count().min(count).max(1));
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for number in numbers.take_while(|&number| number < count) {
            results[number].get_or_init(|| task(number, memory / sharers));
        }
    };
    threads.alongside(sharers - 1, &work, &mut || work());
    let settle = |(number, result): (usize, OnceLock<T>)| {
        let result = result.into_inner().filter(|result| sharers == 1 || !lacks_memory(result));
        result.unwrap_or_else(|| task(number, memory))
    };
    results.into_iter().enumerate().map(settle).collect()
}
