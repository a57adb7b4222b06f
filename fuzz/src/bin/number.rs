//! A number or a count is refused briefly, or means what its canonical form and Rust say.

#![no_main]

use trig_gen::rug::Float;
use trig_gen::{ByteCount, DigitCount, Format, Real};

libfuzzer_sys::fuzz_target!(|text: &str| {
    trig_fuzz::read::<DigitCount>(text);
    trig_fuzz::read::<ByteCount>(text);
    trig_fuzz::round_trip::<Format>(text);
    let Some(real) = trig_fuzz::read::<Real>(text) else {
        assert!(!text.parse().is_ok_and(f64::is_normal));
        return;
    };
    if let Ok(float) = text.parse::<f64>()
        && float.is_normal()
    {
        assert_eq!(Float::with_val(53, real.as_rational().unwrap()), float);
    }
    // The canonical form of `1e199999/3` is past the limit on length.
    let canonical = real.to_string();
    if canonical.len() < 10_000 {
        assert!(trig_fuzz::read::<Real>(&canonical).is_none_or(|back| back == real));
    }
});
