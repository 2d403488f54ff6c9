//! Terminators and sync tokens that begin inside a false start.

use lr_core_nostd::Features;

use super::*;

/// Every text of `A` and `B` with a length in the range.
fn texts(lengths: std::ops::RangeInclusive<u32>) -> impl Iterator<Item = String> {
    lengths.flat_map(|length| {
        let letter = |bits: u32, at: u32| if bits >> at & 1 == 0 { 'A' } else { 'B' };
        (0..1 << length).map(move |bits| (0..length).map(|at| letter(bits, at)).collect())
    })
}

/// The offset of each record, and whether it was accepted.
fn verdicts(language: &Language, input: &str) -> Vec<(usize, bool)> {
    let records = language.records(input.as_bytes());
    let verdict = |record: &Record| (record.offset, record.accepted);
    records.iter().map(verdict).collect()
}

fn frames(sync: &str) -> String {
    format!("%record f \"\\n\"\n%sync {sync:?}\nf : {sync:?} \"x\" %accept => f() ;")
}

/// Each word, with the noises after which it is first found at their end.
fn words_and_noises() -> impl Iterator<Item = (String, Vec<String>)> {
    texts(2..=5).map(|word| {
        let is_noise = |noise: &String| format!("{noise}{word}").find(&word) == Some(noise.len());
        let noises = texts(1..=4).filter(is_noise).collect();
        (word, noises)
    })
}

#[test]
fn every_short_sync_word_is_found_after_every_noise() {
    for (word, noises) in words_and_noises() {
        let language = Language::new(&frames(&word));
        // The error comes in the false start itself, or before it.
        for (noise, before) in noises.iter().flat_map(|noise| [(noise, ""), (noise, "~")]) {
            let input = format!("{before}{noise}{word}x");
            let want = [(0, false), (before.len() + noise.len(), true)];
            assert_eq!(verdicts(&language, &input), want, "{word} in {input}");
        }
    }
}

#[test]
fn every_short_terminator_is_found_after_every_noise() {
    for (word, noises) in words_and_noises() {
        let language = Language::new(&format!("%record s {word:?}\ns : \"x\" \"y\" => s() ;"));
        for noise in &noises {
            for before in ["", "x", "xy", "~"] {
                let bad = format!("{before}{noise}{word}");
                let records = verdicts(&language, &format!("{bad}xy{word}"));
                assert_eq!(records, [(0, false), (bad.len(), true)], "{word} in {bad}");
            }
        }
    }
}

#[test]
fn every_engine_and_layout_reports_the_false_start() {
    for flags in [
        "--tables fast",
        "--tables compact",
        "--tables dense",
        "--method precedence",
    ] {
        let text = "%record f \"\\n\"\n%sync \"AAB\"\nf : \"AAB\" \"x\" => f() ;";
        let records = Language::with(text, flags).parse("AAABx\nAABx\n");
        assert_eq!(records, ["syntax at 0: AAB", "f()", "f()"], "{flags}");
    }
}

#[test]
fn a_frame_found_after_a_false_start_has_its_own_checksum_and_value() {
    let language = Language::new(
        r#"%token START "<<" /[0-9]/ as u8
        %token CHECK /(?s)./ bytes big as checksum
        %checksum sum8
        %record f "\n"
        %sync START
        f : n=START CHECK %accept => f(n) ;"#,
    );
    let frame = [b'<', b'<', b'7', b'<' + b'<' + b'7'];
    for noise in ["<", "~<", "<<<<<<<<<<<<"] {
        let records = language.parse([noise.as_bytes(), &frame].concat());
        assert_eq!(records, ["syntax at 0: START", "f(7)"], "{noise}");
    }
}

#[test]
fn a_word_is_found_inside_the_false_start_of_another() {
    let language = Language::new(
        r#"%record f "\n"
        %sync "ABCD" "BCE" "C"
        f : "ABCD" %accept => a() | "BCE" %accept => b() | "C" "x" %accept => c() ;"#,
    );
    assert_eq!(language.parse("ABCE")[1..], ["b()"]);
    assert_eq!(language.parse("~ABCE")[1..], ["b()"]);
    assert_eq!(language.parse("~ABCx")[1..], ["c()"]);
}

#[test]
fn a_terminator_or_payload_that_opens_as_the_wanted_token_does_is_still_seen() {
    let language = Language::new(
        r##"%token HEX "#H" /[0-9A-F]+/ base 16 as u8
        %token BLOCK "#1" /[0-9]/ as payload
        %record c "END"
        %sync BLOCK
        c : "set" n=HEX => set(n) | "put" BLOCK | "is" "ERR" | "go" => go() ;"##,
    );
    assert_eq!(language.parse("isENDgoEND"), ["syntax at 2: ERR", "go()"]);
    assert_eq!(
        language.parse("set#18ENDgoENDENDgoEND"),
        ["syntax at 3: HEX", "go()"]
    );
}

#[test]
fn after_an_error_a_word_of_any_length_is_found() {
    let word = format!("{}B", "A".repeat(40));
    let lines = format!("%record s {word:?}\ns : \"x\" => f() ;");
    for (text, tail) in [(frames(&word), "x".into()), (lines, format!("x{word}"))] {
        let (language, messages) = attempt(&text, "");
        assert!(messages.contains("can be missed after a false start"));
        for extra in 0..12 {
            let input = format!("~{}{word}{tail}", "A".repeat(extra));
            assert_eq!(language.as_ref().unwrap().parse(input)[1..], ["f()"]);
        }
    }
}

#[test]
fn a_sync_word_that_opens_as_a_wanted_token_does_draws_a_warning() {
    let text = "%record f \"\\n\"\n%sync \"AB\"\nf : \"AB\" \"AC\" ;";
    let (language, messages) = attempt(text, "");
    assert!(language.is_some() && messages.starts_with("warning: `\"AB\"` can be missed"));
}

#[test]
fn only_a_real_overlap_links_the_look_back() {
    let backs_up = |text: &str| {
        let features = Language::new(text).needs().features;
        features.has(Features::LOOK_BACK)
    };
    assert!(backs_up(&frames("AAB")));
    assert!(!backs_up(&frames("ABCDEFGHIJKL")));
    assert!(!backs_up("%record s \"\\r\\n\"\ns : \"x\" ;"));
}

#[test]
fn nothing_is_found_inside_a_sync_token_that_starts_no_record() {
    let quoted = "%token QUOTED /'[^'\\n]*'?/\n%sync QUOTED\n";
    let language = Language::new(&format!("{quoted}{}", frames("AB")));
    assert_eq!(verdicts(&language, "~'ABx'ABx"), [(0, false), (6, true)]);
    assert_eq!(verdicts(&language, "'ABx\nABx"), [(0, false), (5, true)]);
}
