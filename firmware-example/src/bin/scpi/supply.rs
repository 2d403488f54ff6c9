//! The supply's settings, and what each command does with them.

use core::fmt::{self, Write};
use core::mem;

use firmware_example::{board, say, serial};
use heapless::Vec;
use lr_core_nostd::{Accepted, Blob, Decimal, Piece, Refusal, Rejection, Text};

use crate::errors::Errors;
use crate::scpi::Actions;
use crate::status::{OPERATION_COMPLETE, Status};

/// The limits of a setting that starts at 0, in thousandths of its unit.
struct Range {
    max: i64,
    default: i64,
}

const VOLTS: Range = Range {
    max: 30_000,
    default: 0,
};
const AMPERES: Range = Range {
    max: 3000,
    default: 1000,
};
const SECONDS: Range = Range {
    max: 3_600_000,
    default: 0,
};
const MOST_TRIGGERS: u32 = 9999;

/// An operation bit that SCPI leaves to the maker.
const OUTPUT_ON: u16 = 1 << 8;
/// SCPI's questionable bit for a voltage.
const UNREGULATED: u16 = 1 << 0;

/// What `*RST` restores.
struct Settings {
    volts: [i64; 2],
    amperes: [i64; 2],
    output: bool,
    delay: i64,
    count: u32,
    display: Vec<u8, 30>,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            volts: [VOLTS.default; 2],
            amperes: [AMPERES.default; 2],
            output: false,
            delay: SECONDS.default,
            count: 1,
            display: Vec::new(),
        }
    }
}

/// What inner actions have staged for the unit being parsed.
#[derive(Default)]
struct Staged {
    /// MIN, MAX or DEF, whose value depends on the setting.
    named: Option<fn(&Range) -> i64>,
    block_sum: u32,
}

#[derive(Default)]
pub struct Supply {
    pub errors: Errors,
    settings: Settings,
    status: Status,
    staged: Staged,
    /// Whether this message's response has begun.
    answering: bool,
}

impl Supply {
    fn level(&self, value: Decimal, range: &Range) -> Result<i64, Refusal> {
        let named = self.staged.named.map(|pick| pick(range));
        let level = named.or(value.round_to(3));
        level
            .filter(|level| (0..=range.max).contains(level))
            .ok_or(Refusal)
    }

    fn name(&mut self, pick: fn(&Range) -> i64) -> Decimal {
        self.staged.named = Some(pick);
        Decimal::new(0, 0)
    }

    /// The answers to one message's queries share a line.
    fn answer(&mut self, value: impl fmt::Display) {
        let follows = mem::replace(&mut self.answering, true);
        say!("{}{value}", if follows { ";" } else { "" });
    }

    /// A query may ask for a limit in place of the setting: `VOLT? MAX`.
    fn answer_level(&mut self, thousandths: i64, range: &Range) {
        let level = self.staged.named.map_or(thousandths, |pick| pick(range));
        self.answer(Decimal::new(level, -3));
    }

    /// A channel that may draw no current cannot reach its voltage.
    fn update_conditions(&mut self) {
        let Settings {
            volts,
            amperes,
            output,
            ..
        } = self.settings;
        let starved = (0..2).any(|channel| volts[channel] > 0 && amperes[channel] == 0);
        let status = &mut self.status;
        status
            .operation
            .set_condition(OUTPUT_ON * u16::from(output));
        status
            .questionable
            .set_condition(UNREGULATED * u16::from(output && starved));
    }

    fn end_unit(&mut self, ends_message: bool) {
        self.update_conditions();
        self.staged = Staged::default();
        if ends_message && mem::take(&mut self.answering) {
            serial::write(b"\n");
        }
    }
}

/// The grammar lets only channels 1 and 2 through.
fn index(channel: u8) -> usize {
    usize::from(channel == 2)
}

impl Actions for Supply {
    fn idn(&mut self) {
        self.answer(concat!(
            "lr-compile,bench supply,0,",
            env!("CARGO_PKG_VERSION")
        ));
    }

    fn rst(&mut self) {
        self.settings = Settings::default();
        self.output(false);
    }

    fn cls(&mut self) {
        self.errors.clear();
        self.status.clear_events();
    }

    fn opc(&mut self) {
        self.answer(1);
    }

    fn ese(&mut self, mask: u8) {
        self.status.event_enable = mask;
    }

    fn ese_query(&mut self) {
        self.answer(self.status.event_enable);
    }

    fn esr_query(&mut self) {
        let events = mem::take(&mut self.status.events);
        self.answer(events);
    }

    /// Every command is complete before the next starts, so `*WAI` needs no action either.
    fn opc_set(&mut self) {
        self.status.events |= OPERATION_COMPLETE;
    }

    fn sre(&mut self, mask: u8) {
        self.status.set_service_enable(mask);
    }

    fn sre_query(&mut self) {
        self.answer(self.status.service_enable);
    }

