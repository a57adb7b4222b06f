//! The vector path of wide kernels gives the scalar bits, on a model of IFMA and on this CPU.

use std::{fs, path::Path};

use rug::{Float, Integer, float::Constant, integer::Order};
use trig_tests::{Scratch, in_parallel, source};

const DRIVER: &str = include_str!("programs/compare_slices.rs");

/// With debug assertions, the runtime keeps long kernels off the vector path.
const CHECKED: &str = "-Cdebug-assertions=off -Coverflow-checks=on";

/// Options, the interval's ends, and half a turn if the unit is not radians.
const CASES: [(&str, [f64; 2], Option<u32>); 7] = [
    ("--interval -200,200 --r 20", [-200.0, 200.0], None),
    ("--interval -1e18,1e18 --r 50", [-1e18, 1e18], None),
    (
        "--interval -720,90 --r 90 --unit degrees --table-bytes 4000",
        [-720.0, 90.0],
        Some(180),
    ),
    ("--interval -200,200 --r 200", [-200.0, 200.0], None),
    (
        "--interval -0.001,0.79 --r 3 --format wide",
        [-0.001, 0.79],
        None,
    ),
    (
        "--interval -1,1 --r 40 --unit half-turns --table-bytes 0",
        [-1.0, 1.0],
        Some(1),
    ),
    (
        "--interval -9,9 --r 420 --table-bytes 20000",
        [-9.0, 9.0],
        None,
    ),
];

fn number_after(text: &str, marker: &str) -> u32 {
    let rest = text.split_once(marker).unwrap().1;
    rest[..rest.find(|letter: char| !letter.is_ascii_digit()).unwrap()]
        .parse()
        .unwrap()
}

/// Random arguments, whole numbers, and many whose sine is all but halfway between two grid points.
fn arguments(kernel: &str, [start, end]: [f64; 2], half_turn: Option<u32>) -> String {
    let (grid, limbs) = (
        number_after(kernel, "GRID_BITS: u32 = "),
        number_after(kernel, "Wide<"),
    );
    let bits = 64 * limbs + 128;
    let mut random = fastrand::Rng::with_seed(grid.into());
    let pi = Float::with_val(bits, Constant::Pi);
    let half_turn = half_turn.map_or(pi.clone(), |size| Float::with_val(bits, size));
    let mut lines = String::new();
    for index in 0..450 {
        let digits: Vec<u64> = (0..limbs).map(|_| random.u64(..)).collect();
        let share =
            Float::with_val(bits, Integer::from_digits(&digits, Order::Lsf)) >> (64 * limbs);
        let mut x: Float = share * (end - start) + start;
        if index % 3 == 1 {
            let turns = (x.clone() / &half_turn).round();
            let sine = ((x / &half_turn - &turns) * &pi).sin();
            let halfway = (((sine << grid).floor() + 0.5f64) >> grid).asin();
            // From dead on to a little beyond the doubt.
            let nudge = Float::with_val(bits, random.f64() - 0.5) >> (grid + random.u32(6..40));
            x = ((halfway + nudge) / &pi + turns) * &half_turn;
        } else if index % 30 == 2 {
            x.round_mut();
        }
        if (start..end).contains(&x.to_f64()) {
            lines += &(x.to_string_radix(10, None) + "\n");
        }
    }
    lines
}

fn differences(scratch: &Scratch, kernel: &str, arguments: &str) -> usize {
    scratch.write("kernel.rs", kernel);
    scratch.write("arguments.txt", arguments);
    scratch.write("main.rs", DRIVER);
    scratch.run("rustc --edition 2024 main.rs --extern trig_runtime -L .");
    scratch.run("./main").trim().parse().unwrap()
}

fn with_model() -> Scratch {
    let scratch = Scratch::default();
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src");
    fs::create_dir(scratch.path("v1")).unwrap();
    fs::copy(runtime.join("lib.rs"), scratch.path("lib.rs")).unwrap();
    for file in fs::read_dir(runtime.join("v1"))
        .unwrap()
        .map(Result::unwrap)
    {
        fs::copy(file.path(), scratch.path("v1").join(file.file_name())).unwrap();
    }
    scratch.write("v1/ifma.rs", include_str!("programs/model_lanes.rs"));
    scratch.run(&format!(
        "rustc --edition 2024 --crate-type rlib --crate-name trig_runtime {CHECKED} lib.rs"
    ));
    scratch
}

#[test]
fn the_model_gives_the_scalar_bits_at_rounding_boundaries_and_every_tail_length() {
    in_parallel(CASES, |(options, ends, half_turn)| {
        let kernel = source(options);
        assert!(kernel.contains("mod vector"), "{options}");
        let arguments = arguments(&kernel, ends, half_turn);
        assert_eq!(
            differences(&with_model(), &kernel, &arguments),
            0,
            "{options}"
        );
    });
}

#[test]
fn the_paths_would_differ_if_doubtful_lanes_were_not_redone() {
    let (options, ends, half_turn) = CASES[1];
    let kernel = source(options);
    let careless = kernel.replace("const DOUBT: u128 = 1 <<", "const DOUBT: u128 = 0 <<");
    assert!(
        differences(
            &with_model(),
            &careless,
            &arguments(&kernel, ends, half_turn)
        ) > 0
    );
}

/// With IFMA this runs the real instructions. Without, it tests the fallback.
#[test]
fn this_cpu_gives_the_scalar_bits_at_rounding_boundaries() {
    in_parallel(
        [CASES[0], CASES[3], CASES[6]],
        |(options, ends, half_turn)| {
            let (scratch, kernel) = (Scratch::default(), source(options));
            scratch.build_runtime(&format!("--cfg feature=\"std\" {CHECKED}"));
            assert_eq!(
                differences(&scratch, &kernel, &arguments(&kernel, ends, half_turn)),
                0,
                "{options}"
            );
        },
    );
}

#[test]
#[cfg(target_arch = "x86_64")]
fn optimised_slices_hold_ifma_instructions_and_call_no_intrinsic() {
    let scratch = Scratch::default();
    scratch.build_runtime("-O --cfg feature=\"std\"");
    scratch.write(
        "kernel.rs",
        source("--interval -200,200 --r 70 --function sin"),
    );
    scratch.run(
        "rustc --edition 2024 -O --crate-type lib --emit asm kernel.rs --extern trig_runtime -L .",
    );
    let assembly = fs::read_to_string(scratch.path("kernel.s")).unwrap();
    assert!(assembly.matches("vpmadd52huq").count() > 100);
    assert!(!assembly.contains("_mm512_"));
}
