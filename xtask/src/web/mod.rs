//! `cargo xtask web`: the page as a folder of static files.

mod serve;

use crate::{Outcome, root};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const TARGET: &str = "wasm32-unknown-unknown";
const PROFILE: &str = "page";

/// Where a second compiler is looked for, if the usual one lacks the target.
const SPARE_COMPILER: &str = "target/wasm-rust";

pub fn run(port: Option<u16>) -> Outcome {
    let target = env::var_os("CARGO_TARGET_DIR").map_or(root().join("target"), PathBuf::from);
    let target = std::path::absolute(target)?;
    let built = cargo()?
        .current_dir(root())
        .args(["build", "--locked", "--package", "montes-web"])
        .args(["--profile", PROFILE, "--target", TARGET, "--target-dir"])
        .arg(&target)
        .status()?;
    if !built.success() {
        return Err("the WebAssembly module did not compile".into());
    }
    let folder = target.join("web");
    let module = target.join(TARGET).join(PROFILE).join("montes_web.wasm");
    write_folder(&folder, &module)?;
    println!("The page is in {}", folder.display());
    port.map_or(Ok(()), |port| serve::serve(&folder, port))
}

fn write_folder(folder: &Path, module: &Path) -> Outcome {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    for file in fs::read_dir(root().join("crates/web/page"))? {
        let file = file?;
        fs::copy(file.path(), folder.join(file.file_name()))?;
    }
    fs::copy(module, folder.join("montes.wasm"))?;
    Ok(())
}

fn has_target(rustc: &Path) -> bool {
    let asked = Command::new(rustc)
        .args(["--print", "target-libdir", "--target", TARGET])
        .output();
    asked.is_ok_and(|said| Path::new(String::from_utf8_lossy(&said.stdout).trim()).is_dir())
}

/// A cargo whose compiler has the target.
fn cargo() -> Outcome<Command> {
    if has_target(Path::new("rustc")) {
        return Ok(Command::new(env::var_os("CARGO").unwrap_or("cargo".into())));
    }
    let programs = root().join(SPARE_COMPILER).join("bin");
    if !has_target(&programs.join("rustc")) {
        return Err(format!(
            "Rust's target {TARGET} is missing. Get it with\n  \
             rustup target add {TARGET}\n\
             or, where rustup cannot download, run this in {}:\n  \
             micromamba create -y -p ./{SPARE_COMPILER} -c conda-forge rust=1.96.0 rust-std-{TARGET}=1.96.0",
            root().display()
        )
        .into());
    }
    let mut cargo = Command::new(programs.join("cargo"));
    let path = env::var_os("PATH").unwrap_or_default();
    let path = [programs].into_iter().chain(env::split_paths(&path));
    cargo.env("PATH", env::join_paths(path)?);
    Ok(cargo)
}
