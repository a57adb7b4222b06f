//! The polynomial of a given degree that is nearest to sin on [a, b] in the L² norm, from
//! Algorithm 2's pieces, with a bound on its error.
//!
//!     cargo run --example least_squares -- 5 -3,3 20

mod polynomial;

use trig_gen::paper::{Partition, taylor_degree};
use trig_gen::rug::{Rational, ops::Pow};
use trig_gen::{Decimal, Function};

use polynomial::{integral, product};

/// The Legendre polynomials of [a, b] up to `degree`, in powers of x - `origin`.
fn legendre(degree: u32, a: &Rational, b: &Rational, origin: &Rational) -> Vec<Vec<Rational>> {
    let width = b.clone() - a;
    let u = [(origin.clone() * 2u32 - a - b) / &width, 2u32 / width];
    let mut basis = vec![vec![Rational::from(1)]];
    for j in 0..degree as usize {
        // (j + 1) L_(j+1) = (2j + 1) u L_j - j L_(j-1)
        let mut next = vec![Rational::new(); j + 2];
        add_multiple(
            &mut next,
            (2 * j + 1, j + 1).into(),
            &product(&u, &basis[j]),
        );
        add_multiple(
            &mut next,
            -Rational::from((j, j + 1)),
            &basis[j.saturating_sub(1)],
        );
        basis.push(next);
    }
    basis
}

fn add_multiple(sum: &mut [Rational], factor: Rational, terms: &[Rational]) {
    for (sum, term) in sum.iter_mut().zip(terms) {
        *sum += factor.clone() * term;
    }
}

/// The exact projection of F, the piecewise polynomial for r decimals, in powers of x.
///
/// A projection shortens distances, so its root-mean-square distance from the projection of sin is
/// at most that of F from sin, which is under 10^-r.
fn best(degree: u32, a: &Rational, b: &Rational, r: u32) -> Vec<Rational> {
    let n = taylor_degree(r);
    let mut moments = vec![Rational::new(); degree as usize + 1];
    for piece in Partition::new(a, b, r).pieces() {
        let f = piece.form(Function::Sin).coefficients(n);
        let (from, to) = (piece.start - &piece.centre, piece.end - &piece.centre);
        for (moment, l) in moments
            .iter_mut()
            .zip(legendre(degree, a, b, &piece.centre))
        {
            *moment += integral(&product(&f, &l), &from, &to);
        }
    }
    let mut best = vec![Rational::new(); moments.len()];
    for (j, (moment, l)) in moments
        .into_iter()
        .zip(legendre(degree, a, b, &0.into()))
        .enumerate()
    {
        add_multiple(&mut best, moment * (2 * j + 1) / (b.clone() - a), &l);
    }
    best
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (degree, a, b, r) = polynomial::arguments(["5", "-3,3", "20"])?;
    let reach = a.clone().abs().max(b.clone().abs());
    let growth = reach.to_f64().log10().ceil().max(0.0) as u32;
    let mut bound = Rational::from((1, 10)).pow(r);
    for (power, exact) in (0..).zip(best(degree, &a, &b, r)) {
        let shown = Decimal::nearest(&exact, r + 1 + power * growth);
        println!("{shown:+} x^{power}");
        bound += (exact - shown.to_rational()).abs() * reach.clone().pow(power);
    }
    let bound = polynomial::rounded_up(&bound);
    println!("is within {bound}, root mean square on [{a}, {b}], of the best polynomial for sin");
    Ok(())
}

#[cfg(test)]
mod tests {
    use trig_gen::rug::Float;

    use super::*;

    fn real(x: &Rational) -> Float {
        Float::with_val(400, x)
    }

    #[test]
    fn the_best_line_has_its_closed_form() {
        let h = Rational::from(3);
        let line = best(1, &-h.clone(), &h, 25);
        let slope = (real(&h).sin() - real(&h).cos() * &h) * 3u32 / h.pow(3u32);
        assert_eq!(line[0], 0);
        assert!((slope - &line[1]).abs() < 1e-25);
    }

    /// The best polynomial is the one whose error is orthogonal to every power up to its degree.
    #[test]
    fn the_moments_are_those_of_the_sine_within_the_bound() {
        let (a, b) = (Rational::from(-2), Rational::from(7));
        let fit = best(6, &a, &b, 25);
        let mut power = vec![Rational::from(1)];
        // The integrals of x^j sin x and x^j cos x, by parts.
        let (mut with_sin, mut with_cos) = (real(&0.into()), real(&0.into()));
        for j in 0..=6u32 {
            let across = |f: fn(Float) -> Float| {
                f(real(&b)) * real(&b).pow(j) - f(real(&a)) * real(&a).pow(j)
            };
            (with_sin, with_cos) = (
                with_cos * j - across(Float::cos),
                across(Float::sin) - with_sin * j,
            );
            let error = with_sin.clone() - integral(&product(&fit, &power), &a, &b);
            // By Cauchy and Schwarz, with b - a = 9 and |x| ≤ 7.
            assert!(error.abs() < 1e-25 * 9.0 * 7f64.powi(j as i32), "j = {j}");
            power.insert(0, Rational::new());
        }
    }
}
