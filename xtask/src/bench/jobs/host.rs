//! What a job's firmware must report, worked out on the host by the untyped parser.

use anyhow::Result;
use lr_core_nostd::untyped::{Args, Handler, Items, Parser, Slot, Value};
use lr_core_nostd::{Accepted, Blob, Decimal, ErrorKind, Piece, Refusal, Rejection, Text};

/// The records of an input, and a digest of every argument of their actions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Work {
    pub accepted: u32,
    pub rejected: u32,
    pub digest: u32,
}

pub fn work(blob: &[u8], input: &[u8]) -> Result<Work> {
    let blob = Blob::open(blob)?;
    let needs = blob.needs();
    let (mut stack, mut text) = (vec![Slot::EMPTY; needs.stack], vec![0; needs.text]);
    let mut parser = Parser::with_memory(blob, &mut stack, &mut text)?;
    let mut digest = Digest {
        declarations: blob.declarations().collect(),
        work: Work::default(),
    };
    parser.feed(input, &mut digest);
    parser.finish(&mut digest);
    Ok(digest.work)
}

/// Does as `bench/jobs/examples/firmware/digest.rs` does.
struct Digest<'a> {
    /// Such as `add(a:u32,b:u32?)u32`.
    declarations: Vec<&'a str>,
    work: Work,
}

impl Digest<'_> {
    fn mix(&mut self, word: u32) {
        self.work.digest = self.work.digest.wrapping_mul(31).wrapping_add(word);
    }

    /// What an argument of this type adds to the digest.
    fn words(&self, args: &Args<'_>, index: usize, kind: &str) -> Result<Vec<u32>, ErrorKind> {
        if kind.starts_with("u8{") {
            let items = args.get::<Option<Items<'_, u8>>>(index)?;
            return Ok(items.into_iter().flatten().map(u32::from).collect());
        }
        let mut word = word(args, index, kind)?;
        if kind.starts_with(char::is_uppercase) {
            // The firmware counts from the enum's first value. A job's grammar delivers them all.
            let of = format!("{}.", kind.trim_end_matches('?'));
            let first = self.declarations.iter().position(|it| it.starts_with(&of));
            word = word.map(|place| place - first.unwrap_or(0) as u32);
        }
        Ok(Vec::from_iter(word))
    }
}

/// What an argument of this type adds to the digest, unless it is absent.
fn word(args: &Args<'_>, index: usize, kind: &str) -> Result<Option<u32>, ErrorKind> {
    macro_rules! get {
        ($type:ty, $word:expr) => {
            args.get::<Option<$type>>(index)?.map($word)
        };
    }
    let fold = |long: i64| (long ^ long >> 32) as u32;
    Ok(match kind.trim_end_matches('?') {
        "bool" => get!(bool, u32::from),
        "u8" | "char" => get!(u8, u32::from),
        "u16" => get!(u16, u32::from),
        "i8" => get!(i8, |it| it as u32),
        "i16" => get!(i16, |it| it as u32),
        "i32" => get!(i32, |it| it as u32),
        "u64" | "f64" => get!(u64, |it| fold(it as i64)),
        "i64" => get!(i64, fold),
        "decimal" => get!(Decimal, |it| fold(it.mantissa()) ^ it.exponent() as u32),
        "text" => get!(Text<'_>, |it| it
            .first()
            .map_or(0, |&first| u32::from(first) + it.len() as u32)),
        _ => get!(u32, |it| it),
    })
}

impl Handler for Digest<'_> {
    fn call(&mut self, action: usize, args: Args<'_>) -> Result<Value, ErrorKind> {
        let parts: Vec<_> = self.declarations[action].split(['(', ')']).collect();
        let kinds = parts[1].split(',').filter_map(|it| it.split_once(':'));
        let words = kinds
            .enumerate()
            .map(|(index, (_, kind))| self.words(&args, index, kind));
        // An action is not called at all if one of its arguments is out of range.
        for word in words.collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
            self.mix(word);
        }
        Ok(match parts[2] {
            "decimal" => Value::new(Decimal::new(1, 0)),
            "char" => Value::new('a'),
            _ => Value::new(1u32),
        })
    }

    fn piece(&mut self, _: usize, piece: Piece<'_>) -> Result<(), Refusal> {
        piece.bytes.iter().for_each(|&byte| self.mix(byte.into()));
        Ok(())
    }

    fn accepted(&mut self, record: Accepted) {
        self.work.accepted += u32::from(record.last);
    }

    fn rejected(&mut self, _: &Rejection<'_>) {
        self.work.rejected += 1;
    }
}
