//! What firmware offers a blob.

use super::{Blob, LoadError, Needs, Outline, validate};
use crate::format::Features;
use crate::format::signature::EARLY;
use crate::tables::Links;
use core::fmt;

/// What firmware offers a blob. Generated code has one as `FIRMWARE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Firmware<'a> {
    /// The hash of each action's name and signature.
    pub signatures: &'a [u32],
    /// The parts of the driver that are linked.
    pub features: Features,
    /// Entries of the parser's stack.
    pub stack: usize,
    /// Bytes of the text buffer.
    pub text: usize,
    /// Identifies the token list of the firmware's own lexer, or is 0 where the blob has the lexer.
    pub tokens: u32,
    /// How many entries of the stack can hold a value at once, unless all can.
    pub values: Option<usize>,
    pub(crate) oldest_format: u8,
    checker: Checker,
}

/// [`check_for`] some driver. Behind a pointer, so that only that driver's checks are linked.
#[derive(Clone, Copy)]
struct Checker(for<'b> fn(&Firmware<'_>, &'b [u8]) -> Result<Outline<'b>, LoadError>);

impl<'a> Firmware<'a> {
    /// Firmware that takes bytes, and leaves lexing to the blob.
    ///
    /// ```
    /// # use lr_core_nostd::{Firmware, LoadError};
    /// # use lr_doctests::lamp;
    /// // Firmware with the lamp's actions and features, and a stack of one entry.
    /// let (actions, features) = (lamp::FIRMWARE.signatures, lamp::FIRMWARE.features);
    /// let firmware = Firmware::new(actions, features, 1, 64);
    /// assert!(matches!(firmware.check(lamp::BLOB), Err(LoadError::Stack(_))));
    /// ```
    pub const fn new(signatures: &'a [u32], features: Features, stack: usize, text: usize) -> Self {
        Self {
            signatures,
            features,
            stack,
            text,
            tokens: 0,
            values: None,
            oldest_format: 1,
            checker: Checker(check_for::<Blob<'static>>),
        }
    }

    /// The same firmware with a lexer of its own.
    ///
    /// ```
    /// # use lr_core_nostd::{Blob, Firmware, LoadError};
    /// # use lr_doctests::setting;
    /// let (actions, features) = (setting::FIRMWARE.signatures, setting::FIRMWARE.features);
    /// let firmware = Firmware::new(actions, features, 16, 64);
    /// assert_eq!(firmware.check(setting::BLOB).err(), Some(LoadError::Tokens));
    ///
    /// let tokens = Blob::open(setting::BLOB)?.needs().tokens;
    /// assert!(firmware.with_tokens(tokens).check(setting::BLOB).is_ok());
    /// # Ok::<(), LoadError>(())
    /// ```
    pub const fn with_tokens(self, tokens: u32) -> Self {
        Self { tokens, ..self }
    }

    /// The same firmware with the driver `D`, and room for so many values.
    #[doc(hidden)]
    pub const fn with_driver<D: Links>(self, values: Option<usize>) -> Self {
        Self {
            features: D::LINKED,
            values,
            oldest_format: D::FORMATS[0],
            checker: Checker(check_for::<D>),
            ..self
        }
    }

    /// Opens the blob at the start of `bytes`, and checks that this firmware can run it.
    ///
    /// ```
    /// # use lr_core_nostd::LoadError;
    /// # use lr_doctests::{dimmer, lamp};
    /// assert!(lamp::Opened::FIRMWARE.check(lamp::BLOB).is_ok());
    /// let other = lamp::Opened::FIRMWARE.check(dimmer::BLOB);
    /// assert!(matches!(other, Err(LoadError::Features(_))));
    /// ```
    pub fn check<'b>(&self, bytes: &'b [u8]) -> Result<Blob<'b>, LoadError> {
        self.outline(bytes).map(Blob::new)
    }

    #[inline(always)]
    pub(crate) fn outline<'b>(&self, bytes: &'b [u8]) -> Result<Outline<'b>, LoadError> {
        (self.checker.0)(self, bytes)
    }

    /// The firmware's number for the action that a blob calls `signature`.
    ///
    /// A blob may delay an action that the firmware expects early, but never the reverse: firmware
    /// that acts at once must not be called for half a record.
    ///
    /// ```
    /// # use lr_doctests::{dimmer, lamp};
    /// let [led, level] = [lamp::FIRMWARE.signatures[0], dimmer::FIRMWARE.signatures[0]];
    /// assert_eq!(lamp::FIRMWARE.action(led), Some(0));
    /// assert_eq!(lamp::FIRMWARE.action(level), None);
    /// ```
    #[inline(never)]
    pub fn action(&self, signature: u32) -> Option<usize> {
        self.signatures
            .iter()
            .position(|&ours| ours == signature || ours == signature | EARLY)
    }

    #[inline(always)]
    fn meets(&self, needs: Needs) -> Result<(), LoadError> {
        let lacking = needs.features.without(self.features.among(Features::ALL));
        if !lacking.is_empty() {
            Err(LoadError::Features(lacking))
        } else if needs.stack > self.stack {
            Err(LoadError::Stack(needs.stack))
        } else if self.values.is_some_and(|values| needs.values > values) {
            Err(LoadError::Values(needs.values))
        } else if needs.text > self.text {
            Err(LoadError::Text(needs.text))
        } else if needs.tokens != self.tokens {
            Err(LoadError::Tokens)
        } else {
            Ok(())
        }
    }
}

#[inline(never)]
fn check_for<'b, D: Links>(
    firmware: &Firmware<'_>,
    bytes: &'b [u8],
) -> Result<Outline<'b>, LoadError> {
    let outline = Outline::read(bytes, D::FORMATS)?;
    firmware.meets(Needs::of(outline.header()))?;
    let mut signatures = outline.signatures();
    // With an action there twice, a parser would have no room to map them all.
    let too_many = signatures.len() > firmware.signatures.len();
    if let Some(hash) = signatures.find(|&hash| firmware.action(hash).is_none()) {
        return Err(LoadError::Action(hash));
    } else if too_many {
        return Err(LoadError::Structure);
    }
    validate::check::<D>(outline)?;
    Ok(outline)
}

/// The other fields decide what a checker finds.
impl PartialEq for Checker {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Checker {}

impl fmt::Debug for Checker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Checker {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "..");
    }
}
