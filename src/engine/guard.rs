//! Keeps a bug in meshvet from costing more than the piece of work in which it shows.

use std::panic::{self, AssertUnwindSafe};

use crate::memory;
use crate::source::printable;

/// A panic's message may quote a whole line of the file.
const LONGEST_MESSAGE: usize = 300;

/// The result of `work`, or the message of its panic, safe to print.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        if payload.is::<memory::Exhausted>() {
            return "there is not enough memory".into();
        }
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted
            .or(payload.downcast_ref::<&str>().copied())
            .unwrap_or("a panic without a message");
        printable(&message.as_bytes()[..message.len().min(LONGEST_MESSAGE)])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_that_quotes_a_file_is_short_and_harmless() {
        let line = "\x1b[2J\n".repeat(1000);
        let message = guarded(|| panic!("cannot slice {line}")).unwrap_err();
        assert!(message.starts_with("cannot slice ␛[2J␊"));
        assert_eq!(message.chars().count(), LONGEST_MESSAGE);
    }
}
