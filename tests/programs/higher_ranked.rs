//! Functions whose names start with `fails` are rejected by the borrow checker; the others compile.

pub trait Reads<'a> {}
impl<'a> Reads<'a> for u8 {}
impl Reads<'static> for u16 {}

pub struct Tied<'a>(&'a mut &'a u8);
impl<'a, 'b: 'a> Reads<'a> for Tied<'b> {}

fn for_any<T: for<'a> Reads<'a>>(_: T) {}
fn calls(_: impl for<'a> Fn(&'a u8) -> &'a u8) {}
fn lends<R>(_: impl for<'a> FnOnce(&'a u8) -> R) {}

pub fn general_impl() {
    for_any(1u8);
}

pub fn general_pointer(f: for<'a, 'b> fn(&'a u8, &'b u8) -> &'a u8) -> for<'c> fn(&'c u8, &'c u8) -> &'c u8 {
    f
}

pub fn general_closure() {
    calls(|x| x);
}

pub fn outlives_every_lifetime(tied: Tied<'static>) {
    for_any(tied);
}

pub fn fails_special_impl() {
    for_any(1u16);
}

pub fn fails_to_outlive_every_lifetime<'b>(tied: Tied<'b>) {
    for_any(tied);
}

pub fn fails_special_closure() {
    let first = |x| x;
    calls(first);
}

pub fn fails_special_pointer<'k>(f: fn(&'k u8)) {
    let _: &for<'a> fn(&'a u8) = &(f as fn(_));
}

pub fn requires_of_its_creator<'a: 'b, 'b>(slot: &mut &'b u8, value: &'a u8) {
    let mut store = || *slot = value;
    store();
}

pub fn requires_through_two_closures<'a: 'b, 'b>(slot: &mut &'b u8, value: &'a u8) {
    (|| (|| *slot = value)())();
}

pub fn fails_its_closure<'a, 'b>(slot: &mut &'b u8, value: &'a u8) {
    let mut store = || *slot = value;
    store();
}

pub fn fails_by_leaking_the_argument() {
    let mut kept = None;
    calls(|x| x);
    lends(|x| kept = Some(x));
}

pub fn fails_by_returning_the_argument() {
    lends(|x| x);
}
