//! Placeholder.

pub fn build() {}
