//! Three kernels in one crate that has no `std` and allows no warning.

#![no_std]
#![deny(warnings)]

#[forbid(unsafe_code)]
pub mod precise {
    include!(concat!(env!("OUT_DIR"), "/precise.rs"));
}

#[forbid(unsafe_code)]
pub mod phase {
    include!(concat!(env!("OUT_DIR"), "/phase.rs"));
}

pub mod dial {
    include!(concat!(env!("OUT_DIR"), "/dial.rs"));
}
