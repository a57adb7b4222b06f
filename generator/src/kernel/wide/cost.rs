//! The price of a wide kernel's call, in about the time of one limb product.
//!
//! The weights are fitted to timings on x86-64 from r = 20 to r = 1000.

use super::{
    Frame,
    program::{Id, Op, Program},
    recipe::{Outline, Recipe},
};
use crate::kernel::Summary;

/// Carrying and storing one limb of a sum.
const PER_LIMB: f64 = 0.5;
/// Adding one limb of a term that is no product.
const PER_ADDED_LIMB: f64 = 0.25;
const PER_LOOKUP: f64 = 0.5;
/// Larger tables miss the cache more often.
const PER_TABLE_BYTE: f64 = 1.0 / 32768.0;

pub(super) fn summary(frame: &Frame, recipe: &Recipe, outline: &Outline) -> Summary {
    let program = &outline.program;
    let calls: Vec<Vec<Id>> = program
        .outputs
        .iter()
        .map(|&(_, output)| program.needed_for([output]))
        .collect();
    let products = |steps: &Vec<Id>| steps.iter().map(|&id| program.products(id)).sum::<u64>();
    let price: f64 = calls.iter().flatten().map(|&id| price(program, id)).sum();
    let table_bytes: u64 = outline.tables.iter().map(|table| table.bytes()).sum();
    Summary {
        scheme: recipe.scheme(),
        variant: recipe.variant(),
        pieces: frame.partition.count(),
        degree: outline.degrees.highest(),
        multiplications: calls.iter().map(products).max().unwrap_or(0),
        table_bytes,
        cost: price / calls.len() as f64 + table_bytes as f64 * PER_TABLE_BYTE,
    }
}

fn price(program: &Program, id: Id) -> f64 {
    let step = &program[id];
    match &step.op {
        Op::Sum(terms) => {
            let added = terms.iter().filter(|term| term.right.is_none());
            let added_limbs: usize = added
                .map(|term| program[term.left].window.len().min(step.window.len()))
                .sum();
            program.products(id) as f64
                + step.window.len() as f64 * PER_LIMB
                + added_limbs as f64 * PER_ADDED_LIMB
        }
        Op::Row { .. } => PER_LOOKUP,
        Op::Input | Op::Constant { .. } | Op::Cell { .. } | Op::Distance(_) => 0.0,
    }
}
