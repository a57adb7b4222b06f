use trig_build::{Error, Kernel};

fn main() -> Result<(), Error> {
    Kernel::new("-200,200", 200).write("precise.rs")?;
    Kernel::new("-1,1", 9)
        .format("q31")
        .unit("half-turns")
        .write("phase.rs")?;
    Kernel::new("0,360", 6)
        .format("f32")
        .unit("degrees")
        .standalone(true)
        .write("dial.rs")?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
