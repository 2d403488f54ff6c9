//! Ed25519 keys as openssl writes them, and the signature that follows a blob.
//!
//! No message here quotes a key file, and no type that holds a private key can be printed.

use ed25519_compact::KeyPair;
use lr_core_nostd::update::{PublicKey, Seal};

/// What makes the bytes after a blob.
pub enum Signer {
    /// Bytes that were made elsewhere, or none.
    Given(Vec<u8>),
    Key {
        pair: KeyPair,
        serial: u32,
    },
}

impl Signer {
    /// Signs with the private key in a PEM file, or says what is wrong with the file.
    pub fn with_key(file: &[u8], serial: u32) -> Result<Self, &'static str> {
        let pem = text(file);
        match KeyPair::from_pem(&pem) {
            Ok(pair) => Ok(Self::Key { pair, serial }),
            Err(_) if pem.contains("ENCRYPTED") => Err(
                "it is encrypted; pipe `openssl pkey -in FILE` into this command, \
                 with `--key /dev/stdin`",
            ),
            Err(_) if pem.contains("PUBLIC KEY") => {
                Err("it is a public key, and signing needs the private one")
            }
            Err(_) => Err("it is not an Ed25519 private key in PEM; \
                           `openssl genpkey -algorithm ed25519 -out FILE` makes one"),
        }
    }

    /// The length of its signatures.
    pub fn len(&self) -> usize {
        match self {
            Self::Given(signature) => signature.len(),
            Self::Key { .. } => Seal::LEN,
        }
    }

    pub fn sign(&self, blob: &[u8]) -> Vec<u8> {
        match self {
            Self::Given(signature) => signature.clone(),
            Self::Key { pair, serial } => {
                let claims = [&Seal::MAGIC, &serial.to_le_bytes(), &pair.pk[..]].concat();
                let proof = pair.sk.sign([blob, &claims].concat(), None);
                [&claims, &proof[..]].concat()
            }
        }
    }
}

/// The public key in a file of PEM or DER, or what is wrong with the file.
pub fn public_key(file: &[u8]) -> Result<PublicKey, &'static str> {
    match ed25519_compact::PublicKey::from_pem(&text(file)) {
        Ok(key) => Ok(PublicKey::new(*key)),
        Err(_) if is_private_key(file) => {
            Err("it is a private key; `openssl pkey -in FILE -pubout` writes its public key")
        }
        Err(_) => PublicKey::from_der(file).ok_or("it is not an Ed25519 public key in PEM or DER"),
    }
}

/// Whether `bytes` hold a private key in PEM, or the body of an Ed25519 one with no such heading.
pub fn is_private_key(bytes: &[u8]) -> bool {
    /// How every such key starts, in base 64.
    const BODY: &str = "MC4CAQAwBQYDK2Vw";
    let text = text(bytes);
    text.contains("PRIVATE KEY") || text.contains(BODY) || KeyPair::from_der(bytes).is_ok()
}

/// PowerShell redirects output as UTF-16, which for ASCII only adds zeros.
fn text(file: &[u8]) -> String {
    String::from_utf8_lossy(file).replace('\0', "")
}
