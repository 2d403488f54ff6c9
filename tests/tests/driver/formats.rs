//! The two formats against each other, where their lexers differ most. [`Language::records`] makes
//! the comparison. Both run on one driver, so each test also knows some right answers of its own.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::*;

/// Compiles a random grammar, which may draw warnings.
#[track_caller]
fn compile(text: &str, flags: &str) -> Language {
    let (language, messages) = attempt(text, flags);
    let language = language.unwrap_or_else(|| panic!("{messages}\n{text}"));
    assert_eq!(language.formats().map(|blob| blob.version()), [2, 1]);
    language
}

fn layout(random: &mut Random) -> &'static str {
    random.pick(&["--tables fast", "--tables compact", "--tables dense"])
}

/// `input` with about one byte in `rarity` dropped, doubled, or replaced by another of its own.
fn damage(random: &mut Random, input: &[u8], rarity: usize) -> Vec<u8> {
    let change = |&byte: &u8| match random.below(3 * rarity) {
        0 => vec![],
        1 => vec![byte; 2],
        2 => vec![random.pick(input)],
        _ => vec![byte],
    };
    input.iter().flat_map(change).collect()
}

type Sum = fn(&[u8]) -> u32;

fn total(bytes: &[u8]) -> u32 {
    bytes.iter().map(|&byte| u32::from(byte)).sum()
}

const SUMS: [(&str, Sum); 7] = [
    ("xor", |it| it.iter().fold(0, |sum, byte| sum ^ byte).into()),
    ("sum8", |it| total(it) % 256),
    ("sum16", |it| total(it) % 65536),
    ("lrc", |it| total(it).wrapping_neg() % 256),
    ("crc 8 0x07", |it| {
        crc::Crc::<u8>::new(&crc::CRC_8_SMBUS).checksum(it).into()
    }),
    ("crc 16 0x8005 init 0xFFFF reflected", |it| {
        crc::Crc::<u16>::new(&crc::CRC_16_MODBUS)
            .checksum(it)
            .into()
    }),
    (
        "crc 32 0x04C11DB7 init 0xFFFFFFFF xorout 0xFFFFFFFF",
        |it| crc::Crc::<u32>::new(&crc::CRC_32_BZIP2).checksum(it),
    ),
];

