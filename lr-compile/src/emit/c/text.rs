//! Turns a grammar's words into C identifiers and comments that mean nothing else.

use std::collections::BTreeSet;

/// Keywords of C23 and C++23, lower-case macros of their libraries and of common compilers, and the
/// parameters that the header adds.
const TAKEN: &str = "\
    alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char class \
    co_await co_return co_yield compl complex concept const const_cast consteval constexpr \
    constinit context continue decltype default delete do double dynamic_cast else enum errno \
    explicit export extern false far float for friend goto i386 if imaginary inline int interface \
    linux long math_errhandling mutable namespace near new noexcept noreturn not not_eq nullptr \
    operator or or_eq present private protected public register reinterpret_cast requires restrict \
    result return short signed sizeof static static_assert static_cast stderr stdin stdout struct \
    switch template this thread_local throw true try typedef typeid typename typeof typeof_unqual \
    union unix unsigned using virtual void volatile while xor xor_eq";

/// Keeps the names of one scope apart.
#[derive(Default)]
pub struct Names(BTreeSet<String>);

impl Names {
    pub fn unique(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        let mut count = 1;
        while !self.0.insert(name.clone()) {
            count += 1;
            name = format!("{wanted}_{count}");
        }
        name
    }
}

/// The tail of an identifier. Any other character is spelled by its code: `+` is `x2B`.
pub fn identifier(name: &str) -> String {
    let spell = |c: char| match c.is_ascii_alphanumeric() || c == '_' {
        true => c.to_string(),
        false => format!("x{:02X}", u32::from(c)),
    };
    name.chars().map(spell).collect()
}

/// `HalfDuplex` and `half-duplex` are both `half_duplex`.
pub fn snake_case(name: &str) -> String {
    let mut words = String::new();
    for c in name.chars() {
        if c.is_ascii_uppercase() && words.ends_with(|it: char| it.is_ascii_lowercase()) {
            words.push('_');
        }
        words.push(if c == '-' { '_' } else { c });
    }
    identifier(&words).to_ascii_lowercase()
}

/// The start of every name in the header of the grammar file `name`.
pub fn prefix(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii_alphanumeric());
    let mut words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let usable =
        |word: &&str| word.starts_with(char::is_alphabetic) && !word.eq_ignore_ascii_case("lr");
    if !words.first().is_some_and(usable) {
        words.insert(0, "grammar");
    }
    words.join("_").to_ascii_lowercase()
}

/// A parameter's name, changed where it could be a keyword, a type or a macro.
pub fn parameter(name: &str) -> String {
    let name = identifier(name);
    let plain = name.starts_with(|c: char| c.is_ascii_lowercase())
        && !name.starts_with("lr_")
        && !name.ends_with("_t")
        && !TAKEN.split(' ').any(|word| word == name);
    if plain { name } else { format!("arg_{name}") }
}

/// A comment for each line of `text`.
pub fn comment(text: &str) -> String {
    let comment = |line: &str| {
        let mut safe = String::new();
        for c in line.chars() {
            // These would close the comment, open another, or start a trigraph.
            if matches!(
                (safe.chars().last(), c),
                (Some('*'), '/') | (Some('/'), '*') | (Some('?'), '?')
            ) {
                safe.push(' ');
            }
            let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            safe.push(if c.is_control() || reorders { ' ' } else { c });
        }
        format!("/* {safe} */\n")
    };
    text.split('\n').map(comment).collect()
}
