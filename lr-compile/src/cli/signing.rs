//! The flags that sign a table, and the check of a signature that `inspect` makes.

use std::path::{Path, PathBuf};

use lr_core_nostd::update::{PublicKey, Seal, UpdateError};
use serde_json::{Value, json};

use super::{Failure, input, output};
use crate::flash::{Found, Signer, is_private_key, public_key};

#[derive(clap::Args)]
pub struct SignFlags {
    /// Sign the table with this Ed25519 private key
    // A key that is pasted here starts with hyphens, and clap would quote it in its error.
    #[arg(long, value_name = "PRIVATE.pem", allow_hyphen_values = true)]
    #[arg(requires = "serial", conflicts_with = "signature")]
    key: Option<PathBuf>,
    /// The serial number to sign with it. A device refuses a lower one than it has kept
    #[arg(long, value_name = "N", requires = "key")]
    serial: Option<u32>,
    /// Put this file after the blob, for the firmware's own hook to verify
    #[arg(long, value_name = "FILE")]
    signature: Option<PathBuf>,
}

impl SignFlags {
    /// What the flags ask for, if any is given.
    pub fn signer(&self) -> Result<Option<Signer>, Failure> {
        if let Some((path, serial)) = self.key.as_deref().zip(self.serial) {
            return read_key("--key", path, |file| Signer::with_key(file, serial)).map(Some);
        }
        let given = |file: &[u8]| match is_private_key(file) {
            true => Err("it is a private key, which would be published; sign with --key"),
            false => Ok(Signer::Given(file.to_vec())),
        };
        let path = self.signature.as_deref();
        path.map(|it| read_key("--signature", it, given))
            .transpose()
    }

    pub fn refuse_overwriting(&self, output: &Path) -> Result<(), Failure> {
        let mut inputs = self.key.iter().chain(&self.signature);
        inputs.try_for_each(|input| output::refuse_overwriting(input, output))
    }
}

/// Makes sense of the file that `flag` names, and quotes none of it.
fn read_key<T>(
    flag: &str,
    path: &Path,
    decode: impl FnOnce(&[u8]) -> Result<T, &'static str>,
) -> Result<T, Failure> {
    if !path.exists() && is_private_key(path.as_os_str().as_encoded_bytes()) {
        return Err(Failure::Usage(format!(
            "{flag} takes the name of a file, and was given a private key itself"
        )));
    }
    decode(&input::read_file(path)?)
        .map_err(|why| Failure::Usage(format!("{flag} cannot use {}: {why}", path.display())))
}

#[derive(clap::Args)]
pub struct VerifyFlag {
    /// Fail unless every table has a good signature by this Ed25519 key
    #[arg(long, value_name = "PUBLIC.pem", allow_hyphen_values = true)]
    public_key: Option<PathBuf>,
}

impl VerifyFlag {
    pub fn key(&self) -> Result<Option<PublicKey>, Failure> {
        self.public_key.as_deref().map(read_public_key).transpose()
    }
}

pub fn read_public_key(path: &Path) -> Result<PublicKey, Failure> {
    read_key("--public-key", path, public_key)
}

/// What a table's signature claims, and whether a device with a given key would believe it.
pub struct Signed {
    seal: Option<Seal>,
    verdict: Option<Result<u32, UpdateError>>,
}

impl Signed {
    pub fn judge(table: &Found, key: Option<PublicKey>) -> Self {
        Self {
            seal: Seal::read(&table.signature),
            verdict: key.map(|key| key.verify(&table.blob, &table.signature)),
        }
    }

    pub fn refusal(&self) -> Option<UpdateError> {
        self.verdict?.err()
    }

    pub fn as_json(&self) -> Value {
        let verdict = self.verdict.map(|verdict| match verdict {
            Ok(_) => "good",
            Err(UpdateError::Unsigned) => "unsigned",
            Err(UpdateError::Foreign) => "foreign",
            Err(_) => "altered",
        });
        json!({
            "serial": self.seal.map(|seal| seal.serial),
            "key": self.seal.map(|seal| hex(seal.signer)),
            "verdict": verdict,
        })
    }

    /// Each row's label and value.
    pub fn rows(&self) -> impl Iterator<Item = (&'static str, String)> {
        let claims = self.seal.map(|Seal { serial, signer }| {
            ("signed", format!("serial {serial}, key {}", hex(signer)))
        });
        let verdict = match self.verdict {
            Some(Ok(_)) => Some("yes".into()),
            Some(Err(error)) => Some(format!("no: {error}")),
            None => self.seal.map(|_| "not checked: give --public-key".into()),
        };
        claims.into_iter().chain(verdict.map(|it| ("verified", it)))
    }
}

fn hex(key: PublicKey) -> String {
    key.to_bytes().map(|byte| format!("{byte:02x}")).concat()
}
