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
    /// Stands for the mode of [`State::START`], so that a new parser is all zeros and takes no flash.
    pub const START: Self = Self(0);
    /// No state: the fast path takes no byte in it.
    pub const NONE: Self = Self(0xFFFF);
}

impl Match {
    /// No token matches.
    pub const FAIL: Self = Self(0);
    pub const SKIP: Self = Self(1);
    /// The terminator, found after an error.
    pub const RESUME: Self = Self(2);
    /// This and all after it are tokens.
    pub const FIRST_TOKEN: usize = 3;
}

/// What the lexer does with a byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Takes it, and goes on in this state.
    To(LexState),
    /// Takes it as the last of this match.
    Took(Match),
    /// Leaves it, because this match ended before it.
    Ended(Match),
}
