//! Compilers and programs at work in a temporary folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// A folder that goes when the test ends.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Self {
        Self(TempDir::new().expect("a temporary folder can be made"))
    }
}

impl Scratch {
    /// Where `file` lies in the folder.
    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    /// Writes `file`, and returns its path.
    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(file), contents).expect("the folder can be written");
        self.path(file)
    }

    /// A command that runs in the folder, from its words. `./name` is a program in the folder.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let program = words.next().expect("a command names its program");
        let mut command = Command::new(match program.strip_prefix("./") {
            Some(file) => self.path(file),
            None => program.into(),
        });
        command.args(words).current_dir(self.0.path());
        command
    }

    /// Runs `line` in the folder, asserts that it succeeds, and returns what it printed.
    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        run(&mut self.command(line))
    }

    /// Builds the runtime crate in the folder, for a rustc given `--extern trig_runtime -L .`.
    /// `flags` may hold `--cfg feature="std"`.
    pub fn build_runtime(&self, flags: &str) {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src/lib.rs");
        let line =
            format!("rustc --edition 2024 --crate-type rlib --crate-name trig_runtime {flags}");
        run(self.command(&line).arg(root));
    }
}

/// Runs `command`, asserts that it succeeds, and returns its standard output.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let output = finish(command);
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(
        output.status.success(),
        "{command:?}: {}\n{out:.3000}{err:.6000}",
        output.status
    );
    out.into()
}

/// Runs `command`, asserts that it fails, and returns its standard error.
#[track_caller]
pub fn failure(command: &mut Command) -> String {
    let output = finish(command);
    assert!(!output.status.success(), "{command:?} should fail");
    String::from_utf8_lossy(&output.stderr).into()
}

#[track_caller]
fn finish(command: &mut Command) -> Output {
    match command.output() {
        Ok(output) => output,
        Err(error) => panic!("cannot run {command:?}: {error}"),
    }
}
