//! The proof for wide kernels. `docs/proof-wide.md` gives the argument.

mod error;
mod lemmas;
mod selection;
pub(crate) mod series;
mod steps;
mod tables;
mod truncation;

use super::{Proven, Unproven};
use crate::{
    exact::pow10,
    kernel::wide::{WideKernel, program::Program},
};
use error::{Source, Upper};
use steps::Walk;

/// Proves that `kernel` never overflows, that it is within half of 10^-r even of an argument that
/// was parsed from text, and that its two paths give the same bits.
pub(crate) fn prove(kernel: WideKernel) -> Result<Proven<WideKernel>, Unproven> {
    let frame = &kernel.frame;
    let distance = selection::distance(frame)?;
    let tables = kernel
        .tables
        .iter()
        .map(|table| tables::check(table, &kernel.tables))
        .collect::<Result<Vec<_>, _>>()?;
    let errors_of = |program: &Program| {
        Walk {
            kernel: &kernel,
            program,
            distance: &distance,
            tables: &tables,
            facts: Vec::new(),
        }
        .output_errors()
    };
    let scalar = errors_of(&kernel.scalar)?;
    // Then a true value on the grid, such as 0 or ±1, comes out exactly, and none passes ±1.
    require(
        scalar.total().to_rational() < frame.half_grid_step(),
        "0 and ±1 may not be exact",
    )?;
    if let Some(vector) = &kernel.vector {
        let gap = errors_of(vector)?.total() + &scalar.total();
        require(
            gap.to_rational() <= frame.last_place() << frame.doubt_bits(),
            "the vector path may round otherwise",
        )?;
    }
    let parsing = frame.radians_per_unit().enclose(64).1 * frame.last_place() / 2u32;
    let errors = scalar
        .with(Source::Reduction, &Upper::of(&parsing))
        .with(Source::Rounding, &Upper::of(&frame.half_grid_step()));
    let limit = pow10(-(frame.digits as i32)) / 2u32;
    Proven::new(kernel, errors.to_budget(), &limit)
}

fn require(holds: bool, otherwise: &str) -> Result<(), Unproven> {
    if holds {
        Ok(())
    } else {
        Err(Unproven::Unshown(otherwise.to_owned()))
    }
}