#[test]
fn frames_with_checksums_and_payloads() {
    let mut random = Random::new(1);
    for (kind, sum) in SUMS.iter().cycle().take(2 * SUMS.len() * soak()) {
        let after = random.pick(&["", r#"after "$""#]);
        let sync = random.pick(&["", "%sync DATA", r#"%sync "$" DATA"#]);
        // The lexer backtracks over the start of the sum, a payload's count and the checksum's token.
        let text = format!(
            r#"%token DATA "!" /[0-9]/ as payload(4)
            %token CHECK "*" /[0-9A-F]{{8}}/ base 16 as checksum
            %token WORD /[k-m]+/ as text(3)
            %skip " "
            %checksum {kind} {after}
            %record frame "\n"
            {sync}
            frame : "$" item* CHECK => frame() | "$abz" ;
            item : "a" | "b" => b() | "abbbc" | "b*0000z" | "a!2z" | d=DATA => data(d) | w=WORD "," => word(w) ;"#
        );
        let language = compile(&text, layout(&mut random));
        let mut frame = || {
            let parts = ["a", "b", "ab", "abbb", "abbbc", " ", "!2*\n", "!0", "klm,"];
            let body: String = (0..random.below(7)).map(|_| random.pick(&parts)).collect();
            let frame = format!("${body}");
            let covered = if after.is_empty() { &frame } else { &body };
            format!("{frame}*{:08X}\n", sum(covered.as_bytes()))
        };
        let input: String = (0..30).map(|_| frame()).collect();
        let records = language.records(input.as_bytes());
        assert!(
            records.len() == 30 && records.iter().all(|it| it.accepted),
            "{text}\n{records:?}"
        );
        let damaged = language.records(&damage(&mut random, input.as_bytes(), 20));
        assert!(damaged.iter().any(|it| !it.accepted));
    }
}

#[test]
fn units_with_commit_points_and_paths() {
    let mut random = Random::new(2);
    for path in ["", r#"%path ":" except "*R""#] {
        let text = format!(
            r##"%token NAME /[a-z]+/ as text(3)
            %token INT /[0-9]+/ as u16
            %token DATA "#" /[0-9]/ as payload
            %record unit "\n"
            %commit ";"
            {path}
            unit : "*R" => reset() | [":"] command ;
            command : n=NAME ":" "A" v=INT => a(n, v: u8) | n=NAME ":" "B" d=DATA => b(n, d)
                    | n=NAME ":" i=INT ":" "C" [v=INT] => c(n, i, v = 7) | n=NAME ":" "A1;x" => x(n) ;"##
        );
        let language = compile(&text, layout(&mut random));
        let want = r#"a("x", 1) reset() b("yy", <3b0a>)"#;
        assert_eq!(language.parse("x:A1;*R;:yy:B#2;\n\n"), [want]);
        let units = [
            "*R", ":x:A1", "xyz:A256", "A1", "B#2;\n", ":k:B#0", ":q:4:C", "C9", "2:C",
        ];
        let mut unit = || [random.pick(&units), random.pick(&[";", ";", "\n"])].concat();
        let input: String = (0..400 * soak()).map(|_| unit()).collect();
        let records = language.records(&damage(&mut random, input.as_bytes(), 40));
        assert!(records.iter().any(|it| it.accepted) && records.iter().any(|it| !it.accepted));
    }
}

#[test]
fn backtracking_needs_no_room_in_the_text_buffer() {
    let mut random = Random::new(3);
    // No input has a ROOM, whose only use is to set the buffer's size.
    let [tight, roomy] = [1, 400].map(|room| {
        let text = format!(
            r#"%token ROOM /~+/ as text({room})
            %token WORD /[k-m]+/ as text(3)
            %token ARROW /[k-m]+-{{4}}>/
            %token RUN /x+/
            %token LONG /x+y{{7}}z/
            %record s "\n"
            s : item+ | w=WORD "=" item+ "." v=WORD => pair(w, v) | r=ROOM => room(r) ;
            item : RUN => run() | LONG => long() | ARROW => arrow() | "y" => y() | "-" => dash()
                 | "'" w=WORD => word(w) | "'" ARROW ;"#
        );
        compile(&text, "")
    });
    assert!(tight.needs().text < 10);
    let long = "x".repeat(20);
    let want = r#"run() y() y() y() word("klm") dash() dash() pair("mm", "k")"#;
    assert_eq!(tight.parse(format!("mm={long}yyy'klm--.k")), [want]);
    let parts = [
        &long, "x", "y", "yyyyyy", "z", "'k", "'klm", "'klmk", "-", "---", "---->", ".m",
    ];
    for _ in 0..150 * soak() {
        let mut line = random.pick(&["", "k=", "klm="]).to_owned();
        line.extend((0..=random.below(6)).map(|_| random.pick(&parts)));
        assert_eq!(tight.parse(&line), roomy.parse(&line), "{line}");
    }
}

/// Words such as `ABca`, of which many begin alike, and no two have a short or long form in common.
fn keywords(random: &mut Random, count: usize) -> Vec<String> {
    let (mut words, mut forms) = (Vec::new(), BTreeSet::new());
    while words.len() < count {
        let mut letters = |from: &[u8], least: usize| -> String {
            let length = least + random.below(4);
            (0..length).map(|_| char::from(random.pick(from))).collect()
        };
        let short = letters(b"ABCDEZ", 2);
        let word = short.clone() + &letters(b"abcz", 0);
        if !forms.contains(&short) && !forms.contains(&word.to_uppercase()) {
            forms.extend([short, word.to_uppercase()]);
            words.push(word);
        }
    }
    words
}

#[test]
fn large_sets_of_keywords() {
    let mut random = Random::new(4);
    for choice in 0..8 * soak() {
        let [word, folds, mnemonics] = [1, 2, 4].map(|bit| choice & bit != 0);
        let words = keywords(&mut random, 150);
        let mut text =
            "%skip \" \"\n%token NAME /[A-Za-z]+/ as text(9)\n%record s \"\\n\"\n".to_owned();
        text += if word { "%word NAME\n" } else { "" };
        text += if folds { "%ignore-case\n" } else { "" };
        text += if mnemonics { "%mnemonics\n" } else { "" };
        text += r#"s : k=key n=NAME? => key(k, n) | "?" k=key => ask(k) | "?" n=NAME => name(n) ;"#;
        let (mut input, mut want) = (String::new(), Vec::new());
        for (number, keyword) in words.iter().enumerate() {
            write!(text, "\nkey : \"{keyword}\" => {number} ;").unwrap();
            let mut form = match random.below(2) {
                _ if !mnemonics => keyword.clone(),
                0 => keyword.to_uppercase(),
                _ => keyword.replace(char::is_lowercase, ""),
            };
            if folds && random.below(2) == 0 {
                form.make_ascii_lowercase();
            }
            write!(input, "{form} {form}\n?{form}\n?{form}q\n").unwrap();
            want.push(format!("key({number}, \"{form}\")"));
            want.extend([format!("ask({number})"), format!("name(\"{form}q\")")]);
        }
        let language = compile(&text, layout(&mut random));
        assert_eq!(language.parse(&input), want, "{text}");
        let damaged = language.records(&damage(&mut random, input.as_bytes(), 8));
        assert!(damaged.iter().any(|it| !it.accepted));
    }
}

#[test]
fn a_state_with_more_ways_out_than_a_byte_can_count() {
    let mut random = Random::new(5);
    // After a keyword's letter, and in a pattern's loop; either side of each limit.
    for (opening, count) in [
        ("#", 126),
        ("#", 127),
        ("#", 128),
        ("#", 252),
        ("#+", 240),
        ("#+", 252),
    ] {
        let bytes = Vec::from_iter((0..=255).filter(|&byte| byte != b'#').take(count));
        let mut text = "%record s \",\"\ns : k=key => key(k) ;\n".to_owned();
        let (mut input, mut want) = (Vec::new(), Vec::new());
        for &byte in &bytes {
            writeln!(text, "%token T{byte} /{opening}\\x{byte:02x}/").unwrap();
            writeln!(text, "key : T{byte} => {byte} ;").unwrap();
            input.extend(vec![b'#'; opening.len()].into_iter().chain([byte, b',']));
            want.push(format!("key({byte})"));
        }
        let language = compile(&text, layout(&mut random));
        assert_eq!(language.parse(&input), want, "{count} after {opening}");
        let damaged = language.records(&damage(&mut random, &input[input.len() - 150..], 10));
        assert!(damaged.iter().any(|it| !it.accepted));
    }
}

#[test]
fn a_lexer_that_is_too_large_for_format_2_falls_back_to_format_1() {
    // Each state has 128 ranges of bytes, which are only one class.
    let even: String = (0..128)
        .map(|half| format!("\\x{:02x}", 2 * half))
        .collect();
    let text = format!("%token T /[{even}]{{300}}/\ns : T => t() ;");
    let (language, messages) = attempt(&text, "");
    assert!(
        messages.contains("so the blob is in format 1"),
        "{messages}"
    );
    let language = language.unwrap();
    assert!(language.blobs[0] == language.blobs[1]);
    assert_eq!(language.parse([b'b'; 300]), ["t()"]);
    assert_eq!(language.parse([b'b'; 299]), ["syntax at 0: T"]);

    let (language, messages) = attempt(&text, "--format 2");
    assert!(
        language.is_none() && messages.contains("too large"),
        "{messages}"
    );
}
