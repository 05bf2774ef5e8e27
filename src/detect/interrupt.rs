//! Stops long work that nobody waits for any more.
//!
//! The detectors are deep, parallel and free of I/O, and an error for this would have to pass
//! through nearly all their functions. So it unwinds instead: every loop that may run long calls
//! [`check`], and [`Interrupt::watch`] catches the unwinding where the work began. rayon carries it
//! across its threads. On a thread that heeds no interrupt, as in a command, `check` does nothing.
//!
//! Invariant: work that can be interrupted changes nothing that outlives it.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static HEEDED: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
}

/// What unwinds. It is no panic, so nothing is printed.
struct Interrupted;

/// A signal to stop. Its clones are the same signal.
#[derive(Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// For a thread that helps with the work, and does no other.
    pub fn heed_on_this_thread(&self) {
        HEEDED.set(Some(self.clone()));
    }

    /// Runs `work` on this thread. `None` if it was interrupted.
    pub fn watch<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        let outer = HEEDED.replace(Some(self.clone()));
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            check();
            work()
        }));
        HEEDED.set(outer);
        match outcome {
            Ok(result) => Some(result),
            Err(cause) if cause.is::<Interrupted>() => None,
            Err(panic) => resume_unwind(panic),
        }
    }
}

/// Leaves the work here, if it was interrupted.
pub fn check() {
    let is_raised = |interrupt: &Interrupt| interrupt.0.load(Ordering::Relaxed);
    if HEEDED.with_borrow(|heeded| heeded.as_ref().is_some_and(is_raised)) {
        resume_unwind(Box::new(Interrupted));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stops_at_its_next_check_and_the_thread_is_free_again() {
        let interrupt = Interrupt::default();
        assert_eq!(interrupt.watch(|| 1), Some(1));
        let mut rounds = 0;
        let outcome = interrupt.watch(|| {
            for _ in 0..5 {
                check();
                rounds += 1;
                interrupt.raise();
            }
        });
        assert_eq!((outcome, rounds), (None, 1));
        assert_eq!(Interrupt::default().watch(check), Some(()));
    }
}
