//! Keys for the demo, the tests and the benchmarks. Each run makes its own, so none is published.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::{Tool, require, run};

/// Has openssl write the Ed25519 key `NAME.pem` in `folder`, and its public half as `NAME.der`.
pub fn make_key(folder: &Path, name: &str) -> Result<()> {
    require(&[Tool::OPENSSL])?;
    let calls = [
        format!("genpkey -algorithm ed25519 -out {name}.pem"),
        format!("pkey -in {name}.pem -pubout -outform DER -out {name}.der"),
    ];
    calls.iter().try_for_each(|call| {
        run(Command::new("openssl")
            .args(call.split(' '))
            .current_dir(folder))
    })
}
