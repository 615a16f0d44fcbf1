//! No text panics the script parser or its messages, and a step reads back as it is written.
//!
//! Scripts are only parsed, never run.

#![no_main]

use std::path::Path;

use keyproof::internal::run::Test;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parse = |text: &str| Test::parse(text, Path::new("fuzz.keys"));
    match parse(text) {
        Ok(test) => {
            for written in test.steps().map(ToString::to_string) {
                let again = parse(&format!("run x\nsize 1000x1000\n{written}"))
                    .unwrap_or_else(|error| panic!("{error}"));
                assert_eq!(again.steps().next().map(ToString::to_string), Some(written));
            }
        }
        Err(error) => assert!(!error.to_string().contains('\x1b'), "a message holds an escape sequence"),
    }
});
