//! Calls the runtime with arguments that the optimiser cannot see. It is linked and never run.
//!
//! The panic handler calls a function that is defined nowhere, so the program links only if the
//! optimiser has shown that no panic can be reached. `docs/reference/runtime.md` says what that
//! covers.

#![no_std]
#![no_main]

mod opaque;

use core::pin::pin;
use core::task::{Context, Waker};

use lr_core_nostd::console::Console;
use lr_core_nostd::update::{Guard, Image, Partition, PublicKey, Safeguards, Session, Slot, Slots};
use lr_core_nostd::{Blob, Decimal, Firmware, Rejection, Text, untyped};

use opaque::{Opaque, any, keep};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn a_panic_path_is_linked() -> !;
    }
    a_panic_path_is_linked()
}

/// Calls a parser's methods in any order, from any state.
macro_rules! drive {
    ($parser:expr, $($input:ident)+) => {{
        let parser = core::hint::black_box($parser);
        $(drive!(@$input parser);)+
        parser.finish(&mut Opaque);
        parser.abandon(&mut Opaque);
        parser.silence(&mut Opaque);
        parser.overrun(&mut Opaque);
        parser.reset();
        keep(parser.is_idle());
        parser.expected().for_each(keep);
    }};
    (@bytes $parser:ident) => {
        $parser.feed(any(), &mut Opaque);
        keep($parser.receive_from(&mut Opaque, &mut [0; 16], &mut Opaque));
        keep($parser.read_from(&mut Opaque, &mut [0; 16], &mut Opaque));
        let console: &mut Console<80, 200> = any();
        console.prompt(&mut Opaque);
        keep(console.feed(any(), $parser, &mut Opaque));
        console.overrun(&mut Opaque);
    };
    (@tokens $parser:ident) => {
        $parser.push(any(), any(), &mut Opaque);
        $parser.finish_at(any(), &mut Opaque);
    };
}

macro_rules! generated {
    ($($name:ident: $input:ident),*) => {
        $(mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        })*

        fn generated_parsers() {$(
            let mut built_in = $name::Parser::new();
            drive!(&mut built_in, $input);
            if let Ok(parser) = &mut $name::Parser::open(any()) {
                drive!(parser, $input);
            }
            if let Ok(parser) = &mut $name::Parser::load(any()) {
                drive!(parser, $input);
            }
        )*}
    };
}

generated!(
    cobs: bytes,
    compact: bytes,
    dense: bytes,
    fast: bytes,
    fields: bytes,
    frames: bytes,
    large: bytes,
    precedence: bytes,
    shell: bytes,
    silence: bytes,
    tokens: tokens,
    tuned_for_speed: bytes,
    units: bytes,
    values: bytes
);

fn pulled_commands() {
    let commands: &mut units::Commands<units::Opened<'_>> = any();
    keep(commands.next(any(), &mut Opaque));
    commands.refuse();
    keep(commands.is_idle());
    let console: &mut Console<80, 200> = any();
    keep(console.next_command(any(), commands, &mut Opaque));
    keep(any::<&mut shell::Commands>().next(any(), &mut Opaque));
    keep(any::<&mut silence::Commands>().next(any(), &mut Opaque));
}

fn report(rejection: &Rejection<'_>) {
    keep((rejection.error().column(), rejection.range()));
    rejection.expected().for_each(keep);
}

fn untyped_parser() {
    if let Ok(parser) = &mut untyped::Parser::with_memory(any(), any(), any()) {
        drive!(&mut *parser, bytes tokens);
        let (mut reader, mut buffer, mut handler) = (Opaque, [0; 16], Opaque);
        poll_once(parser.receive_from_async(&mut reader, &mut buffer, &mut handler));
        poll_once(parser.read_from_async(&mut reader, &mut buffer, &mut handler));
    }
}

/// Rust's own futures panic if they are polled after their end.
#[inline(always)]
fn poll_once(future: impl Future) {
    keep(pin!(future).poll(&mut Context::from_waker(Waker::noop())));
}

fn loader() {
    keep(Blob::open(any()));
    keep(any::<Firmware>().check(any()));
    let blob: Blob = any();
    keep((blob.crc(), blob.needs()));
    blob.signatures().for_each(keep);
    blob.declarations().for_each(keep);
    blob.tokens().for_each(keep);
}

fn values() {
    let decimal: Decimal = any();
    keep((decimal.to_fixed(any()), decimal.round_to(any())));
    keep((decimal.to_f32(), decimal.to_f64()));
    keep(decimal == any());
    keep(any::<Text>().as_str());
}

fn updates() {
    keep(Image::open(any()).map(|image| image.serial()));
    keep(PublicKey::from_der(any()));
    update(&mut Slots::new(Opaque, Opaque, any()));

    let Ok([first, second]) = Partition::<Opaque>::pair(any(), any(), any()) else {
        return;
    };
    // These may have a key, but Ed25519 itself is behind a pointer, and is not linked.
    let mut slots = Slots::new(first, second, any()).guarded(any::<Safeguards>());
    update(&mut slots);
    let (_, mut spare) = slots.split();
    keep(spare.begin_trial(any(), any(), any()));
    keep(&mut spare);
    spare.elapse(any());
    keep((
        spare.confirm(),
        spare.should_switch(any()),
        spare.passed_over(),
    ));
}

fn update(slots: &mut Slots<'_, impl Slot, 32, impl Guard>) {
    let (current, mut spare) = slots.split();
    keep((current, &mut spare));
    keep(spare.begin(any(), any()));
    keep(spare.write(any()));
    keep(spare.commit(|image| opaque::call(image)));
    let mut session: Session = any();
    session.elapse(any());
    keep(session.feed(any(), &mut spare, |image| opaque::call(image)));
    keep(slots.roll_back());
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    // They take most of the time to build, and the control does not need them.
    if !cfg!(feature = "planted-panic") {
        generated_parsers();
        pulled_commands();
    }
    untyped_parser();
    loader();
    values();
    updates();
}
