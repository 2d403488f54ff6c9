//! Programs that print each call, held against what `lr-compile parse` makes of the same input.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use lr_setup::{read, root};

use crate::{Workshop, compiler, here};

const SHELL: &str = "\
    i2c read 1 0x48 2\ni2c read 1 128 2\ni2c write 0 0x48 de ad 0x01\ni2c write 0 72de\n\
    i2c write 0 1 0 1 2 3 4 5 6 7 8 9 a b c d e f\ni2c write 0 1 0 1 2 3 4 5 6 7 8 9 a b c d e f 0\n\
    i2c scan\ngpio set 3 high\ngpio get 256\ngpio get 2\ngpio conf 1 in\ngpio conf 1 out down\n\
    mode fast\nmode slow\nmode off\nmode turbo\nscan\nscan -v --timeout 2s --count=3\n\
    scan --count 1 --count 2\ntrim -v -7\nnet ip 10.0.0.1/8\nnet ip 10 . 0.0.1\n\
    net mac de:ad:be:ef:00:01\nnet ping 1.2.3.4\ngain 1.5e-1\ngain -2\ngain 1e39\nsleep 3min\n\
    sleep 4294968s\nname \"a b\"\nwifi connect home \"open sesame\"\nwifi disconnect\necho\n\
    echo  hello, world\nset kp = -5\nget\nget kp\nmem dump 0x20000000\nlog level debug\n\
    log level err net\nstat\nver\ns\nsave\nreboot bootloader\nupdate";

const LISTS: &str = "\
    paint red\npaint blue green\ncolors blue red green\nbytes\nbytes 1 255\nbytes 1 2 3 4\npair\n\
    pair 1.2\nsigned -32768 7\nsigned 1 -1 -9223372036854775808 5\nfloats 0.5 -2.25 , 0.1 123456789.125\n\
    words X Y one two\nflags on off on\nstore count\n";

fn echo(program: &Path, blob: Option<&Path>, input: impl AsRef<[u8]>) -> Result<String> {
    let mut stdin = tempfile::tempfile()?;
    stdin.write_all(input.as_ref())?;
    stdin.rewind()?;
    read(Command::new(program).args(blob).stdin(stdin))
}

fn on_the_host(grammar: &Path, input: &str) -> Result<String> {
    let records = compiler().parse(grammar, input.as_bytes())?;
    let lines = records.iter().map(|record| match record.is_accepted() {
        true => record.to_string(),
        false => format!("error at {}", record.json()["at"]),
    });
    Ok(Vec::from_iter(lines).join("\n"))
}

#[test]
fn the_shell_makes_the_calls_that_it_makes_on_the_host() -> Result<()> {
    let grammar = root().join("grammars/shell.lr");
    let expected = on_the_host(&grammar, SHELL)?;
    assert_eq!(expected.matches("error").count(), 10, "{expected}");
    check_ready("shell", &[], SHELL.as_bytes(), &expected)
}

/// A ready grammar's program, on both libraries.
fn check_ready(name: &str, flags: &[&str], input: &[u8], expected: &str) -> Result<()> {
    let grammar = root().join(format!("grammars/{name}.lr"));
    for workshop in [
        Workshop::generic(&grammar)?,
        Workshop::tailored(&[(&grammar, &[])])?,
    ] {
        for program in workshop.link(&here(&format!("{name}.c")), flags)? {
            assert_eq!(echo(&program, None, input)?, expected);
        }
    }
    Ok(())
}

