//! Parses what follows `=>`: a value, or the call of an action.

use super::cursor::Cursor;
use super::mistake::{Checked, wrong};
use super::scan::Kind;
use super::syntax::{Argument, Call, Outcome, Source};
use crate::grammar::{Constant, Type};
use crate::limits;

const CALL: &str = "led(index: u8, on = true)";

pub fn outcome(cursor: &mut Cursor<'_>) -> Checked<Outcome> {
    if cursor.token(1).kind == Kind::Mark("(") {
        return call(cursor).map(Outcome::Call);
    }
    if matches!(cursor.token(1).kind, Kind::Name(_))
        && !cursor.token(1).opens_line
        && cursor.keyword("round")
    {
        return cursor.name("a label", "=> round n").map(Outcome::Round);
    } else if let Some(text) = cursor.text()? {
        return Ok(Outcome::Text(text));
    } else if let Some(constant) = cursor.constant()? {
        return Ok(Outcome::Constant(constant));
    }
    let label = cursor.name(
        "an action, a label or a constant",
        "=> led(index), => index or => true",
    )?;
    if !cursor.mark("*") {
        return Ok(Outcome::Label(label));
    }
    let span = cursor.span();
    match cursor.constant()? {
        Some(factor) if power_of_ten(factor).is_some() || whole(factor).is_some() => {
            Ok(Outcome::Scale(label, factor))
        }
        _ => wrong(
            span,
            "a value can be scaled only by a positive whole number or a power of ten",
            "write a factor such as 60000 or 1e-3, or compute the value in an action",
        ),
    }
}

pub fn power_of_ten(factor: Constant) -> Option<i8> {
    match factor {
        Constant::Number {
            mantissa: mantissa @ 1..,
            exponent,
        } if 10i128.pow(mantissa.ilog10()) == mantissa => {
            i8::try_from(exponent + mantissa.ilog10() as i16).ok()
        }
        _ => None,
    }
}

/// The factor, if it is a positive whole number.
pub fn whole(factor: Constant) -> Option<i64> {
    let Constant::Number {
        mantissa: mantissa @ 1..,
        exponent,
    } = factor
    else {
        return None;
    };
    lr_core_nostd::Decimal::new(mantissa.try_into().ok()?, exponent).to_fixed(0)
}

pub fn call(cursor: &mut Cursor<'_>) -> Checked<Call> {
    let name = cursor.name("an action", CALL)?;
    cursor.require("(", CALL)?;
    let mut arguments = Vec::new();
    while !cursor.mark(")") {
        let name = cursor.name("a label, or a name and a constant", CALL)?;
        let kind = if cursor.mark(":") {
            Some(cursor.value_type()?)
        } else {
            None
        };
        let (least, most) = kind
            .and_then(Type::range)
            .unwrap_or((i64::MIN.into(), i64::MAX.into()));
        let range = cursor.range(least, most)?;
        let source = cursor.mark("=").then(|| source(cursor)).transpose()?;
        arguments.push(Argument {
            name,
            kind,
            range,
            source,
        });
        if arguments.len() > limits::RULE_LENGTH {
            return cursor.expected(
                &format!(
                    "`)`, as an action takes at most {} arguments",
                    limits::RULE_LENGTH
                ),
                CALL,
            );
        }
        if !cursor.mark(",") && *cursor.peek() != Kind::Mark(")") {
            return cursor.expected("`,` or `)`", CALL);
        }
    }
    Ok(Call {
        name,
        arguments,
        fallible: cursor.mark("?"),
    })
}

fn source(cursor: &mut Cursor<'_>) -> Checked<Source> {
    Ok(if let Some(text) = cursor.text()? {
        Source::Text(text)
    } else if let Some(constant) = cursor.constant()? {
        Source::Constant(constant)
    } else {
        Source::Label(cursor.name("a constant or a label", CALL)?)
    })
}
