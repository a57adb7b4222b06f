//! Fused multiply-add.
