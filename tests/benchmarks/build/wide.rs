//! The wide kernels of the benchmark, and the C that calls their peers.

use std::{env, fmt::Write, fs, path::Path};

use crate::generate;

const DIGITS: [u32; 5] = [20, 50, 100, 200, 1000];
/// The other candidates, as a module's name and its options.
const RIVALS: [(&str, &str); 6] = [
    ("taylor", "--scheme taylor"),
    ("triple", "--scheme triple"),
    ("product", "--scheme product"),
    ("no_tables", "--table-bytes 0"),
    ("tables_16k", "--table-bytes 16384"),
    ("tables_64k", "--table-bytes 65536"),
];

pub fn build() {
    println!("cargo::rerun-if-changed=src/wide/peers.c");
    let mut c = cc::Build::new();
    c.opt_level(2).file("src/wide/peers.c");
    let mut list = String::new();
    for r in DIGITS {
        let request = format!("--interval -200,200 --r {r}");
        generate(&format!("auto{r}.rs"), &request);
        c.file(generate(
            &format!("auto{r}.c"),
            &format!("{request} --lang c --name auto{r}"),
        ));
        let mut rivals = String::new();
        for (name, options) in RIVALS {
            generate(
                &format!("{name}{r}.rs"),
                &format!("{request} --function sin {options}"),
            );
            let _ = write!(rivals, "{name}{r} {options:?} ");
        }
        let _ = writeln!(list, "(auto{r} auto{r}_sin [{rivals}])");
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    fs::write(
        Path::new(&out).join("wide.rs"),
        format!("kernels! {{\n{list}}}\n"),
    )
    .expect("OUT_DIR is writable");
    c.compile("wide");
    for library in ["flint-arb", "flint", "mpfr", "gmp"] {
        println!("cargo::rustc-link-lib={library}");
    }
}
