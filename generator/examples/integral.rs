//! The integral of sin^m over [a, b] from Algorithm 2's pieces, with a bound on its error.
//!
//!     cargo run --example integral -- 5 0,10 30

mod polynomial;

use trig_gen::paper::{Partition, taylor_degree};
use trig_gen::rug::{Rational, ops::Pow};
use trig_gen::{Decimal, Function};

/// The exact integral of F^m, where F is the piecewise polynomial for r decimals, and its
/// greatest possible distance from the integral of sin^m.
fn integral(m: u32, a: &Rational, b: &Rational, r: u32) -> (Rational, Rational) {
    let n = taylor_degree(r);
    let mut sum = Rational::new();
    for piece in Partition::new(a, b, r).pieces() {
        let f = piece.form(Function::Sin).coefficients(n);
        let power = (0..m).fold(vec![1.into()], |power, _| polynomial::product(&power, &f));
        sum += polynomial::integral(
            &power,
            &(piece.start - &piece.centre),
            &(piece.end - &piece.centre),
        );
    }
    // |F - sin| < ε and |sin| ≤ 1, so |F^m - sin^m| < (1 + ε)^m - 1.
    let epsilon = Rational::from((1, 10)).pow(r);
    let bound = ((epsilon + 1u32).pow(m) - 1u32) * (b.clone() - a);
    (sum, bound)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (m, a, b, r) = polynomial::arguments(["5", "0,10", "30"])?;
    let (value, bound) = integral(m, &a, &b, r);
    let shown = Decimal::nearest(&value, r);
    let bound = bound + (value - shown.to_rational()).abs();
    println!(
        "the integral of sin^{m} from {a} to {b} is\n{shown} ± {}",
        polynomial::rounded_up(&bound)
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use trig_gen::rug::Float;

    use super::*;

    /// An antiderivative of sin^m, by the reduction formula.
    fn antiderivative(m: u32, x: &Rational) -> Float {
        let angle = Float::with_val(400, x);
        let (sin, cos) = angle.clone().sin_cos(Float::new(400));
        match m {
            0 => angle,
            1 => -cos,
            _ => (antiderivative(m - 2, x) * (m - 1) - sin.pow(m - 1) * cos) / m,
        }
    }

    #[test]
    fn the_closed_form_lies_within_the_bound() {
        for (a, b) in [(0, 10), (-7, -2), (-1, 4)] {
            let (a, b) = (a.into(), b.into());
            for m in 1..=6 {
                let (value, bound) = integral(m, &a, &b, 25);
                let truth = antiderivative(m, &b) - antiderivative(m, &a);
                assert!((truth - value).abs() <= bound, "m = {m} on [{a}, {b}]");
                assert!(bound < 1e-23);
            }
        }
    }
}
