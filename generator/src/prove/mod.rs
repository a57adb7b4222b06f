//! Scripts with which Sollya and Gappa recheck a bound.
