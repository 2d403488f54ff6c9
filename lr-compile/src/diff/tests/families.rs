//! Small grammars that are put together from choices.

pub type Choices = &'static [&'static str];

pub struct Family {
    /// The bytes that inputs are made of.
    pub alphabet: &'static [u8],
    pub parts: fn() -> Vec<Choices>,
    /// The grammar, from one choice for each part.
    pub text: fn(&[&str]) -> String,
}

pub const CONSOLES: Family = Family {
    alphabet: b"ab+ 029",
    parts: || {
        [
            &DIRECTIVES[..],
            &[WORDS, WORDS, COMMANDS].repeat(3),
            &[VALUES; 2],
        ]
        .concat()
    },
    text: |parts| {
        let (directives, rules) = parts.split_at(DIRECTIVES.len());
        let (commands, values) = rules.split_at(rules.len() - 2);
        let (directives, commands) = (directives.join("\n"), alternatives(commands, 3));
        format!(
            "{directives}\ntop : {commands} ;\nvalue as u32 : {} ;",
            values.join(" | ")
        )
    },
};

pub const FRAMES: Family = Family {
    alphabet: &[0, 1, 2, 3, 0x81],
    parts: || [&[ENDINGS, SUMS][..], &[KINDS, BODIES].repeat(2)].concat(),
    text: |parts| {
        format!(
            "{}\ntop : {} ;",
            parts[..2].join("\n"),
            alternatives(&parts[2..], 2)
        )
    },
};

fn alternatives(parts: &[&str], each: usize) -> String {
    Vec::from_iter(parts.chunks(each).map(|it| it.join(" "))).join("\n | ")
}

const DIRECTIVES: [Choices; 9] = [
    &["", "%skip / +/", "%skip \" \""],
    &["", "%word /[ab]+/", "%word /[ab]+/\n%prefixes"],
    &["", "", "%spaced"],
    &[
        "%enum E a b",
        "%enum E b a",
        "%enum E a=\"b\" b=\"a\"",
        "%enum E a b ab",
    ],
    &["%left \"+\"", "%right \"+\"", "%nonassoc \"+\""],
    &["%record top \"\\n\"", ""],
    &["%stack 4", "%stack 8", "%stack 8"],
    &[
        "%token N /[0-9]+/ as u8",
        "%token N /[0-9]+/ as u8 in 0..=21",
        "%token N /[0-9]+/ as u8 in 2..=200",
        "%token N /[0-9]/ as u8",
        "%token N /[0-9]+/ base 16 as u8",
    ],
    &[
        "%token T /[ab]+/ as text(2)",
        "%token T /[ab]+/ as text(3)",
        "%token T /a+/ as text(3)",
        "%token T /[ab]+/ as text(3) upper",
    ],
];
const WORDS: Choices = &[
    "\"a\"",
    "\"b\"",
    "\"ab\"",
    "\"aab\"",
    "\"+\"",
    "\"+a\"",
    "[\"a\"]",
    "\"b\"*",
    "(\"a\" | \"b\")",
    "\"a\" \"b\"",
    "",
    "",
];
const COMMANDS: Choices = &[
    "=> f()",
    "=> g()",
    "x=value => one(x)",
    "x=N => one(x: u32)",
    "[x=value] => one(x = 2)",
    "x=T => text(x)",
    "[x=T] => text(x = \"a\")",
    "[x=T] => text(x = \"b\")",
    "x=N => one(x: u32 in 0..=9)",
    "x=E => choose(x)",
    "x=N{1..=2 by \"+\"} => list(x)",
    "x=N{1..=3 by \"+\"} => list(x)",
    "x=N{2 by \"+\"} => list(x)",
    "x=N ~ \"a\" => one(x: u32)",
    "{ [x=N] [y=\"+\"] } => options(x, y)",
    "{ [y=\"+\"] [x=N] } => options(x, y)",
    "{ x=N [y=\"+\"] } => options(x, y)",
    "[x=N] [y=\"+\"] => options(x, y)",
    "x=value \"b\" y=value => two(x, y)",
    "y=value \"b\" x=value => two(x, y)",
    "(x=N \"a\" => item(x))+ => f()",
];
const VALUES: Choices = &[
    "N",
    "\"a\" => 2",
    "\"a\" => 9",
    "x=N \"a\" => x * 2",
    "x=N \"a\" => x * 3",
    "\"ab\" => 2",
    "\"b\" value \"a\"",
    "x=value \"+\" y=value => add(x, y)",
    "y=value \"+\" x=value => add(x, y)",
    "\"+\" x=value => negate(x)",
];

const ENDINGS: Choices = &[
    "%record top",
    "%record top",
    "%record top silence",
    "%record top\n%decode cobs",
];
const SUMS: Choices = &[
    "%checksum SUM xor",
    "%checksum SUM sum8",
    r#"%checksum SUM xor after "\x01""#,
];
const KINDS: Choices = &[
    r#""\x01""#,
    r#""\x02""#,
    r#""\x01\x02""#,
    r#""\x01" u8"#,
    "u8",
];
const BODIES: Choices = &[
    "=> f()",
    "x=u8 => one(x: i32)",
    "x=i8 => one(x: i32)",
    "x=u8 SUM => one(x: i32)",
    "x=u8 SUM(1) => one(x: i32)",
    "x=u16le => one(x: i32)",
    "x=u16be => one(x: i32)",
    "x=varint => one(x: i32)",
    "x=u4be u4be => one(x: i32)",
    "x=u4le u4le => one(x: i32)",
    "n=u8 within(n: x=u8 rest) => one(x: i32)",
    "n=u8 within(n zeros: x=u8 rest) => one(x: i32)",
    "n=u8 within(n zeros: [x=u8]) => one(x: i32 = 2)",
    "n=u8 within(n: data=rest) => data(data)",
    "n=u8 within(n in 0..=1: data=rest) => data(data)",
    "n=u8 within(n - 1: data=rest) => data(data)",
    "n=u8 within(n * 2: data=rest) => data(data)",
    "within(2: data=rest) => data(data)",
    "within(all: data=rest) => data(data)",
    "n=u8 within(n: x=u8{0..=2}) => list(x)",
    "n=u8 within(n: x=u8{0..=1}) => list(x)",
];
