//! The benchmark: `cargo bench --bench speed [FILTER]`. It ends with a table of the ratios.

#![allow(unreachable_pub, reason = "a binary exports nothing")]

mod cargo;
mod child;
mod clock;
mod editor;
mod loans;
mod processes;
mod solving;

/// For petgraph, which recurses once for each link of a chain.
const STACK: usize = 4 << 30;

fn main() {
    if child::run_if_asked() {
        return;
    }
    let everything = || {
        let mut clock = clock::Clock::new();
        solving::real_bodies(&mut clock);
        processes::instructions(&mut clock);
        solving::shapes(&mut clock);
        processes::memory(&mut clock);
        loans::beside_polonius(&mut clock);
        loans::many_loans(&mut clock);
        loans::many_places(&mut clock);
        cargo::after_an_edit(&mut clock);
        cargo::explain_a_line(&mut clock);
        cargo::all_loans(&mut clock);
        editor::hovers(&mut clock);
        processes::notation(&mut clock);
        processes::verify(&mut clock);
        clock.print();
    };
    std::thread::Builder::new().stack_size(STACK).spawn(everything).unwrap().join().unwrap();
}
