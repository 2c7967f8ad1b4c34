//! Noticing that the editor has died, where something else keeps our input open.

/// Calls `then` once `process` is gone. One that cannot be seen now, as from within a container, is not watched.
#[cfg(unix)]
pub fn when_gone(process: u32, then: impl FnOnce() + Send + 'static) {
    use rustix::process::{Pid, test_kill_process};
    let Some(process) = i32::try_from(process).ok().and_then(Pid::from_raw) else { return };
    if test_kill_process(process).is_ok() {
        std::thread::spawn(move || {
            while test_kill_process(process).is_ok() {
                std::thread::sleep(std::time::Duration::from_millis(500));
            }
            then();
        });
    }
}

/// Elsewhere the end of the input has to do.
#[cfg(not(unix))]
pub fn when_gone(_process: u32, _then: impl FnOnce() + Send + 'static) {}
