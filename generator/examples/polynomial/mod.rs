//! What the examples share. A polynomial is its exact coefficients, lowest power first.

use std::error::Error;

use trig_gen::Interval;
use trig_gen::rug::{Float, Rational, float::Round};

pub fn product(left: &[Rational], right: &[Rational]) -> Vec<Rational> {
    let mut product = vec![Rational::new(); left.len() + right.len() - 1];
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            product[i + j] += Rational::from(a * b);
        }
    }
    product
}

pub fn integral(polynomial: &[Rational], from: &Rational, to: &Rational) -> Rational {
    let antiderivative = |x: &Rational| {
        let terms = polynomial.iter().enumerate();
        terms.rfold(Rational::new(), |sum, (power, c)| {
            (sum + c.clone() / (power + 1)) * x
        })
    };
    antiderivative(to) - antiderivative(from)
}

/// Two digits of a bound.
pub fn rounded_up(bound: &Rational) -> String {
    let (above, _) = Float::with_val_round(64, bound, Round::Up);
    above.to_string_radix_round(10, Some(2), Round::Up)
}

/// A power or degree, the ends of an interval, and r: from the command line, or else `defaults`.
pub fn arguments(defaults: [&str; 3]) -> Result<(u32, Rational, Rational, u32), Box<dyn Error>> {
    let mut words = std::env::args().skip(1);
    let [order, interval, r] = defaults.map(|default| words.next().unwrap_or(default.into()));
    let interval: Interval = interval.parse()?;
    match (interval.start().as_rational(), interval.end().as_rational()) {
        (Some(a), Some(b)) => Ok((order.parse()?, a.clone(), b.clone(), r.parse()?)),
        _ => Err("Algorithm 2 takes rational ends: write 3.14159 for pi".into()),
    }
}
