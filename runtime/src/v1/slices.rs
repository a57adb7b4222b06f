//! Vector loops over float and fixed-point kernels.
