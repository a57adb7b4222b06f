//! Measures a generated file against MPFR.
