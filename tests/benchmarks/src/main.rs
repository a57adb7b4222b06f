//! Times kernels beside their peers, and prints the tables of `docs/performance.md`.

#[cfg(feature = "machine")]
mod machine;
#[cfg(target_arch = "x86_64")]
mod multiplier;
mod race;
#[cfg(feature = "wide")]
mod wide;

fn main() {
    #[cfg(feature = "machine")]
    machine::run();
    #[cfg(feature = "wide")]
    wide::run();
    #[cfg(target_arch = "x86_64")]
    multiplier::run();
}
