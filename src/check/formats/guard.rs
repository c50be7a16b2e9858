//! `wellen` panics on some malformed files. This makes that an error, and leaves our own panics as they are.

use anyhow::{Result, anyhow};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IN_LIBRARY: Cell<bool> = const { Cell::new(false) };
}

/// Runs a call into the library.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IN_LIBRARY.get() {
                usual(panic)
            }
        }));
    });
    IN_LIBRARY.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    match (result, IN_LIBRARY.replace(false)) {
        (Ok(result), _) => result,
        (Err(_), true) => Err(anyhow!("it holds something malformed")),
        (Err(panic), false) => panic::resume_unwind(panic),
    }
}

/// Runs code of ours that the library has called back.
pub fn ours<T>(work: impl FnOnce() -> T) -> T {
    let before = IN_LIBRARY.replace(false);
    let result = work();
    IN_LIBRARY.set(before);
    result
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_library_s_panic_becomes_an_error() {
        assert!(guarded::<()>(|| panic!("in the library")).is_err());
        assert!(panic::catch_unwind(|| guarded::<()>(|| ours(|| panic!("in our code")))).is_err());
    }
}
