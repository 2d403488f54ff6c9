//! Follows the README and the tutorial in new crates outside the checkout, block by block.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use lr_harness::{Board, Compiler, Qemu, Transcript};
use lr_setup::{CORTEX_M0, Tool, cargo, cross_cargo, cross_dir, read, require, root, run};
use tempfile::TempDir;

use crate::markdown::Page;

/// How the manual's manifests say where the toolkit is.
const PLACEHOLDER: &str = r#"git = "file:///path/to/checkout""#;
const LIBRARIES: [&str; 2] = ["lr-core-nostd", "lr-compile"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// One test, because both crates build the same program into one folder.
#[test]
fn the_manual_works_from_the_packages_and_from_git() -> Result<()> {
    require(&[Tool::QEMU_ARM, Tool::new("git", "git")])?;

    let from_packages = Firmware::new()?;
    let patch = unpack_packages(from_packages.0.path())?;
    let source = format!("version = \"{VERSION}\"");
    from_packages.follow_tutorial(|manifest| manifest.replace(PLACEHOLDER, &source) + &patch)?;

    let source = commit_checkout("tutorial.git")?;
    Firmware::new()?.follow_tutorial(|manifest| manifest.replace(PLACEHOLDER, &source))
}

#[test]
fn the_readme_shows_a_whole_crate() -> Result<()> {
    require(&[Tool::new("git", "git")])?;
    let (firmware, source) = (Firmware::new()?, commit_checkout("readme.git")?);
    for (name, text) in Page::read(&root().join("README.md"))?.files() {
        firmware.write(name, &text.replace(PLACEHOLDER, &source))?;
    }
    firmware.cargo(&["build", "--lib", "--target", CORTEX_M0])
}

/// The newcomer's crate.
struct Firmware(TempDir);

impl Firmware {
    fn new() -> Result<Self> {
        let folder = TempDir::new()?;
        // With the same versions of other crates, what is built already serves again.
        fs::copy(root().join("Cargo.lock"), folder.path().join("Cargo.lock"))?;
        Ok(Self(folder))
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.with_file_name(""))?;
        fs::write(&path, text)?;
        Ok(path)
    }

    fn cargo(&self, args: &[&str]) -> Result<()> {
        let mut cargo = cross_cargo(CORTEX_M0)?;
        // The crate's own configuration must choose the target.
        cargo.current_dir(&self.0).env_remove("CARGO_BUILD_TARGET");
        // The crate's release profile, under the name of the folder that has most of its
        // dependencies built.
        let profile = [
            "--profile=firmware",
            "--config=profile.firmware.inherits='release'",
        ];
        run(cargo.args(args).arg("--quiet").args(profile))
    }

    /// Writes each file in turn, and plays each transcript to the firmware as it then stands.
    fn follow_tutorial(&self, point_at_toolkit: impl Fn(&str) -> String) -> Result<()> {
        let compiler = Compiler::at(lr_setup::compiler()?);
        let program = cross_dir().join(CORTEX_M0).join("firmware/lamp");
        let qemu = Qemu::new(Board::Microbit, program).compiler(compiler);
        let mut has_flashed = false;
        for (name, text) in Page::read(&root().join("docs/guide/tutorial.md"))?.files() {
            let path = match name {
                "Cargo.toml" => self.write(name, &point_at_toolkit(text))?,
                _ => self.write(name, text)?,
            };
            if name.ends_with(".transcript") {
                self.cargo(&["build"])?;
                Transcript::read(path)?.run(&mut qemu.boot()?)?;
                has_flashed |= text.contains("\n! flash ");
            }
        }
        ensure!(has_flashed, "the tutorial flashed no grammar");
        Ok(())
    }
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// Puts what `cargo package` makes in `folder`, and returns the manifest's lines that make it
/// stand for the registry.
fn unpack_packages(folder: &Path) -> Result<String> {
    let out = scratch("packages");
    // Building the tutorial from them verifies them.
    run(cargo()
        .args(["package", "--quiet", "--allow-dirty", "--no-verify"])
        .args(LIBRARIES.map(|name| format!("--package={name}")))
        .env("CARGO_TARGET_DIR", &out))?;
    let mut patch = String::from("\n[patch.crates-io]\n");
    for name in LIBRARIES {
        let package = format!("{name}-{VERSION}");
        let archive = out.join(format!("package/{package}.crate"));
        // A package's dates are fixed, and Cargo would take an earlier build for a fresh one.
        run(Command::new("tar")
            .arg("-xmf")
            .arg(archive)
            .current_dir(folder))?;
        for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
            let packed = fs::read(folder.join(&package).join(file))?;
            assert!(packed == fs::read(root().join(file))?, "{package}: {file}");
        }
        patch += &format!("{name} = {{ path = \"{package}\" }}\n");
    }
    Ok(patch)
}

/// What stands for [`PLACEHOLDER`].
fn commit_checkout(name: &str) -> Result<String> {
    Ok(format!("git = \"{}\"", snapshot(name)?))
}

/// Makes a repository of the checkout as it stands, with whatever is not yet committed, and returns
/// its URL.
pub fn snapshot(name: &str) -> Result<String> {
    let repository = scratch(name);
    let git = |args: &str| {
        let mut git = Command::new("git");
        git.current_dir(root()).arg("--git-dir").arg(&repository);
        git.args(["--work-tree=.", "-c", "user.name=test", "-c", "user.email="]);
        read(
            git.env("GIT_CONFIG_GLOBAL", "/dev/null")
                .args(args.split(' ')),
        )
    };
    git("init --quiet --initial-branch=main")?;
    git("add --all")?;
    git("commit --quiet --allow-empty --message=Snapshot")?;
    Ok(format!("file://{}", repository.display()))
}
