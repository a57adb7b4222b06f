//! What the kernels of format version 1 call.

pub mod batches;
mod carry;
mod column;
mod cpu;
mod decimal;
pub mod fma;
mod ifma;
pub mod lanes;
mod mulx;
pub mod number;
pub mod pieces;
mod rows;
pub mod slices;
mod terms;
pub mod wide;

pub use wide::Wide;
