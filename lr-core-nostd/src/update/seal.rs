//! The signature that `lr-compile --key` puts after a blob: a serial number, the signer's public
//! key, and Ed25519 over the blob and both.

#[cfg(feature = "signatures")]
use super::UpdateError;

/// An Ed25519 public key.
///
/// ```
/// # use lr_core_nostd::update::PublicKey;
/// # macro_rules! include_bytes { ($_:literal) => {
/// #     b"\x30\x2a\x30\x05\x06\x03\x2b\x65\x70\x03\x21\x00a key has as many bytes as this."
/// # } }
/// // openssl pkey -in private.pem -pubout -outform DER -out public.der
/// const KEY: PublicKey = PublicKey::from_der(include_bytes!("public.der")).unwrap();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PublicKey([u8; 32]);

impl PublicKey {
    /// The key with these bytes, as RFC 8032 encodes it.
    ///
    /// ```
    /// # use lr_core_nostd::update::PublicKey;
    /// # use lr_doctests::public_key;
    /// # let bytes_from_otp = public_key().to_bytes();
    /// let key = PublicKey::new(bytes_from_otp);
    /// assert_eq!(key, public_key());
    /// ```
    pub const fn new(bytes: [u8; 32]) -> Self {
        Self(bytes)
    }

    /// The key at the start of `der`, or `None` if that is not an Ed25519 public key in DER.
    ///
    /// ```
    /// # use lr_core_nostd::update::PublicKey;
    /// let header = b"\x30\x2a\x30\x05\x06\x03\x2b\x65\x70\x03\x21\x00";
    /// let der = [&header[..], &[7; 32]].concat();
    /// assert_eq!(PublicKey::from_der(&der), Some(PublicKey::new([7; 32])));
    /// assert_eq!(PublicKey::from_der(b"-----BEGIN PUBLIC KEY-----"), None);
    /// ```
    pub const fn from_der(der: &[u8]) -> Option<Self> {
        // RFC 8410: a sequence of the algorithm 1.3.101.112 and a string of 256 bits.
        let Some((b"\x30\x2a\x30\x05\x06\x03\x2b\x65\x70\x03\x21\x00", rest)) =
            der.split_first_chunk()
        else {
            return None;
        };
        match rest.first_chunk() {
            Some(bytes) => Some(Self(*bytes)),
            None => None,
        }
    }

    /// What [`PublicKey::new`] takes.
    ///
    /// ```
    /// # use lr_core_nostd::update::PublicKey;
    /// assert_eq!(PublicKey::new([7; 32]).to_bytes(), [7; 32]);
    /// ```
    pub const fn to_bytes(self) -> [u8; 32] {
        self.0
    }

    /// Gives the serial number if `signature` is this key's for `blob`. Otherwise the error is
    /// [`Unsigned`](UpdateError::Unsigned), [`Foreign`](UpdateError::Foreign) or
    /// [`Altered`](UpdateError::Altered).
    ///
    /// ```
    /// # use lr_core_nostd::update::UpdateError;
    /// # use lr_doctests::{dimmer, lamp, public_key, sign};
    /// let (key, signature) = (public_key(), sign(lamp::BLOB, 7));
    /// assert_eq!(key.verify(lamp::BLOB, &signature), Ok(7));
    /// assert_eq!(key.verify(dimmer::BLOB, &signature), Err(UpdateError::Altered));
    /// ```
    #[cfg(feature = "signatures")]
    #[inline(never)]
    pub fn verify(&self, blob: &[u8], signature: &[u8]) -> Result<u32, UpdateError> {
        let seal = Seal::read(signature).ok_or(UpdateError::Unsigned)?;
        if seal.signer != *self {
            return Err(UpdateError::Foreign);
        }
        let (claims, proof) = signature.split_last_chunk().ok_or(UpdateError::Unsigned)?;
        let key = ed25519_compact::PublicKey::new(self.0);
        let verifier = key.verify_incremental(&ed25519_compact::Signature::new(*proof));
        let mut verifier = verifier.map_err(|_| UpdateError::Altered)?;
        verifier.absorb(blob);
        verifier.absorb(claims);
        verifier.verify().map_err(|_| UpdateError::Altered)?;
        Ok(seal.serial)
    }
}

/// What a signature claims, true or not. Naming the signer tells a foreign image from an altered
/// one.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seal {
    pub serial: u32,
    pub signer: PublicKey,
}

impl Seal {
    pub const MAGIC: [u8; 4] = *b"LRS1";
    /// The magic, the serial number, the key and the Ed25519 signature.
    pub const LEN: usize = 4 + 4 + 32 + 64;

    pub fn read(signature: &[u8]) -> Option<Self> {
        let (serial, rest) = signature.strip_prefix(&Self::MAGIC)?.split_first_chunk()?;
        (signature.len() == Self::LEN).then_some(Self {
            serial: u32::from_le_bytes(*serial),
            signer: PublicKey(*rest.first_chunk()?),
        })
    }
}
