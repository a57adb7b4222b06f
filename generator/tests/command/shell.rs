//! A shell in a temporary folder, with the command on its path.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use tempfile::TempDir;
use trig_gen::Real;
use trig_gen::rug::Rational;

pub struct Shell(TempDir);

/// How a script ended.
#[derive(Debug)]
pub struct Ending {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), contents).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn run(&self, script: &str) -> Ending {
        let built = Path::new(env!("CARGO_BIN_EXE_trig-gen")).parent().unwrap();
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = [built.to_owned()]
            .into_iter()
            .chain(env::split_paths(&path));
        let output = Command::new("sh")
            .args(["-ec", script])
            .env("PATH", env::join_paths(folders).unwrap())
            .current_dir(self.0.path())
            .output()
            .unwrap();
        Ending {
            status: output.status.code().expect("no signal ends the shell"),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// What a script prints when it succeeds with nothing on standard error.
    #[track_caller]
    pub fn output(&self, script: &str) -> String {
        let Ending { status, out, err } = self.run(script);
        assert!(status == 0 && err.is_empty(), "{script}: {status}\n{err}");
        out
    }

    /// Asserts that a script ends with `status`, nothing on standard output and one short message
    /// that holds `cause`.
    #[track_caller]
    pub fn fails(&self, status: i32, script: &str, cause: &str) -> String {
        let ending = self.run(script);
        let is_clear = ending.err.matches("error: ").count() == 1 && ending.err.len() < 600;
        assert!(
            ending.status == status
                && ending.out.is_empty()
                && is_clear
                && ending.err.contains(cause),
            "{script:.200} should say {cause:?}: {ending:?}"
        );
        ending.err
    }
}

/// What `trig-gen` prints for `arguments`.
#[track_caller]
pub fn output(arguments: &str) -> String {
    Shell::new().output(&format!("trig-gen {arguments}"))
}

#[track_caller]
pub fn json(arguments: &str) -> serde_json::Value {
    serde_json::from_str(&output(&format!("{arguments} --json"))).unwrap()
}

/// Asserts that `trig-gen` refuses `arguments` and names `cause`.
#[track_caller]
pub fn refused(arguments: &str, cause: &str) {
    Shell::new().fails(2, &format!("trig-gen {arguments}"), cause);
}

/// The exact value of a decimal.
#[track_caller]
pub fn number(text: &str) -> Rational {
    text.parse::<Real>().unwrap().as_rational().unwrap().clone()
}
