//! Raw fields, regions, checksums and codings.

use super::{assert_changes, assert_proven, edited};

const FRAMES: &str = r#"
%decode   slip
%record   frame
%checksum CRC crc 16 0x1021 init 0xFFFF
frame : "\x01" x=i16le on=u1be mode=u7be CRC                  => point(x, on, mode)
      | "\x02" n=u8 within(n in 0..=64: id=u8 data=rest) CRC  => store(id, data)
      | "\x03" n=u8 within(n * 2: values=u16be{0..=8}) CRC(7) => write(values) ;
"#;

/// The inputs are sketches, with a letter for each byte.
#[test]
fn each_kind_of_change_gets_a_shortest_input() {
    assert_changes(
        FRAMES,
        &[
            ("i16le", "i16be", "KxxbCC"),
            ("on=u1be mode=u7be", "mode=u7be on=u1be", "KxxbCC"),
            ("0..=64", "0..=3", "KnirrrCC"),
            ("n * 2", "n", "KnvvCC"),
            ("{0..=8}", "{0..=1}", "KnvvvvCC"),
            ("CRC(7)", "CRC(8)", "KnCC"),
            ("0xFFFF", "0", "KnCC"),
            ("slip", "hdlc", ";"),
        ],
    );
}

#[test]
fn additions_are_proven_harmless() {
    assert_proven(
        FRAMES,
        &[
            ("0..=64", "0..=200"),
            (
                "write(values)",
                r#"write(values) | "\x04" level=f32le CRC => level(level)"#,
            ),
        ],
    );
}

#[test]
fn an_empty_region_does_not_hide_a_longer_token() {
    let text = "%record f\nf : \"a\" n=u8 within(n: %empty) \"b\" => f() ;";
    assert_changes(text, &[(" ;", " | \"a\" x=u16be => g(x) ;", "anb")]);
}

#[test]
fn a_region_that_reads_zeros_is_searched() {
    let text = FRAMES.replace("n * 2", "n zeros");
    let comparison = edited(&text, "0..=64", "0..=200");
    assert!(comparison.changes.listed.is_empty() && comparison.searched.is_some());
}
