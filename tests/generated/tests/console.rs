//! The console in front of generated parsers.

use std::fmt;

use lr_core_nostd::console::Console;
use lr_generated::helpful;

#[derive(Default)]
struct Device {
    screen: String,
    calls: Vec<Option<u8>>,
}

impl fmt::Write for Device {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.screen.write_str(text)
    }
}

impl helpful::Actions for Device {
    fn help(&mut self) {
        self.calls.push(None);
    }

    fn level(&mut self, percent: u8) {
        self.calls.push(Some(percent));
    }
}

fn typed(keys: &[u8]) -> Device {
    let (mut console, mut device) = (Console::<32, 0>::new("> "), Device::default());
    let mut parser = helpful::Parser::new();
    for &key in keys {
        console.feed(key, &mut parser, &mut device);
    }
    device
}

#[test]
fn a_stripped_grammar_keeps_its_own_help() {
    assert_eq!(typed(b"help\r").calls, [None]);
}

#[test]
fn an_escape_that_starts_no_key_spoils_the_line() {
    for keys in [&b"level 1\x1b0\r"[..], b"level 1\x1b[0\r", b"level 1\x1b\r"] {
        let device = typed(keys);
        assert_eq!(device.calls, []);
        assert!(device.screen.starts_with("level 1\u{fffd}"));
    }
    assert_eq!(typed(b"level 1\x1b[D2\r").calls, [Some(21)]);
}
