//! One request gives the same bits in Rust and C, at any optimisation level, on any CPU.
//!
//! Each build goes through all of `verify`, whose fingerprint covers every result in the interval.

use trig_gen::verify::Verifier;
use trig_tests::{VARIED, in_parallel, passes, source};

/// The options that choose the language, a compiler with its flags, and an emulator or nothing.
type Build = (&'static str, &'static str, Option<&'static str>);

const RUST: &str = "";
const STANDALONE: &str = "--standalone";
const C: &str = "--lang c";

/// What the other builds are compared with.
const PLAIN_C: Build = (C, "cc -O2", None);

fn fingerprint(options: &str, (language, compiler, runner): Build) -> u64 {
    let mut words = compiler.split_whitespace();
    let mut verifier = Verifier::new()
        .with_samples(300)
        .with_compiler(words.next().unwrap());
    // C that fuses compiles only for a CPU that can.
    let needs_fma = options.contains("--fma")
        && language == C
        && runner.is_none()
        && cfg!(target_arch = "x86_64");
    verifier = verifier.with_flags(words.chain(needs_fma.then_some("-mfma")));
    if let Some(runner) = runner {
        verifier = verifier.with_runner(runner);
    }
    let source = source(&format!("{options} {language}"));
    let check = std::panic::AssertUnwindSafe(|| passes(&verifier, &source).fingerprint);
    std::panic::catch_unwind(check).unwrap_or_else(|_| panic!("that was under {compiler}"))
}

fn assert_same_bits(is_chosen: impl Fn(&str) -> bool, builds: &[Build]) {
    let kernels: Vec<_> = VARIED.iter().filter(|(name, _)| is_chosen(name)).collect();
    assert!(!kernels.is_empty());
    in_parallel(kernels, |(_, options)| {
        let expected = fingerprint(options, PLAIN_C);
        for &build in builds {
            assert_eq!(
                fingerprint(options, build),
                expected,
                "{options}: {build:?} differs from {PLAIN_C:?}"
            );
        }
    });
}

fn one_of_each_kind(name: &str) -> bool {
    [
        "f64",
        "f64_fma",
        "f32_degrees",
        "q31",
        "q63_turns",
        "wide_table",
    ]
    .contains(&name)
}

#[test]
fn in_rust_and_c_at_every_optimisation_level() {
    let builds = [
        (RUST, "rustc -Copt-level=0", None),
        (C, "cc -O0", None),
        (C, "cc -O3 -march=native -ffp-contract=fast", None),
    ];
    assert_same_bits(|_| true, &builds);
}

#[test]
fn in_release_and_standalone_rust() {
    let builds = [
        (
            RUST,
            "rustc -Copt-level=3 -Ctarget-cpu=native -Coverflow-checks=off -Cdebug-assertions=off",
            None,
        ),
        (STANDALONE, "rustc -Copt-level=2", None),
    ];
    assert_same_bits(one_of_each_kind, &builds);
}

#[test]
fn without_int128() {
    let builds = [(
        C,
        "cc -O2 -U__SIZEOF_INT128__ -D__int128=forbidden -D__uint128_t=forbidden",
        None,
    )];
    assert_same_bits(
        |name| name.starts_with("wide") || name.starts_with("q63"),
        &builds,
    );
}

#[test]
#[ignore = "needs clang"]
fn under_clang_and_its_sanitizers() {
    let builds = [
        (C, "clang -O3 -march=native", None),
        (
            C,
            "clang -O1 -fsanitize=address,undefined -fno-sanitize-recover=all",
            None,
        ),
    ];
    assert_same_bits(|_| true, &builds);
}

#[test]
#[ignore = "needs qemu-user, gcc-aarch64-linux-gnu and gcc-arm-linux-gnueabihf"]
fn on_64_bit_and_32_bit_arm() {
    let builds = [
        (C, "aarch64-linux-gnu-gcc -O3 -static", Some("qemu-aarch64")),
        (
            C,
            "arm-linux-gnueabihf-gcc -O2 -static -mfpu=neon-vfpv4",
            Some("qemu-arm"),
        ),
    ];
    assert_same_bits(|_| true, &builds);
}
