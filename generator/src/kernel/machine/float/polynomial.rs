//! The curves of float kernels, by Horner's rule.

use std::sync::Arc;

use rug::{Rational, float::Round};

use super::Builder;
use crate::{
    Fusing, Unit,
    exact::{pow2, short_decimal},
    kernel::machine::{
        Curve, Expr, Op, Peak, Routine,
        curve::right_angle,
        fit::{Fit, Powers, Problem, reaching_top},
    },
};

impl Builder<'_> {
    pub(super) fn curve(&self, problem: &Problem) -> Option<Curve> {
        Some(self.rounded(problem, self.solve(problem)?))
    }

    /// The sine's curve where it runs up to a right angle, or a little past.
    pub(super) fn peaked_sine(&self, whole: Problem) -> Option<Curve> {
        let right = right_angle(self.unit());
        let to_peak = Problem {
            reach: right.clone(),
            ..whole.clone()
        };
        let half_ulp = pow2(-(self.format.precision() as i32)).to_f64();
        if self.unit() != Unit::Radians {
            let right = self.format.nearest(&right);
            let lift = half_ulp / 2.0 + self.brief.design.tolerance * 1e-6;
            return reaching_top(&to_peak, lift, |problem| {
                let curve = self.rounded(&whole, self.solve(problem)?);
                let reaches_top = curve.routine.run(&[right]).to_f64() >= 1.0;
                Some((curve, reaches_top))
            });
        }
        if self.brief.design.peak(whole.wave.function()) != Peak::Lowered {
            return self.curve(&whole);
        }
        // Roundings add up to about 3 half ulps, and a result passes 1 only if they add 2.
        let depth = self.solve(&to_peak)?.error().max(1.5 * half_ulp);
        let lowered = Problem {
            pin: Some(-depth),
            ..to_peak
        };
        Some(self.rounded(&whole, self.solve(&lowered)?))
    }

    fn solve(&self, problem: &Problem) -> Option<Fit> {
        problem.solve(self.brief.design, self.brief.request.digits)
    }

    fn rounded(&self, problem: &Problem, fit: Fit) -> Curve {
        let degree = fit.degree();
        let coefficients = fit.rounded(|_, exact| self.format.round(exact, Round::Nearest));
        Curve {
            routine: self.horner(problem, &coefficients),
            wave: problem.wave.clone(),
            reach: problem.reach.clone(),
            sides: problem.sides,
            degree,
            cells: None,
        }
    }

    fn horner(&self, problem: &Problem, coefficients: &[Rational]) -> Arc<Routine> {
        let (function, powers) = (problem.wave.function(), problem.powers());
        let angle = if powers == Powers::All {
            "(CENTRE + t)"
        } else {
            " t"
        };
        let reach = short_decimal(&problem.reach);
        let mut routine = Routine::new(
            format!("{function}_polynomial"),
            format!("{function}{angle}, for |t| up to {reach} {}.", self.unit()),
        );
        let t = routine.parameter("t", self.ty());
        let variable = match powers {
            Powers::All => t.clone(),
            _ => routine.bind("t2", &t * &t),
        };
        let prefix = function.to_string().to_uppercase();
        let (first, last) = (
            usize::from(problem.starts_with_one()),
            coefficients.len() - 1,
        );
        let coefficient = |index: usize| {
            let doc = match index == first {
                true => format!("{prefix}_n is the coefficient of t^n in {function}{angle}."),
                false => String::new(),
            };
            let name = format!("{prefix}_{}", powers.nth(index));
            Expr::constant(name, doc, self.format.nearest(&coefficients[index]))
        };

        let steps_per_line = match self.brief.request.fusing {
            Fusing::Fused => 2,
            Fusing::Separate => 3,
        };
        let mut tail = coefficient(last);
        for index in (first..last).rev() {
            tail = self.add_product(&coefficient(index), &variable, &tail);
            if (index - first) % steps_per_line == 0 {
                tail = routine.bind(&format!("from_{}", powers.nth(index)), tail);
            }
        }
        let mut value = match (powers, problem.starts_with_one()) {
            (Powers::Odd, true) if last == 0 => t,
            (Powers::Odd, true) => self.add_product(&t, &(&t * &variable), &tail),
            (Powers::Odd, false) => &t * tail,
            (_, true) => self.add_product(&self.literal(1.0), &variable, &tail),
            (_, false) => tail,
        };
        if self.brief.design.peak(function) == Peak::Clamped {
            let unclamped = routine.bind("value", value);
            value = unclamped.apply(Op::Clamp, &[&self.literal(1.0)]);
        }
        routine.returning(vec![value])
    }
}
