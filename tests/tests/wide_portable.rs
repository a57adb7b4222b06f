//! The runtime's code for other CPUs gives the bits of its x86-64 code.

use trig_tests::{in_parallel, passes, quick_for, source};

#[test]
fn without_any_x86_code_the_bits_are_the_same() {
    in_parallel([60, 400], |r| {
        let options = format!("--interval -9,9 --r {r} --table-bytes 9000 --standalone");
        let native = source(&options);
        let portable = native.replace("target_arch = \"x86_64\"", "any()");
        assert_ne!(native, portable);
        let [native, portable] =
            [native, portable].map(|file| passes(&quick_for(&file), &file).fingerprint);
        assert_eq!(native, portable);
    });
}
