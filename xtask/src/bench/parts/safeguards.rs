//! What trials and signatures add to firmware that takes updates.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use lr_setup::{Tool, require, run};

use crate::bench::compiler::Compiler;
use crate::bench::firmware::Goal;
use crate::bench::jobs::{Bench, Cost, Job, Program};
use crate::bench::table::{Table, grouped};

pub fn measure(bench: &Bench<'_>, jobs: &[Job]) -> Result<Table> {
    let shell = jobs.iter().find(|job| job.name == "shell");
    let shell = shell.context("there is no job called shell")?;
    let header = "Build|More flash|More RAM|Instructions to boot";
    let mut table = Table::new("The shell with trials and signatures", header);
    let cost =
        |program| -> Result<Cost> { Ok(bench.measure(shell, Goal::Size, &[program])?[0].cost) };
    let plain = cost(Program::Updates)?;
    table.row([Program::Updates.label(), "", "", &grouped(plain.start)]);
    for program in [Program::Trials, Program::Signatures] {
        let guarded = cost(program)?;
        let (flash, ram) = (
            more(guarded.flash, plain.flash),
            more(guarded.ram, plain.ram),
        );
        table.row([program.label(), &flash, &ram, &grouped(guarded.start)]);
    }
    Ok(table)
}

fn more(ours: u32, plain: u32) -> String {
    let sign = if ours < plain { "-" } else { "" };
    format!("{sign}{}", grouped(ours.abs_diff(plain)))
}

/// The stripped blob of `grammar` and its signature, and then the public key in DER.
///
/// The key is always the same, since the instructions of a verification depend on it.
pub fn sign(compiler: &Compiler, grammar: &Path) -> Result<(Vec<u8>, Vec<u8>)> {
    /// How RFC 8410 wraps the 32 bytes of a private key.
    const PKCS8: &[u8] = b"\x30\x2e\x02\x01\x00\x30\x05\x06\x03\x2b\x65\x70\x04\x22\x04\x20";
    require(&[Tool::OPENSSL])?;
    let [seed, private, public] = ["seed", "key.pem", "key.der"].map(|it| compiler.scratch(it));
    fs::write(&seed, [PKCS8, &[1; 32]].concat())?;
    for (options, output) in [
        ("-outform PEM", &private),
        ("-pubout -outform DER", &public),
    ] {
        let mut openssl = Command::new("openssl");
        openssl.args(["pkey", "-inform", "DER", "-in"]).arg(&seed);
        run(openssl.args(options.split(' ')).arg("-out").arg(output))?;
    }
    let key = private.to_string_lossy();
    let signed = compiler.blob(grammar, &["--strip", "--serial=1", "--key", &key])?;
    Ok((signed, fs::read(public)?))
}
