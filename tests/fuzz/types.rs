//! The reader of rustc's types. What it prints of a type that it knows must read back as the same.

#![no_main]

use region_rustc::reprint_type;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Some(printed) = reprint_type(text) {
        assert_eq!(reprint_type(&printed).as_ref(), Some(&printed));
    }
});
