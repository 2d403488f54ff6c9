//! Which format a device is sent, and what is said when it can take none.

use std::time::Duration;

use lr_core_nostd::generated::Links;
use lr_core_nostd::update::Slots;
use lr_core_nostd::{Blob, Features, Firmware};

use super::line::{Fate, Line};
use super::{Board, blob_in, firmware, grammar};
use crate::flash::{Link, Signer, Upload};
use crate::grammar::Format::{self, One, Two};

/// The driver behind `Parser::open`.
struct Opens;

impl Links for Opens {
    const LINKED: Features = Features::ALL;
    const FORMATS: [u8; 2] = [2, 2];
}

fn roomy() -> Firmware<'static> {
    Firmware::new(firmware().signatures, Features::ALL, 16, 64)
}

/// Offers the console with `more` commands in `formats`, and gives the format that then boots.
fn offer(firmware: Firmware<'_>, formats: &[Format], more: &str) -> Result<u8, String> {
    let tables = Vec::from_iter(formats.iter().map(|&it| blob_in(it, &grammar("led", more))));
    let blobs = Vec::from_iter(tables.iter().map(|it| Blob::open(it).unwrap()));
    let upload = Upload {
        blobs: &blobs,
        signer: &Signer::Given(Vec::new()),
        trial: None,
        open: Some("update"),
    };
    let mut board = <Board>::with(&[]);
    let [first, second] = &mut board.slots;
    let mut slots = Slots::new(first, second, &firmware);
    let outcome = {
        let mut line = Line::new(slots.split().1, |_| Fate::Delivered);
        upload.run(
            &mut Link::new(&mut line, Duration::from_secs(3600)),
            |_, _| {},
        )
    };
    match outcome {
        Ok((_, blob)) => {
            assert_eq!(slots.split().0.unwrap().blob(), blob.bytes());
            Ok(blob.version())
        }
        Err(error) => {
            assert_eq!(board.chip.operations.get(), 0, "{error}");
            Err(error.to_string())
        }
    }
}

#[test]
fn a_device_gets_the_newest_format_on_offer() {
    assert_eq!(offer(roomy(), &[Two, One], ""), Ok(2));
    assert_eq!(offer(roomy(), &[One], ""), Ok(1));
}

#[test]
fn a_device_that_has_dropped_format_1_is_not_sent_it() {
    let opens = roomy().with_driver::<Opens>(Some(2));
    assert_eq!(offer(opens, &[Two, One], ""), Ok(2));
    let message = offer(opens, &[One], "").unwrap_err();
    let advice = "reads nothing before format 2: build it with `--format 2`";
    assert!(message.contains(advice), "{message}");
}

#[test]
fn too_many_values_are_explained_before_the_upload() {
    let more = r#"| "third" INT INT n=INT => led(n)"#;
    let with_room = |values| {
        offer(
            roomy().with_driver::<Opens>(Some(values)),
            &[Two, One],
            more,
        )
    };
    assert_eq!(with_room(3), Ok(2));
    let message = with_room(2).unwrap_err();
    let advice = "has room for 2: rebuild it with `%reserve stack 3`";
    assert!(
        message.contains(advice) && !message.contains("format"),
        "{message}"
    );
}
