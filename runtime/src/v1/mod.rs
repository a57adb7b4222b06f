//! What the kernels of format version 1 call.

mod cpu;
pub mod fma;
pub mod slices;