#[test]
fn ubx_frames_arrive_among_sentences() -> Result<()> {
    let frame = |kind: [u8; 2], payload: &[u8]| {
        let body = [&kind, &(payload.len() as u16).to_le_bytes(), payload].concat();
        let sum = body.iter().fold([0u8; 2], |[a, b], &byte| {
            [a.wrapping_add(byte), b.wrapping_add(a).wrapping_add(byte)]
        });
        [b"\xB5\x62", &body[..], &sum].concat()
    };
    // No two fields are alike, and the later ones are negative.
    let fix = frame(
        [1, 7],
        &Vec::from_iter((0..92u8).map(|at| at.wrapping_mul(3))),
    );
    let on_host = compiler().parse(&root().join("grammars/ubx.lr"), &fix)?[0].to_string();
    assert!(
        on_host.starts_with("nav_pvt(151388928, 3852, 18, "),
        "{on_host}"
    );
    let mut damaged = frame([5, 1], &[6, 1]);
    damaged[7] ^= 1;
    let input = [
        fix,
        b"$PUBX*1F\r\n".to_vec(),
        frame([10, 4], b"\xB5\x62\n"),
        damaged,
        frame([5, 1], &[6, 1]),
    ];
    let rest = "other(\"PUBX\")\nb5620a frame(10, 4, 3)\nerror at 129\nack(6, 1)";
    check_ready("ubx", &[], &input.concat(), &format!("{on_host}\n{rest}"))
}

#[test]
fn a_silence_ends_a_modbus_request() -> Result<()> {
    let burst = |request: &[u8], damage: u16| {
        let sum = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(request) ^ damage;
        [&[request.len() as u8 + 2], request, &sum.to_le_bytes()].concat()
    };
    let input = [
        burst(&[17, 3, 0, 107, 0, 3], 1),
        burst(&[17, 3, 0, 107, 0, 3], 0),
        burst(&[1, 16, 0, 1, 0, 2, 4, 0, 10, 1, 2], 0),
        burst(&[1, 6, 0, 1, 0, 3], 0),
        burst(&[2, 15, 0, 19, 0, 10, 2, 205, 1], 0),
    ];
    let expected = "error at 6\nread_holding(17, 107, 3)\nwrite_registers(1, 1, [10, 258])\n\n\
                    write_coils(2, 19, 10, [205, 1])";
    check_ready("modbus", &["-DBURSTS"], &input.concat(), expected)
}

#[test]
fn enums_floats_and_lists_cross_the_generic_library() -> Result<()> {
    check_lists(&Workshop::generic(&here("lists.lr"))?)
}

#[test]
fn enums_floats_and_lists_cross_a_tailored_library() -> Result<()> {
    check_lists(&Workshop::tailored(&[(&here("lists.lr"), &["--flashed"])])?)
}

/// With the grammar's own table, and with flashed ones that change an enum.
fn check_lists(workshop: &Workshop) -> Result<()> {
    let grammar = here("lists.lr");
    let with_colors = |name: &str, colors: &str| -> Result<PathBuf> {
        let (changed, blob) = (workshop.path("changed.lr"), workshop.path(name));
        let first = "\ncommand : \"link\" mode=LinkMode => later(mode) ;\ncommand\n";
        let text = fs::read_to_string(&grammar)?.replace("\ncommand\n", first);
        fs::write(&changed, text.replace("red green blue", colors))?;
        compiler().build(&changed, &blob, &[])?;
        Ok(blob)
    };
    let reordered = with_colors("reordered.blob", r#"blue red=("red" | "rouge") green"#)?;
    let widened = with_colors("widened.blob", "red green blue pink")?;
    let more = format!("{LISTS}colors rouge blue\nlink full\nlink half-duplex\n");

    // A one-byte enum is the default of arm-none-eabi-gcc.
    for flags in [&[][..], &["-fshort-enums"]] {
        for program in workshop.link(&here("lists.c"), &[flags, &["-DFLASHED"]].concat())? {
            assert_eq!(echo(&program, None, LISTS)?, on_the_host(&grammar, LISTS)?);
            assert_eq!(
                echo(
                    &program,
                    None,
                    "exact -1.50 0.002\ntwice 0.1\ntwice 1e300 2.5"
                )?,
                "exact([-150e-2, 2e-3])\nreal(0.2, -1)\nreal(2e+300, 2.5)"
            );
            assert_eq!(
                echo(&program, Some(&reordered), &more)?,
                on_the_host(&reordered, &more)?
            );
            assert_eq!(
                echo(&program, Some(&widened), "paint blue\npaint pink")?,
                "unknown action\npaint(\"blue\", null)\nerror at 17"
            );
        }
    }
    Ok(())
}
