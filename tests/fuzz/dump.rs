//! A dump and its two graphs, one after the other.

#![no_main]

use region_ir::formats::dump::{DumpError, Header, Mir};

fn read(text: &str) -> Result<(), DumpError> {
    let mut files = text.split("digraph");
    let dump = files.next().unwrap_or_default();
    let mir = Mir::read(dump);
    std::hint::black_box((mir.statements().count(), mir.locals().flat_map(|it| it.regions()).count()));
    let mut header = Header::read(dump)?;
    files.next().map(|it| header.read_regions_graph(it)).transpose()?;
    files.next().map(|it| header.read_scc_graph(it)).transpose()?;
    region_fuzz::exercise(&header.finish()?.0);
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = read(&String::from_utf8_lossy(bytes));
});
