//! Generated input, played to each example firmware.

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use lr_harness::{Board, Exercise, Problem, Qemu, Recording, Report};

use crate::support::{
    LR_COMPILE, Probe, build, compiler, console, example, files_in, firmware, qemu, ready_grammar,
    temporary,
};

/// The console's actions that are meant to keep it from answering.
const SILENCING: [&str; 3] = ["update", "sleep", "restart"];

#[track_caller]
fn assert_passed(report: &Report, least_inputs: usize) {
    let findings = Vec::from_iter(report.findings.iter().map(ToString::to_string));
    assert!(findings.is_empty(), "{}", findings.join("\n"));
    assert!(report.recording.inputs().len() >= least_inputs);
}

#[test]
fn the_console_answers_every_input() -> Result<()> {
    let exercise = Exercise::new(console(Board::Microbit)?, example("grammars/device.lr"));
    // With no flow control, a long line may be lost on a busy host.
    assert_passed(&exercise.except(SILENCING).except(["flow"]).run()?, 200);
    Ok(())
}

#[test]
fn the_supply_answers_every_input() -> Result<()> {
    let exercise = Exercise::new(qemu("scpi", Board::Microbit)?, ready_grammar("scpi"));
    assert_passed(&exercise.ping(r"*IDN?\n").run()?, 500);
    Ok(())
}

#[test]
fn the_gps_reader_answers_every_input() -> Result<()> {
    let exercise = Exercise::new(qemu("nmea", Board::Microbit)?, ready_grammar("nmea"));
    assert_passed(&exercise.ping(r"$GPXYZ*4C\r\n").run()?, 500);
    Ok(())
}

#[test]
fn the_embassy_example_answers_every_input() -> Result<()> {
    let (mut build, program) = lr_setup::embassy_example()?;
    lr_setup::run(&mut build)?;
    let qemu = Qemu::new(Board::Microbit, program).prompt("> ");
    // Each of its commands waits for as long as its number says.
    let grammar = fs::read_to_string(example("embassy/blinker.lr"))?;
    let grammar = temporary(".lr", grammar.replacen("as u32", "as u32 in 0..=1", 1))?;
    let exercise = Exercise::new(qemu.compiler(compiler()), &grammar);
    assert_passed(&exercise.run()?, 5);
    Ok(())
}

#[test]
fn a_device_reads_the_input_of_each_ready_grammar_as_the_host_does() -> Result<()> {
    let mut grammars = files_in(&lr_setup::root().join("grammars"))?;
    grammars.retain(|path| path.extension().is_some_and(|it| it == "lr"));
    for grammar in grammars {
        let mut probe = Probe::boot(Board::Riscv, &grammar, &[])?;
        for options in [&["--count=100"][..], &["--count=100", "--wrong"]] {
            let mut inputs = compiler().generate(&grammar, options)?;
            // The probe refuses a payload that it has no room to keep.
            inputs.retain(|input| input.len() <= 1024);
            let records = probe.parse(&inputs.concat())?;
            assert!(!records.is_empty(), "{}", grammar.display());
        }
    }
    Ok(())
}

/// A language for the console's firmware, with these commands.
fn language(commands: &str) -> Result<tempfile::TempPath> {
    let head = "%token N /[0-9]+/ as u8\n%token A /a/ as text(1)\n%record c \"\\n\"\n";
    temporary(".lr", format!("{head}c : {commands} ;"))
}

#[test]
fn a_reset_and_a_hang_are_shown_with_their_shortest_inputs() -> Result<()> {
    // `h` sleeps only once `s` has stored the time.
    let grammar = language(
        r#""r" N => restart() | "s" name=A => set(name, value = 60000)?
           | "h" millis=stored => sleep(millis: u16) | "ok" => reset() ;
           stored as u32 : name=A => var(name)?"#,
    )?;
    let blob = build(&grammar, &[])?;
    let qemu = console(Board::Microbit)?.boot_table(&blob);
    let report = Exercise::new(qemu.time_limit(Duration::from_secs(3)), &grammar).run()?;
    let [reset, hang] = &report.findings[..] else {
        panic!("{:?}", report.findings);
    };
    assert_eq!(
        (&reset.problem, reset.inputs.concat().len()),
        (&Problem::Reset, 3)
    );
    assert_eq!(
        (&hang.problem, &hang.inputs.concat()[..]),
        (&Problem::Hang, &b"sa\nha\n"[..])
    );
    assert!(hang.to_string().ends_with("add `--except sleep`."));
    assert!(report.recording.inputs().any(|input| input == b"ok\n"));
    Ok(())
}

#[test]
fn a_ping_can_wait_for_a_silence_and_a_wrong_call_says_what_to_do() -> Result<()> {
    let exercise = Exercise::new(qemu("nmea", Board::Microbit)?, ready_grammar("nmea")).count(5);
    let error = |exercise: Exercise| exercise.run().unwrap_err().to_string();
    assert!(error(exercise.clone()).contains("give `--prompt` or `--ping`"));
    assert!(error(exercise.clone().ping("hello")).contains("does not accept the ping"));
    let exercise = exercise.ping(r"$GPXYZ*4C\r\n");
    assert!(error(exercise.clone().except(["gaa"])).contains("no action `gaa`"));
    assert_passed(&exercise.silence(Duration::from_millis(5)).run()?, 10);
    Ok(())
}

#[test]
fn a_reply_that_differs_from_a_saved_run_is_shown() -> Result<()> {
    let old = language(r#""l" n=N => led(index = n, on = true)? | "r" => reset()"#)?;
    let new = language(r#""l" n=N => led(index: u8 = 1, on = true)? | "r" => reset()"#)?;
    let saved = temporary(".run", [])?;
    let play = |grammar, flag| -> Result<_> {
        let blob = build(grammar, &[])?;
        let mut command = Command::new(env!("CARGO_BIN_EXE_lr-transcript"));
        command.env("LR_COMPILE", &*LR_COMPILE);
        command.args(["--generate", "--prompt", "> ", "--time-limit", "60"]);
        command
            .arg("--firmware")
            .arg(firmware("console", Board::Microbit)?);
        command.arg(format!("--load={}@0x30000", blob.display()));
        let output = command
            .arg("--grammar")
            .arg(&old)
            .arg(flag)
            .arg(&saved)
            .output()?;
        Ok((output.status.code(), String::from_utf8(output.stderr)?))
    };
    assert_eq!(play(&old, "--save")?, (Some(0), String::new()));
    assert_eq!(play(&old, "--against")?, (Some(0), String::new()));
    let (status, message) = play(&new, "--against")?;
    assert_eq!(status, Some(1));
    assert!(
        message.contains("the LEDs are 0 to 7") && message.contains(r"ok\r\n"),
        "{message}"
    );

    fs::write(&saved, ">> l1\\n\nok\n")?;
    let error = format!("{:#}", Recording::read(&saved).unwrap_err());
    assert!(error.contains(":2: expected `<<`"), "{error}");
    Ok(())
}
