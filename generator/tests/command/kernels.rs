//! The command prints the library's kernel, and `verify` judges it.

use trig_gen::{Kernel, Request};

use crate::shell::{Shell, output, refused};

#[test]
fn every_option_reaches_the_kernel() {
    let requests = [
        "--interval -200,200 --r 30",
        "--interval 0,2pi --r 12 --function cos --format wide --scheme triple --standalone",
        "--interval -360,360 --r 5 --format f32 --unit degrees --fma --lang c --name fast",
        "--interval -1,1 --r 4 --format q31 --input q4.28 --table-bytes 64 --lang h",
    ];
    for options in requests {
        let request: Request = format!("trig-gen {options}").parse().unwrap();
        let printed = output(options);
        assert!(printed.contains(&format!("trig-gen {options}\n")));
        assert!(
            printed == Kernel::new(&request).unwrap().source(),
            "{options}"
        );
    }
}

#[test]
fn bad_and_impossible_requests_are_refused() {
    refused("--interval 1,1 --r 5", "not below its end");
    refused("--interval pi,3.14 --r 5", "not below its end");
    refused("--interval 0,one --r 5", "not a number");
    refused("--interval 0,1 --r 0", "from 1 to 5000");
    refused("--interval 0,1 --r 12 --format f32", "f64");
    refused("--interval 0,1 --r 20 --fma", "--fma");
    refused("--interval 0,1 --r 5 --lang c --name 2x", "--name");
    refused("--interval 0,1 --r 5 --lang c --standalone", "--standalone");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let commands = [
        "--interval -200,200 --r 200",
        "--interval 0,1 --r 5 -o /dev/stdout",
        "eval sin 1 --r 5",
        "pieces --interval 0,1e5 --r 5",
        "report --interval 0,1 --r 20 --table-bytes 0",
        "completions bash",
        "--help",
    ];
    for arguments in commands {
        // The reader is gone before the command starts.
        let script = format!(
            "mkfifo gone; {{ read _ < gone; trig-gen {arguments}; echo $? > status; }} \
             | {{ exec <&-; echo > gone; }}; cat status"
        );
        assert_eq!(Shell::new().output(&script), "0\n", "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    refused("--interval 0,1 --r 5 > /dev/full", "cannot write");
    refused("pieces --interval 0,1 --r 20 > /dev/full", "cannot write");
}

#[test]
fn verify_has_a_status_for_each_outcome() {
    let shell = Shell::new();
    shell.output("trig-gen --interval -3,3 --r 5 --format f32 -o kernel.c");
    assert!(
        shell
            .output("trig-gen verify kernel.c --samples 200")
            .ends_with("passed\n")
    );

    let source = shell.read("kernel.c");
    let claim = source.lines().find(|line| line.contains("Proven")).unwrap();
    shell.write(
        "boast.c",
        source.replace(claim, "// Proven absolute error: 1e-12 < 1e-5"),
    );
    let ending = shell.run("trig-gen verify boast.c --samples 200");
    assert!(
        ending.status == 1 && ending.out.ends_with("FAILED\n"),
        "{ending:?}"
    );

    shell.fails(2, "trig-gen verify missing.c", "missing.c");
}
