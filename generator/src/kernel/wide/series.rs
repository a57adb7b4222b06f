//! The Taylor series of sine and cosine by Horner's rule, plain or in blocks.

use rug::{Integer, Rational};

use super::{
    draft::Draft,
    program::{Id, Meaning, Term},
};
use crate::{exact::pow2, paper::Polynomial};

/// The highest powers of the two series.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Degrees {
    pub sine: u32,
    pub cosine: u32,
}

impl Degrees {
    /// The lowest degrees whose next terms are below 2^-`bits` for an angle below 2^`size`.
    pub(super) fn reaching(size: f64, bits: f64) -> Self {
        let (mut power, mut term) = (0, 0.0);
        while term > -bits || power < 2 {
            power += 1;
            term += size - f64::from(power).log2();
        }
        Self {
            sine: (power - 2) | 1,
            cosine: (power - 1) & !1,
        }
    }

    pub(crate) fn highest(self) -> u32 {
        self.sine.max(self.cosine)
    }

    fn of(self, polynomial: Polynomial) -> u32 {
        match polynomial {
            Polynomial::P => self.sine,
            Polynomial::Q => self.cosine,
        }
    }

    /// A factor between 1/2 and 1 that makes every coefficient a short binary fraction.
    pub(super) fn common_scale(self) -> Rational {
        let factorial = Integer::from(Integer::factorial(self.highest().max(3)));
        pow2(-(factorial.significant_bits() as i32)) * factorial
    }
}

/// Sums series in one angle, from powers of it that they share.
pub(super) struct Series {
    angle: Id,
    name: &'static str,
    /// The angle's square, and that square's powers up to the block's length.
    powers: Vec<Id>,
    scale: Rational,
}

impl Series {
    /// Series whose sums are `scale` times too large, with `block` terms to a step.
    pub(super) fn new(
        draft: &mut Draft,
        angle: Id,
        name: &'static str,
        block: usize,
        scale: Rational,
    ) -> Self {
        let mut powers = vec![draft.product(format!("{name}2"), angle, angle)];
        for power in 2..=block {
            // An even power is a square, which costs half as much.
            let (left, right) = (powers[power / 2 - 1], powers[power - power / 2 - 1]);
            powers.push(draft.product(format!("{name}{}", 2 * power), left, right));
        }
        Self {
            angle,
            name,
            powers,
            scale,
        }
    }

    pub(super) fn sum(&self, draft: &mut Draft, polynomial: Polynomial, degrees: Degrees) -> Id {
        let (first, function) = (polynomial.lowest_power(), polynomial.function());
        let name = format!("{function}_{}", self.name);
        let coefficients = self.coefficients(draft, polynomial, degrees.of(polynomial));
        draft.note(format!(
            "The series of {function} {}, from its highest terms down.",
            self.name
        ));
        let block = self.powers.len();
        // The last block takes one more term, in the place of a further block.
        let last_start = coefficients.len().saturating_sub(2) / block * block;
        let mut later = None;
        for start in (0..=last_start).rev().step_by(block) {
            let end = if later.is_some() {
                start + block
            } else {
                coefficients.len()
            };
            let factors = coefficients[start + 1..end].iter().copied().chain(later);
            let products =
                factors
                    .zip(&self.powers)
                    .enumerate()
                    .map(|(index, (factor, &power))| {
                        let term = Term::product(power, factor);
                        if index % 2 == 0 { term.negated() } else { term }
                    });
            let terms: Vec<Term> = [Term::plus(coefficients[start])]
                .into_iter()
                .chain(products)
                .collect();
            let power = first + 2 * start as u32;
            later = Some(draft.sum(
                if power == 0 {
                    name.clone()
                } else {
                    format!("{name}_from_{power}")
                },
                terms,
            ));
        }
        let even = later.expect("a series has a block");
        let whole = match polynomial {
            Polynomial::P => draft.product(name, self.angle, even),
            Polynomial::Q => even,
        };
        draft.means(
            whole,
            Meaning::Series {
                polynomial,
                of: self.angle,
                scale: self.scale.clone(),
            },
        )
    }

    fn coefficients(&self, draft: &mut Draft, polynomial: Polynomial, degree: u32) -> Vec<Id> {
        let mut value = self.scale.clone();
        let above = if self.scale == 1 { "1" } else { "scale" };
        let prefix = format!("{}_{}", polynomial.function(), self.name).to_uppercase();
        let coefficient = |power: u32| {
            value /= (power * power.saturating_sub(1)).max(1);
            draft.constant(
                format!("{prefix}_{power}"),
                format!("{above} / {power}!"),
                value.clone(),
            )
        };
        (polynomial.lowest_power()..=degree)
            .step_by(2)
            .map(coefficient)
            .collect()
    }
}
