//! How fast this CPU multiplies when nothing else holds it back.

use std::arch::asm;

use crate::race::race;

const RUN: usize = 256;

pub fn run() {
    let mut integers = || {
        // SAFETY: every x86-64 CPU has these instructions, and they touch only the named registers.
        unsafe {
            asm!(".rept {run}", "mov rax, rcx", "mul rcx", ".endr", run = const RUN, in("rcx") u64::MAX, out("rax") _, out("rdx") _)
        }
    };
    let mut floats = || {
        // SAFETY: as above.
        unsafe {
            asm!(
                ".rept {run}", "movapd {product}, {factor}", "mulsd {product}, {factor}", ".endr",
                run = const RUN, factor = in(xmm_reg) 1.5, product = out(xmm_reg) _,
            );
        }
    };
    let times = race(RUN, &mut [&mut integers, &mut floats]);
    println!(
        "\nOne independent multiplication: {:.2} ns in 64-bit integers, {:.2} ns in floats.",
        times[0], times[1]
    );
}
