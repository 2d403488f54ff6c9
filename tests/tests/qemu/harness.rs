//! The harness itself, as its users meet it: it must be able to fail.

use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use lr_harness::{Board, Qemu, Transcript};

use crate::support::{LR_COMPILE, console, example, firmware, qemu, temporary};

/// Runs `lr-transcript` on the console, and returns its status and all that it printed.
fn lr_transcript(transcript: &str, options: &[&str]) -> Result<(Option<i32>, String)> {
    let file = temporary(".transcript", transcript)?;
    let output = Command::new(env!("CARGO_BIN_EXE_lr-transcript"))
        .env("LR_COMPILE", &*LR_COMPILE)
        .arg(&file)
        .arg("--firmware")
        .arg(firmware("console", Board::Microbit)?)
        .args(["--prompt", "> ", "--time-limit", "60"])
        .args(options)
        .output()?;
    let text = String::from_utf8([output.stderr, output.stdout].concat())?;
    Ok((
        output.status.code(),
        text.replace(&*file.to_string_lossy(), "FILE"),
    ))
}

#[test]
fn a_wrong_reply_is_shown_as_a_diff() -> Result<()> {
    let transcript = "> led 1 on\nok\n> get led0; get led1\nled0 = 0\nled1 = 0\n";
    let message = "\
error: FILE:3: > get led0; get led1
--- expected
+++ got
  led0 = 0
- led1 = 0
+ led1 = 1

0 passed, 1 failed
";
    assert_eq!(lr_transcript(transcript, &[])?, (Some(1), message.into()));
    Ok(())
}

#[test]
fn wrong_calls_fail_on_the_host() -> Result<()> {
    let grammar = example("grammars/device.lr");
    let options = ["--grammar", &grammar.to_string_lossy()];
    let (status, text) = lr_transcript("> led 1 on\n= led(1, false)\nok\n", &options)?;
    assert_eq!(status, Some(1));
    assert!(text.contains("- led(1, false)\n+ led(1, true)"), "{text}");
    Ok(())
}

#[test]
fn a_recording_is_a_transcript_that_passes() -> Result<()> {
    let (_, recording) = lr_transcript("set x = 6 * 7\nget x\nsay \"# hi\"\n", &["--record"])?;
    assert!(
        recording.ends_with("> get x\nx = 42\n> say \"# hi\"\n< # hi\n"),
        "{recording}"
    );
    let passed = (Some(0), "1 passed, 0 failed\n".into());
    assert_eq!(lr_transcript(&recording, &[])?, passed);
    Ok(())
}

#[test]
fn with_no_prompt_an_extra_line_fails() -> Result<()> {
    let mut device = qemu("scpi", Board::Microbit)?.boot()?;
    let transcript = Transcript::parse(">> *OPC?\\n*ESE?\\n\n1\n")?;
    let error = transcript.run(&mut device).unwrap_err().to_string();
    assert!(error.ends_with("  1\n+ 0"), "{error}");
    Ok(())
}

#[test]
fn a_hung_device_is_ended_by_the_time_limit() -> Result<()> {
    let limit = Duration::from_secs(3);
    let mut device = console(Board::Microbit)?.time_limit(limit).boot()?;
    let transcript = Transcript::parse("> sleep 65535\nok")?;
    let error = format!("{:#}", transcript.run(&mut device).unwrap_err());
    assert!(error.contains("waited 3s for the prompt"), "{error}");
    let error = device.read_until("ok").unwrap_err();
    assert!(error.to_string().starts_with("qemu has ended"), "{error}");
    Ok(())
}

#[test]
fn qemu_that_cannot_start_says_why() -> Result<()> {
    let elf = firmware("console", Board::Microbit)?;
    let qemu = Qemu::new(Board::Microbit, elf).load("no-such.blob", 0x3_0000);
    let error = qemu.boot().err().map(|error| format!("{error:#}"));
    assert!(
        error
            .as_ref()
            .is_some_and(|text| text.contains("no-such.blob")),
        "{error:?}"
    );
    Ok(())
}
