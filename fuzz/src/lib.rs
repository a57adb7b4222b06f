//! What every parser owes its user.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use trig_gen::Error;

/// The value, if there is one. A refusal must be one short line.
pub fn accepted<T>(result: Result<T, Error>) -> Option<T> {
    if let Err(error) = &result {
        let message = error.to_string();
        assert!(message.len() < 800 && !message.contains(char::is_control));
    }
    result.ok()
}

pub fn read<T: FromStr<Err = Error>>(text: &str) -> Option<T> {
    accepted(text.parse())
}

/// As [`read`], and the value must read back from what it prints.
pub fn round_trip<T: FromStr<Err = Error> + Display + Debug + PartialEq>(text: &str) -> Option<T> {
    let value = read::<T>(text)?;
    assert_eq!(read::<T>(&value.to_string()).as_ref(), Some(&value));
    Some(value)
}
