//! Fuzzes the detection and every reader. An input that fails belongs in `tests/io/found`.

#![no_main]

#[path = "../io/survival.rs"]
mod survival;

libfuzzer_sys::fuzz_target!(|input: &[u8]| survival::check(input));
