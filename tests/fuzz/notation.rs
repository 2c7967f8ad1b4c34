//! Any text as notation.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    match region_ir::formats::notation::read(&text) {
        Ok(bodies) => bodies.iter().for_each(|it| region_fuzz::exercise(it.problem())),
        Err(errors) => assert!(errors.iter().all(|it| text.get(it.place()).is_some())),
    }
});
