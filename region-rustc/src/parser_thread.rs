//! Where `syn` runs.

/// The parser recurses as deeply as the source nests.
const STACK_BYTES: usize = 256 << 20;

/// Runs a parser on a thread of its own. That gives it room, and frees the text that `proc_macro2`
/// keeps for each thread.
pub(crate) fn on_parser_thread<T: Send + Default>(parse: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, parse);
        thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_default()
    })
}
