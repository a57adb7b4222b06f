//! The wide type reads and prints decimals as exact arithmetic says it should.

#![no_main]

use trig_gen::Real;
use trig_gen::rug::{Integer, Rational, integer::Order, ops::Pow};
use trig_runtime::v1::wide::Wide;

/// The nearest integer, and of two the even one.
fn nearest(value: Rational) -> Integer {
    let (rest, floor) = value.fract_floor(Integer::new());
    let rounds_up = rest > 0.5 || (rest == 0.5 && floor.is_odd());
    floor + u32::from(rounds_up)
}

fn exact(text: &str) -> Option<Rational> {
    text.parse::<Real>().ok()?.as_rational().cloned()
}

fn check<const N: usize>(text: &str, decimals: u32) {
    let parsed = text.parse::<Wide<N>>();
    let is_decimal = text.parse::<f64>().is_ok() && !text.contains(['n', 'N']);
    assert!(is_decimal || parsed.is_err());
    // An exponent past the generator's limit leaves nothing to compare with.
    let Some(value) = exact(text).filter(|_| is_decimal) else {
        return;
    };
    let (bits, fraction) = (64 * N as u32, Wide::<N>::FRAC_BITS);
    let expected = nearest(value << fraction);
    assert_eq!(parsed.is_ok(), expected.signed_bits() <= bits);
    let Ok(number) = parsed else { return };
    let stored = Integer::from_digits(&number.to_limbs(), Order::Lsf).keep_signed_bits(bits);
    assert_eq!(stored, expected);
    assert_eq!(number.to_string().parse(), Ok(number));

    let scale = Integer::from(10).pow(decimals);
    let rounded = nearest(Rational::from(stored * &scale) >> fraction);
    let printed = format!("{number:.*}", decimals as usize);
    assert_eq!(printed.starts_with('-'), rounded < 0);
    assert_eq!(exact(&printed), Some(Rational::from((rounded, scale))));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some((&decimals, text)) = bytes.split_first()
        && let Ok(text) = str::from_utf8(text)
    {
        check::<2>(text, decimals.into());
        check::<4>(text, decimals.into());
    }
});
