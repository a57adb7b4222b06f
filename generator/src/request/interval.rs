//! The interval of a request.

use std::{fmt, str::FromStr};

use rug::Rational;

use super::{
    Real,
    limits::{MAX_END_EXPONENT, MAX_INTERVAL_LENGTH},
};
use crate::{
    Error, Result,
    error::{invalid, quoted},
    exact::{ceil, floor, pow2, pow10},
};

/// A closed interval [a, b] with a < b.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    start: Real,
    end: Real,
}

impl Interval {
    /// The interval from `start` to `end`.
    ///
    /// # Errors
    /// If `start` is not below `end`, or an end lies beyond ±1e18.
    pub fn new(start: Real, end: Real) -> Result<Self> {
        let limit = pow10(MAX_END_EXPONENT);
        let allowed = Real::from(-limit.clone())..=Real::from(limit);
        if let Some(far) = [&start, &end]
            .into_iter()
            .find(|&end| !allowed.contains(end))
        {
            invalid!(
                "the end {} is too far out: keep the interval within ±1e{MAX_END_EXPONENT}",
                quoted(&far.to_string())
            );
        }
        if start >= end {
            invalid!(
                "the interval's start {} is not below its end {}: write A,B with A < B",
                quoted(&start.to_string()),
                quoted(&end.to_string())
            );
        }
        Ok(Self { start, end })
    }

    /// The lower end, a.
    pub fn start(&self) -> &Real {
        &self.start
    }

    /// The upper end, b.
    pub fn end(&self) -> &Real {
        &self.end
    }

    /// The ends, rounded outward to multiples of 2^-`frac_bits`.
    pub(crate) fn rounded_outward(&self, frac_bits: u32) -> (Rational, Rational) {
        let scale = pow2(frac_bits as i32);
        let round = |end: &Real, to_integer: fn(&Rational) -> rug::Integer| {
            let mut bits = frac_bits + 128;
            loop {
                let (low, high) = end.enclose(bits);
                let rounded = to_integer(&(low * &scale));
                if rounded == to_integer(&(high * &scale)) {
                    return Rational::from(rounded) / &scale;
                }
                bits *= 2;
            }
        };
        (round(&self.start, floor), round(&self.end, ceil))
    }
}

impl FromStr for Interval {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.len() > MAX_INTERVAL_LENGTH {
            invalid!(
                "the interval {} is too long: write it in at most {MAX_INTERVAL_LENGTH} characters",
                quoted(text)
            );
        }
        let bare = text.trim();
        let bare = bare
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .unwrap_or(bare);
        let separator = ["..=", ".."]
            .into_iter()
            .find(|dots| bare.contains(dots))
            .unwrap_or(",");
        match bare.split(separator).collect::<Vec<_>>()[..] {
            [start, end] if !bare.contains("...") => Self::new(start.parse()?, end.parse()?),
            [_, _, _, ..] if separator == "," => invalid!(
                "the interval {} has more than one comma: a comma parts the two ends, so write \
                 decimals with a point (0.5,1.5) and thousands without a comma (1000,2000)",
                quoted(text)
            ),
            _ => invalid!(
                "the interval {} needs two ends: write it like -200,200 or 0,2pi",
                quoted(text)
            ),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.start, self.end)
    }
}
