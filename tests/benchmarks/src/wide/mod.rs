//! Placeholder.

pub fn run() {}
