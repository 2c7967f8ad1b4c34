//! Each function named for an error code fails with it. Its `_repaired` twin compiles.

pub struct Guard<'a>(&'a mut u32);

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        *self.0 += 1;
    }
}

pub struct Pair {
    left: Vec<u32>,
    right: Vec<u32>,
}

fn consume<T>(_: T) {}

pub fn e0499_twice(total: &mut u32) {
    let first = &mut *total;
    let second = &mut *total;
    *first += 1;
    *second += 1;
}

pub fn e0499_twice_repaired(total: &mut u32) {
    let first = &mut *total;
    *first += 1;
    let second = &mut *total;
    *second += 1;
}

pub fn e0499_loop(mut total: u32) {
    let mut kept = Vec::new();
    for _ in 0..3 {
        kept.push(&mut total);
    }
    consume(kept);
}

pub fn e0499_loop_repaired(mut total: u32) {
    for _ in 0..3 {
        let mut kept = Vec::new();
        kept.push(&mut total);
        consume(kept);
    }
}

pub fn e0499_two_phase(mut items: Vec<u32>) {
    let all = &mut items;
    items.push(1);
    all.clear();
}

pub fn e0499_two_phase_repaired(mut items: Vec<u32>) {
    let all = &mut items;
    all.clear();
    items.push(1);
}

pub fn e0502_iterating(items: &mut Vec<u32>) {
    for item in items.iter() {
        items.push(*item);
    }
}

pub fn e0502_iterating_repaired(items: &mut Vec<u32>) {
    for index in 0..items.len() {
        items.push(items[index]);
    }
}

pub fn e0502_two_phase(mut items: Vec<usize>) {
    let view = &items;
    items.push(view.len());
    consume(view);
}

pub fn e0502_two_phase_repaired(mut items: Vec<usize>) {
    items.push(items.len());
}

pub fn e0502_field(pair: &mut Pair) {
    let left = &mut pair.left;
    let length = pair.left.len();
    left.truncate(length);
}

pub fn e0502_field_repaired(pair: &mut Pair) {
    let left = &mut pair.left;
    let length = pair.right.len();
    left.truncate(length);
}

pub fn e0503_read(mut total: u32) -> u32 {
    let writer = &mut total;
    let doubled = total * 2;
    *writer = doubled;
    doubled
}

pub fn e0503_read_repaired(mut total: u32) -> u32 {
    let doubled = total * 2;
    let writer = &mut total;
    *writer = doubled;
    doubled
}

pub fn e0503_until_the_drop(mut total: u32) -> u32 {
    let _guard = Guard(&mut total);
    total + 1
}

pub fn e0503_until_the_drop_repaired(mut total: u32) -> u32 {
    let guard = Guard(&mut total);
    drop(guard);
    total + 1
}

pub fn e0505_move(name: String) {
    let view = name.as_str();
    consume(name);
    consume(view);
}

pub fn e0505_move_repaired(name: String) {
    let view = name.as_str();
    consume(view);
    consume(name);
}

pub fn e0506_reborrow(mut total: u32) {
    let outer = &mut total;
    let inner = &mut *outer;
    total = 2;
    *inner += 1;
    consume(total);
}

pub fn e0506_reborrow_repaired(mut total: u32, mut other: u32) {
    let mut outer = &mut total;
    let inner = &mut *outer;
    outer = &mut other;
    *outer = 2;
    *inner += 1;
}

pub fn e0506_replace(mut name: String) {
    let view = &name;
    name = String::new();
    consume(view);
    consume(name);
}

pub fn e0506_replace_repaired(mut name: String) {
    let view = &name;
    consume(view);
    name = String::new();
    consume(name);
}

pub fn e0506_loop(mut total: u32) {
    let view = &total;
    while *view < 3 {
        total += 1;
    }
}

pub fn e0506_loop_repaired(mut total: u32) {
    let mut view = &total;
    while *view < 3 {
        total += 1;
        view = &total;
    }
}

pub fn e0515_local(seed: &str) -> &str {
    let copy = seed.to_owned();
    let view = copy.as_str();
    view
}

pub fn e0515_local_repaired(seed: &str) -> &str {
    let copy = seed;
    let view = copy.trim();
    view
}

pub fn e0597_block() {
    let view;
    {
        let name = String::new();
        view = &name;
    }
    consume(view);
}

pub fn e0597_block_repaired() {
    let view;
    let name = String::new();
    {
        view = &name;
    }
    consume(view);
}

pub fn e0597_drop_order() {
    let _guard;
    let mut total = 0;
    _guard = Guard(&mut total);
}

pub fn e0597_drop_order_repaired() {
    let mut total = 0;
    let _guard;
    _guard = Guard(&mut total);
}

pub fn e0713_destructor<'a>(guard: Guard<'a>) -> &'a mut u32 {
    &mut *guard.0
}

pub fn e0713_destructor_repaired<'a>(guard: &'a mut Guard<'_>) -> &'a mut u32 {
    &mut *guard.0
}

pub fn e0716_temporary() {
    let view = String::new().as_str();
    consume(view);
}

pub fn e0716_temporary_repaired() {
    let name = String::new();
    let view = name.as_str();
    consume(view);
}
