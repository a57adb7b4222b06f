//! `trig-build`, called directly and from the `build.rs` of the crate in `tests/downstream`.

use std::fs;
use std::path::Path;
use std::process::Command;

use trig_build::{Format, Kernel, Lang};
use trig_tests::{Scratch, failure, run, source};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// A copy of the downstream crate, held to the workspace's versions of all other crates.
fn downstream() -> Scratch {
    let copy = Scratch::default();
    fs::create_dir(copy.path("src")).unwrap();
    let read = |file: &str| fs::read_to_string(Path::new(ROOT).join(file)).unwrap();
    for file in ["Cargo.toml", "build.rs", "src/lib.rs", "src/main.rs"] {
        let text = read(&format!("tests/downstream/{file}"));
        copy.write(file, text.replace("../..", ROOT));
    }
    copy.write("Cargo.lock", read("Cargo.lock"));
    copy
}

fn cargo_run(folder: &Scratch) -> Command {
    let mut command = folder.command("cargo run --offline --quiet");
    command.env(
        "CARGO_TARGET_DIR",
        concat!(env!("CARGO_TARGET_TMPDIR"), "/downstream"),
    );
    command
}

#[test]
fn a_crate_builds_its_kernels_and_a_bad_request_is_a_readable_error() {
    let folder = downstream();
    assert_eq!(
        run(&mut cargo_run(&folder)),
        include_str!("../downstream/expected.txt")
    );

    let script = fs::read_to_string(folder.path("build.rs")).unwrap();
    folder.write("build.rs", script.replace("-200,200", "200,-200"));
    let message = failure(&mut cargo_run(&folder));
    let expected = "Error: trig-build: the interval's start `200` is not below its end `-200`";
    assert!(
        message.contains(expected) && !message.contains("panicked"),
        "{message}"
    );
}

#[test]
fn each_setter_gives_the_bytes_of_its_option() {
    let base = || Kernel::new("[-1, 1]", 4);
    let cases = [
        (base(), ""),
        (
            base().function("cos").unit("turns"),
            "--function cos --unit turns",
        ),
        (base().format(Format::F32).fma(true), "--format f32 --fma"),
        (
            base().format("Q31").input("q4.28"),
            "--format q31 --input q4.28",
        ),
        (
            base().format("wide").table_bytes(512),
            "--format wide --table-bytes 512",
        ),
        (
            base().scheme("taylor").standalone(true),
            "--scheme taylor --standalone",
        ),
        (base().lang(Lang::C).name("wave"), "--lang c --name wave"),
    ];
    for (kernel, options) in cases {
        let expected = source(&format!("--interval -1,1 --r 4 {options}"));
        assert!(kernel.source().unwrap() == expected, "{options}");
    }
}

#[test]
fn the_first_mistake_is_reported_and_nothing_is_written() {
    let folder = Scratch::default();
    let cases = [
        (
            Kernel::new("0,1", 5).format("f16").unit("x"),
            "`f16` is not a format",
        ),
        (Kernel::new("0,1", 5).lang("go"), "`go` is not a language"),
        (Kernel::new("0,1", 0), "r = 0 is out of range"),
    ];
    for (kernel, cause) in cases {
        let error = kernel.write(folder.path("k.rs")).unwrap_err();
        assert!(format!("{error:?}").contains(cause), "{error}");
        assert!(!folder.path("k.rs").exists());
    }
}

#[test]
fn c_comes_with_its_header_and_an_unchanged_file_is_left_alone() {
    let folder = Scratch::default();
    let path = Kernel::new("0,1", 20)
        .write(folder.path("c/kernel.c"))
        .unwrap();
    let header = fs::read_to_string(folder.path("c/kernel.h")).unwrap();
    assert!(header == source("--interval 0,1 --r 20 --lang h"));
    folder.run("cc -c c/kernel.c");

    let long_ago = std::time::UNIX_EPOCH;
    fs::File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(long_ago)
        .unwrap();
    let modified_by = |digits| {
        Kernel::new("0,1", digits).write(&path).unwrap();
        fs::metadata(&path).unwrap().modified().unwrap()
    };
    assert_eq!(modified_by(20), long_ago);
    assert_ne!(modified_by(21), long_ago);
}
