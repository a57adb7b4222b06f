//! Generated C on microcontrollers. `docs/embedded.md` has the sizes that these tests print.

use trig_tests::{Scratch, VARIED, failure, in_parallel, source, varied};

const CORTEX_M0: &str = "-mcpu=cortex-m0";
const CORTEX_M4: &str = "-mcpu=cortex-m4";

/// The bytes of flash that `function` takes, with its constants and the compiler's helpers.
fn flash_bytes(options: &str, cpu: &str, function: &str) -> u32 {
    let scratch = Scratch::default();
    scratch.write("kernel.c", source(&format!("{options} --lang c")));
    // Without the C library, a call to it or to libm fails to link.
    scratch.run(&format!(
        "arm-none-eabi-gcc {cpu} -mthumb -Os -std=c99 -ffreestanding -ffunction-sections -fdata-sections \
         -nostdlib -Wl,--gc-sections -Wl,-e,trig_{function} kernel.c -lgcc -o kernel.elf"
    ));
    let symbols = scratch.run("arm-none-eabi-nm kernel.elf");
    assert!(
        symbols.contains(&format!(" T trig_{function}\n")),
        "{symbols}"
    );
    for float_helper in ["__aeabi_f", "__aeabi_d", "sf3", "df3", "2f\n", "2d\n"] {
        assert!(
            !symbols.contains(float_helper),
            "{options} needs floats:\n{symbols}"
        );
    }
    let sections = scratch.run("arm-none-eabi-size -A kernel.elf");
    let bytes = |section: &str| {
        let mut words = sections
            .split_whitespace()
            .skip_while(|word| *word != section);
        words.nth(1).map_or(0, |size| size.parse().unwrap())
    };
    assert_eq!(bytes(".data") + bytes(".bss"), 0, "{options} takes RAM");
    bytes(".text") + bytes(".rodata")
}

#[test]
#[ignore = "needs gcc-arm-none-eabi"]
fn fixed_point_links_for_cortex_m_without_floats() {
    let requests = [
        "--interval -1,1 --r 4 --format q15 --unit half-turns",
        "--interval -1,1 --r 4 --format q15 --unit half-turns --table-bytes 0",
        "--interval -pi,pi --r 4 --format q15",
        "--interval -1,1 --r 5 --format q31 --unit half-turns",
        "--interval -1,1 --r 9 --format q31 --unit half-turns",
        "--interval -1,1 --r 9 --format q31 --unit half-turns --table-bytes 0",
        "--interval -pi,pi --r 9 --format q31",
        "--interval -200,200 --r 5 --format q16.16",
    ];
    let rows = in_parallel(requests, |options| {
        let cells = [CORTEX_M0, CORTEX_M4].map(|cpu| {
            ["sin", "sin_cos"].map(|function| flash_bytes(options, cpu, function).to_string())
        });
        format!("| `{options}` | {} |", cells.as_flattened().join(" | "))
    });
    println!(
        "| request | M0 sin | M0 sin_cos | M4 sin | M4 sin_cos |\n{}",
        rows.join("\n")
    );
}

#[test]
#[ignore = "needs gcc-arm-none-eabi"]
fn nine_digit_q31_sin_cos_fits_in_512_bytes_on_the_m4() {
    let bytes = flash_bytes(varied("q31"), CORTEX_M4, "sin_cos");
    assert!(bytes <= 512, "it takes {bytes} bytes");
}

/// On AVR an `int` has 16 bits, and a `double` 32.
#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn a_16_bit_int_gives_the_same_bits() {
    in_parallel(VARIED, |(name, options)| {
        let scratch = Scratch::default();
        scratch.write("kernel.c", source(&format!("{options} --lang c")));
        scratch.write("main.c", include_str!("programs/checksum.c"));
        let avr = "avr-gcc -mmcu=atmega1284p -std=c99 -Os";
        let mut strict = scratch.command(&format!(
            "{avr} -Wall -Wextra -Wpedantic -Wconversion -Werror -c kernel.c"
        ));
        if name.starts_with("f64") {
            return assert!(failure(&mut strict).contains("#error"), "{options}");
        }
        trig_tests::run(&mut strict);

        let function = if options.contains("--function cos") {
            "cos"
        } else {
            "sin"
        };
        let wide = if name.starts_with("wide") {
            "-DWIDE"
        } else {
            ""
        };
        let program = format!("-DCHECKED=trig_checked_{function} {wide} main.c");
        scratch.run(&format!("cc {program} -o host"));
        let expected = scratch.run("./host");
        assert!(
            !expected.starts_with("0000"),
            "{options}: no argument is in the interval"
        );
        scratch.run(&format!("{avr} {program} -o avr.elf"));
        let output = scratch
            .command("timeout 60 simavr -m atmega1284p avr.elf")
            .output()
            .unwrap();
        let printed =
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(
            printed.contains(expected.trim()),
            "{options}: expected {expected}found {printed}"
        );
    });
}
