//! The files of a facts directory, each behind a line `=RELATION`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let open = |relation: &str| {
        let mut files = bytes.split(|&it| it == b'=');
        Ok(files.find_map(|it| it.strip_prefix(relation.as_bytes())?.strip_prefix(b"\n")))
    };
    if let Ok(problem) = region_ir::formats::facts::read("f", open) {
        region_fuzz::exercise(&problem);
    }
});
