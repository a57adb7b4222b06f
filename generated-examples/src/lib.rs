//! Checked-in kernels.
