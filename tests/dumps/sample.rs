// The dumps beside this file are made from it, in this directory, by the rustc that names their folder:
// RUSTC_BOOTSTRAP=sample rustc sample.rs --crate-name=sample --crate-type=lib --edition=2024 --emit=metadata \
//     -Zdump-mir=nll -Zdump-mir-graphviz -Zdump-mir-dir=1.95
// Of what that writes, the `*.nll.0.mir` and `*.regioncx.*.dot` files are kept.

pub fn pick<'long, 'short>(_: &'long u8, other: &'short u8) -> &'long u8 {
    let kept = other;
    kept
}

pub fn hide<'a>(value: &'a u8) -> impl Sized + use<'a> {
    value
}

pub fn store<'a: 'b, 'b>(slot: &mut &'b u8, value: &'a u8) {
    (|| *slot = value)();
}

pub fn narrow(f: for<'a, 'b> fn(&'a u8, &'b u8)) -> for<'c> fn(&'c u8, &'c u8) {
    f
}
