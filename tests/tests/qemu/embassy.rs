//! The Embassy example, whose commands await.

use anyhow::Result;
use lr_harness::{Board, Qemu};
use lr_setup::Tool;

use crate::support::at_prompt;

#[test]
fn each_command_is_awaited_before_the_next_is_parsed() -> Result<()> {
    lr_setup::require(&[Tool::QEMU_ARM])?;
    let (mut build, program) = lr_setup::embassy_example()?;
    lr_setup::run(&mut build)?;
    let mut device = at_prompt(&Qemu::new(Board::Microbit, program).prompt("> "))?;

    let line = r#"say "one" in 60; blink 1+1; say "two" in 0"#;
    assert_eq!(device.ask(line)?, ["one", "blink 1", "blink 2", "two"]);
    assert_eq!(device.ask("blink 0; blink 1")?, ["blink at least once"]);
    for half in ["blink 1 1", "blink 255+1", r#"say "early" in"#] {
        let said = device.ask(half)?;
        assert!(said.len() == 2 && said[1].starts_with("error"), "{said:?}");
    }

    // More than the serial queue holds arrives while the first command waits.
    let lines = (0..10).map(|number| format!("say \"{number}\" in 20\r"));
    device.send(String::from_iter(lines))?;
    for number in 0..10 {
        assert_eq!(device.read_to_prompt()?.last(), Some(&number.to_string()));
    }
    Ok(())
}
