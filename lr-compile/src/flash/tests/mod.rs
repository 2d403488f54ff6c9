//! Both ends of an update, on simulated flash and a simulated line.

/// Runs a generic test for page, word and buffer sizes of real chips, and some odd ones.
macro_rules! on_every_geometry {
    ($test:ident) => {
        $test::<1024, 4, 32>();
        $test::<4096, 1, 32>();
        $test::<2048, 8, 32>();
        $test::<128, 32, 32>();
        $test::<256, 64, 128>();
        $test::<512, 512, 512>();
        $test::<24, 2, 30>();
        $test::<264, 24, 24>();
    };
}

mod formats;
mod golden;
mod line;
mod nor;
mod partitions;
mod protocol;
mod serial;
mod signatures;
mod storage;
mod trial_protocol;
mod trials;

use std::rc::Rc;
use std::sync::LazyLock;

use lr_core_nostd::update::{Slots, UpdateError};
use lr_core_nostd::{Blob, Firmware};

use crate::compile::{self, Options};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Format, Notation};
use crate::read;
use nor::{Chip, Nor};

/// A small console whose LED command is spelled `keyword`, with `more` alternatives.
fn grammar(keyword: &str, more: &str) -> String {
    format!(
        r#"
        %skip / +/
        %token INT /[0-9]+/ as u8
        %token EOL /\n/
        %record command EOL
        command : "{keyword}" index=INT => led(index) | "update" => update() {more} ;
        "#
    )
}

fn console(keyword: &str, more: &str) -> Vec<u8> {
    blob_of(&grammar(keyword, more))
}

fn blob_of(text: &str) -> Vec<u8> {
    blob_in(Format::default(), text)
}

fn blob_in(format: Format, text: &str) -> Vec<u8> {
    let options = Options {
        format: Some(format),
        ..Options::default()
    };
    let (source, mut diagnostics) = (Source::new("console.lr", text), Diagnostics::default());
    let compiled = read::read(&source, Notation::Lr, &mut diagnostics)
        .and_then(|grammar| compile::compile(&source, &grammar, options, &mut diagnostics));
    let failed = |_| panic!("{}", diagnostics.render(&source, false));
    compiled.unwrap_or_else(failed).bytes
}

/// Three tables that fit the same firmware.
static TABLES: LazyLock<[Vec<u8>; 3]> =
    LazyLock::new(|| ["led", "lamp", "light"].map(|keyword| console(keyword, "")));

fn firmware() -> &'static Firmware<'static> {
    static FIRMWARE: LazyLock<Firmware> = LazyLock::new(|| {
        let blob = Blob::open(&TABLES[0]).unwrap();
        let needs = blob.needs();
        // Enough other actions that the list takes several frames.
        let signatures = Vec::from_iter((0..40).chain(blob.signatures())).leak();
        Firmware::new(signatures, needs.features, needs.stack, needs.text)
    });
    &FIRMWARE
}

/// What outlasts a reset. Every method boots afresh.
#[derive(Clone)]
struct Board<const PAGE: usize = 256, const WORD: usize = 4, const BUFFER: usize = 32> {
    slots: [Nor<PAGE, WORD>; 2],
    chip: Rc<Chip>,
}

impl<const PAGE: usize, const WORD: usize, const BUFFER: usize> Board<PAGE, WORD, BUFFER> {
    /// A board that has received `tables`, in order.
    fn with(tables: &[Vec<u8>]) -> Self {
        let chip = Rc::default();
        let slots = [(); 2].map(|()| Nor::new(2048, &chip));
        let mut board = Self { slots, chip };
        for table in tables {
            board.install(table).unwrap();
        }
        board
    }

    fn boot(&mut self) -> Slots<'static, &mut Nor<PAGE, WORD>, BUFFER> {
        let [first, second] = &mut self.slots;
        Slots::with_buffer(first, second, firmware())
    }

    /// The table that boots, unless that is the compiled-in one.
    fn table(&mut self) -> Option<Vec<u8>> {
        self.boot().split().0.map(|image| image.blob().to_vec())
    }

    fn install(&mut self, table: &[u8]) -> Result<(), UpdateError> {
        let mut slots = self.boot();
        let (_, mut spare) = slots.split();
        spare.begin(table.len() as u32, 0)?;
        table.chunks(45).try_for_each(|piece| spare.write(piece))?;
        spare.commit(|_| true)
    }
}
