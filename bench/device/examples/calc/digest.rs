//! The calculator's actions, which add each result to the digest.

use lr_bench_device::board::{count_error, mix};
use lr_core_nostd::{Refusal, Rejection};

pub struct Digest;

impl super::Actions for Digest {
    fn print(&mut self, value: i32) {
        mix(value as u32);
    }

    fn logical_or(&mut self, a: i32, b: i32) -> i32 {
        (a != 0 || b != 0).into()
    }

    fn logical_and(&mut self, a: i32, b: i32) -> i32 {
        (a != 0 && b != 0).into()
    }

    fn bit_or(&mut self, a: i32, b: i32) -> i32 {
        a | b
    }

    fn bit_xor(&mut self, a: i32, b: i32) -> i32 {
        a ^ b
    }

    fn bit_and(&mut self, a: i32, b: i32) -> i32 {
        a & b
    }

    fn equal(&mut self, a: i32, b: i32) -> i32 {
        (a == b).into()
    }

    fn not_equal(&mut self, a: i32, b: i32) -> i32 {
        (a != b).into()
    }

    fn less(&mut self, a: i32, b: i32) -> i32 {
        (a < b).into()
    }

    fn less_or_equal(&mut self, a: i32, b: i32) -> i32 {
        (a <= b).into()
    }

    fn greater(&mut self, a: i32, b: i32) -> i32 {
        (a > b).into()
    }

    fn greater_or_equal(&mut self, a: i32, b: i32) -> i32 {
        (a >= b).into()
    }

    fn add(&mut self, a: i32, b: i32) -> i32 {
        a.wrapping_add(b)
    }

    fn subtract(&mut self, a: i32, b: i32) -> i32 {
        a.wrapping_sub(b)
    }

    fn multiply(&mut self, a: i32, b: i32) -> i32 {
        a.wrapping_mul(b)
    }

    fn shift_left(&mut self, a: i32, b: i32) -> Result<i32, Refusal> {
        Ok(a.wrapping_shl(b as u32))
    }

    fn shift_right(&mut self, a: i32, b: i32) -> Result<i32, Refusal> {
        Ok(a.wrapping_shr(b as u32))
    }

    fn divide(&mut self, a: i32, b: i32) -> Result<i32, Refusal> {
        a.checked_div(b).ok_or(Refusal)
    }

    fn remainder(&mut self, a: i32, b: i32) -> Result<i32, Refusal> {
        a.checked_rem(b).ok_or(Refusal)
    }

    fn negate(&mut self, a: i32) -> i32 {
        a.wrapping_neg()
    }

    fn logical_not(&mut self, a: i32) -> i32 {
        (a == 0).into()
    }

    fn complement(&mut self, a: i32) -> i32 {
        !a
    }

    fn rejected(&mut self, _: &Rejection<'_>) {
        count_error();
    }
}
