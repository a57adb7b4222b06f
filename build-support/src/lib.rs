//! Generates a kernel from `build.rs`.
