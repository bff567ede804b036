//! Threads for the work that runs in parallel.

use montes_algebra::Result;

/// A pool of so many threads, or of one for each core. rayon's global pool is never used, as it
/// does not survive a fork.
#[cfg(not(target_family = "wasm"))]
pub fn pool(threads: Option<usize>) -> Result<rayon::ThreadPool> {
    let built = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(16 << 20)
        .build();
    built
        .map_err(|error| montes_algebra::Error::input(format!("cannot start the threads: {error}")))
}

/// A browser has one thread, on which rayon runs parallel iterators in turn.
#[cfg(target_family = "wasm")]
pub fn pool(_threads: Option<usize>) -> Result<OneThread> {
    Ok(OneThread)
}

#[cfg(target_family = "wasm")]
pub struct OneThread;

#[cfg(target_family = "wasm")]
impl OneThread {
    pub fn install<T>(&self, work: impl FnOnce() -> T) -> T {
        work()
    }

    pub fn broadcast(&self, work: impl Fn(())) {
        work(());
    }
}
