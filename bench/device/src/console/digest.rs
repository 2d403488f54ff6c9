//! The console's actions, doing the work that the C peers do.
//!
//! Every parser generated from `console.lr` has a trait of its own, so each includes this file.

use super::Actions;
use crate::board::{count_error, mix, text_value};
use lr_core_nostd::{Rejection, Text};

pub struct Digest;

impl Actions for Digest {
    fn led(&mut self, index: u32, on: bool) {
        mix(1);
        mix(index);
        mix(on.into());
    }

    fn pwm(&mut self, channel: u32, duty: u32) {
        mix(2);
        mix(channel);
        mix(duty);
    }

    fn set(&mut self, name: Text<'_>, value: u32) {
        mix(3);
        mix(text_value(&name));
        mix(value);
    }

    fn get(&mut self, name: Text<'_>) {
        mix(4);
        mix(text_value(&name));
    }

    fn say(&mut self, text: Text<'_>) {
        mix(5);
        mix(text_value(&text));
    }

    fn reset(&mut self) {
        mix(6);
    }

    fn or(&mut self, a: u32, b: u32) -> u32 {
        a | b
    }

    fn and(&mut self, a: u32, b: u32) -> u32 {
        a & b
    }

    fn add(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_add(b)
    }

    fn sub(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_sub(b)
    }

    fn mul(&mut self, a: u32, b: u32) -> u32 {
        a.wrapping_mul(b)
    }

    fn negate(&mut self, a: u32) -> u32 {
        a.wrapping_neg()
    }

    fn var(&mut self, name: Text<'_>) -> u32 {
        text_value(&name)
    }

    fn rejected(&mut self, _: &Rejection<'_>) {
        count_error();
    }
}
