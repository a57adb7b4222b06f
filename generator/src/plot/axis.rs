//! The horizontal axis, in f64 even where the arguments are too close or too small for one.

use rug::Rational;

use crate::exact::{floor, pow10};
use crate::{Real, Unit};

/// Shows x as (x - offset) / 10^exponent.
pub(super) struct Axis {
    offset: Rational,
    exponent: i32,
}

impl Axis {
    pub(super) fn new((start, end): &(Rational, Rational)) -> Self {
        let magnitude = super::samples::log10(&(end.clone() - start)).floor() as i32;
        let round = pow10(magnitude + 1);
        let is_far = start.clone().abs() > round.clone() * 1000u32;
        Self {
            offset: match is_far {
                true => floor(&(start.clone() / &round)) * round,
                false => Rational::new(),
            },
            exponent: match magnitude {
                -2..=5 => 0,
                _ => magnitude,
            },
        }
    }

    pub(super) fn position(&self, x: &Rational) -> f64 {
        ((x.clone() - &self.offset) / pow10(self.exponent)).to_f64()
    }

    pub(super) fn title(&self, unit: Unit) -> String {
        let size = Real::from(self.offset.clone().abs());
        let shifted = match self.offset.cmp0() {
            std::cmp::Ordering::Equal => "x".to_owned(),
            std::cmp::Ordering::Greater => format!("(x − {size})"),
            std::cmp::Ordering::Less => format!("(x + {size})"),
        };
        match self.exponent {
            0 => format!("{shifted} in {unit}"),
            exponent => format!("{shifted} / 1e{exponent} in {unit}"),
        }
    }
}
