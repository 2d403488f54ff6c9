//! Parses a console script with each contestant, and prints a line for each: its name, the
//! nanoseconds of its best round, and its digest.

mod descent;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{env, fs};

use logos::Logos;
use lr_bench_device::console::{BLOB, Digest, Parser};
use lr_bench_device::{board, lexer};

lalrpop_util::lalrpop_mod!(script);

/// Many short rounds, taken in turn, so that each contestant has some that nothing disturbed.
const ROUNDS: usize = 300;

type Contestant<'a> = (&'a str, &'a dyn Fn(&[u8]));

fn main() -> Result<(), Box<dyn Error>> {
    let script = fs::read(env::args_os().nth(1).ok_or("name a console script")?)?;
    let contestants: [Contestant<'_>; 4] = [
        ("lr-builtin", &|script| {
            Parser::new().feed(script, &mut Digest);
        }),
        ("lr-flashed", &|script| {
            let mut parser = Parser::load(black_box(BLOB)).expect("the parser's own blob");
            parser.feed(script, &mut Digest);
        }),
        ("LALRPOP+logos", &|script| {
            let tokens = lexer::Token::lexer(script).map(Result::ok);
            if script::ScriptParser::new().parse(tokens).is_err() {
                board::count_error();
            }
        }),
        ("descent+logos", &descent::parse),
    ];
    let mut results = contestants.map(|_| (Duration::MAX, 0));
    for _ in 0..ROUNDS {
        for ((_, parse), (best, digest)) in contestants.iter().zip(&mut results) {
            let start = Instant::now();
            parse(black_box(&script));
            *best = start.elapsed().min(*best);
            *digest = board::DIGEST.take();
        }
    }
    for ((name, _), (best, digest)) in contestants.iter().zip(results) {
        println!("{name} {} {digest}", best.as_nanos());
    }
    Ok(())
}
