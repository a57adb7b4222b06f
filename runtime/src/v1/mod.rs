//! What the kernels of format version 1 call.

pub mod batches;
mod column;
mod cpu;
mod decimal;
pub mod fma;
mod ifma;
pub mod lanes;
pub mod number;
pub mod pieces;
pub mod slices;
mod strips;
pub mod wide;

pub use wide::Wide;
