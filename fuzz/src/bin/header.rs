//! A header is refused briefly, or holds a request whose command a shell would leave as it is.

#![no_main]

use trig_gen::{Request, verify::Header};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(header) = trig_fuzz::read::<Header>(text) {
        let command = header.request().to_string();
        let is_plain = |c: char| c.is_ascii_alphanumeric() || " -_,./".contains(c);
        assert!(command.chars().all(is_plain) && *header.bound() >= 0);
        assert_eq!(command.parse::<Request>().unwrap().to_string(), command);
    }
});
