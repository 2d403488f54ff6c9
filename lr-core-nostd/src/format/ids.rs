//! A type for each kind of number in the tables, so that none is taken for another.

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name(pub usize);
    )*};
}

ids! {
    /// A state of the parser.
    State;
    Terminal;
    /// A nonterminal, as the layout's gotos number it.
    Head;
    RuleId;
    /// A state of the lexer. The one in which a token starts is a *mode*.
    LexState;
    /// What the lexer found: a token, text to skip, or nothing.
    Match;
}

impl State {
    /// Every layout numbers its start state so.
    pub const START: Self = Self(0);
}

impl Terminal {
    /// The end marker. In a grammar of records it is the terminator.
    pub const END: Self = Self(0);
}

impl LexState {
    /// That of a new parser, which is all zeros and so takes no flash.
    pub const UNSET: Self = Self(0);
    /// No state: the fast path takes no byte in it.
    pub const NONE: Self = Self(0xFFFF);
}

/// A match below `FORM` is a terminal that needs no form. Any other is `FORM` plus the place of its
/// form, with a note in the low four bits if it is special.
impl Match {
    pub const FORM: usize = 0x2000;
    /// The note of a form that starts a record or the checksum, counts a payload or is skipped. One
    /// from 1 to 8 is how many bytes the lexer read past the token, and allows for those too.
    pub const PREPARES: usize = 9;
    /// No token matches.
    pub const FAIL: Self = Self(Self::FORM + 13);
    pub const SKIP: Self = Self(Self::FORM + 14);
    /// The terminator, found after an error.
    pub const RESUME: Self = Self(Self::FORM + 15);

    const NOTE: usize = 15;

    #[inline(always)]
    pub const fn plain(self) -> Option<Terminal> {
        match self.0 / Self::FORM {
            0 => Some(Terminal(self.0)),
            _ => None,
        }
    }

    /// The number of its form.
    #[inline(always)]
    pub const fn form(self) -> usize {
        self.0.wrapping_sub(Self::FORM) / (Self::NOTE + 1)
    }

    /// The match of form `number`. `prepares` is [`prepares`](super::kind::prepares).
    pub const fn of_form(number: usize, back_up: usize, prepares: bool) -> Self {
        let note = if back_up == 0 && prepares {
            Self::PREPARES
        } else {
            back_up
        };
        Self(Self::FORM.wrapping_add(number.wrapping_mul(Self::NOTE + 1) | note & Self::NOTE))
    }

    /// Whether there is work to do before a token is shifted, or there is no token.
    #[inline(always)]
    pub const fn is_special(self) -> bool {
        self.0 & Self::NOTE != 0
    }

    /// For a special match, the bytes that the lexer read past the token.
    #[inline(always)]
    pub const fn back_up(self) -> Option<usize> {
        match self.0 & Self::NOTE {
            count @ ..Self::PREPARES => Some(count),
            _ => None,
        }
    }
}
