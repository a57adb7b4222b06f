//! The second stage: the paper's algorithms, exact.