    fn stb_query(&mut self) {
        self.answer(self.status.byte(!self.errors.is_empty(), self.answering));
    }

    /// There is no hardware to test, but the tables in flash have a CRC.
    fn tst_query(&mut self) {
        self.answer(u8::from(Blob::open(crate::scpi::BLOB).is_err()));
    }

    fn system_version(&mut self) {
        self.answer("1999.0");
    }

    fn operation_event(&mut self) {
        let events = self.status.operation.take_events();
        self.answer(events);
    }

    fn operation_condition(&mut self) {
        self.answer(self.status.operation.condition);
    }

    fn operation_enable(&mut self, mask: u16) {
        self.status.operation.set_enable(mask);
    }

    fn operation_enable_query(&mut self) {
        self.answer(self.status.operation.enable);
    }

    fn questionable_event(&mut self) {
        let events = self.status.questionable.take_events();
        self.answer(events);
    }

    fn questionable_condition(&mut self) {
        self.answer(self.status.questionable.condition);
    }

    fn questionable_enable(&mut self, mask: u16) {
        self.status.questionable.set_enable(mask);
    }

    fn questionable_enable_query(&mut self) {
        self.answer(self.status.questionable.enable);
    }

    fn status_preset(&mut self) {
        self.status.operation.set_enable(0);
        self.status.questionable.set_enable(0);
    }

    fn voltage(&mut self, channel: u8, level: Decimal) -> Result<(), Refusal> {
        self.settings.volts[index(channel)] = self.level(level, &VOLTS)?;
        Ok(())
    }

    fn voltage_query(&mut self, channel: u8) {
        self.answer_level(self.settings.volts[index(channel)], &VOLTS);
    }

    fn current(&mut self, channel: u8, level: Decimal) -> Result<(), Refusal> {
        self.settings.amperes[index(channel)] = self.level(level, &AMPERES)?;
        Ok(())
    }

    fn current_query(&mut self, channel: u8) {
        self.answer_level(self.settings.amperes[index(channel)], &AMPERES);
    }

    fn output(&mut self, on: bool) {
        self.settings.output = on;
        board::set_led(0, on);
    }

    fn output_query(&mut self) {
        self.answer(u8::from(self.settings.output));
    }

    /// Channel 1, into an open circuit.
    fn measure_voltage(&mut self) {
        let volts = self.settings.volts[0] * i64::from(self.settings.output);
        self.answer_level(volts, &VOLTS);
    }

    fn trigger_delay(&mut self, delay: Decimal) -> Result<(), Refusal> {
        self.settings.delay = self.level(delay, &SECONDS)?;
        Ok(())
    }

    fn trigger_delay_query(&mut self) {
        self.answer_level(self.settings.delay, &SECONDS);
    }

    fn trigger_count(&mut self, count: u32) -> Result<(), Refusal> {
        if !(1..=MOST_TRIGGERS).contains(&count) {
            return Err(Refusal);
        }
        self.settings.count = count;
        Ok(())
    }

    fn trigger_count_query(&mut self) {
        self.answer(self.settings.count);
    }

    /// The language cannot arm a trigger, so none is ever pending.
    fn abort(&mut self) {}

    fn system_error(&mut self) {
        let (code, text) = self.errors.pop();
        self.answer(format_args!("{code},\"{text}\""));
    }

    fn text(&mut self, text: Text<'_>) {
        let width = self.settings.display.capacity();
        self.settings.display = text.iter().copied().take(width).collect();
    }

    fn text_query(&mut self) {
        self.answer('"');
        for piece in self.settings.display.split_inclusive(|&byte| byte == b'"') {
            serial::write(piece);
            if piece.ends_with(b"\"") {
                serial::write(b"\"");
            }
        }
        serial::write(b"\"");
    }

    fn block_piece(&mut self, piece: Piece<'_>) -> Result<(), Refusal> {
        let sum = &mut self.staged.block_sum;
        piece
            .bytes
            .iter()
            .for_each(|&byte| *sum = sum.wrapping_add(byte.into()));
        Ok(())
    }

    /// A block may be far larger than the RAM, so the display shows its length and sum.
    fn data(&mut self, length: u32) {
        let display = &mut self.settings.display;
        display.clear();
        // Nine digits of length and ten of sum fit.
        let _ = write!(display, "{length} bytes sum {}", self.staged.block_sum);
    }

    fn min(&mut self) -> Decimal {
        self.name(|_| 0)
    }

    fn max(&mut self) -> Decimal {
        self.name(|range| range.max)
    }

    fn default(&mut self) -> Decimal {
        self.name(|range| range.default)
    }

    fn accepted(&mut self, accepted: Accepted) {
        self.end_unit(accepted.last);
    }

    fn rejected(&mut self, rejection: &Rejection<'_>) {
        self.status.note_error(self.errors.push(rejection));
        self.end_unit(true);
    }
}
