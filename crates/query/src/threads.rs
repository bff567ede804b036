//! Threads for the work that runs in parallel.

use montes_algebra::{Error, Result};

/// A pool of so many threads, or of one for each core. rayon's global pool is never used, as it
/// does not survive a fork.
pub fn pool(threads: Option<usize>) -> Result<rayon::ThreadPool> {
    let built = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .stack_size(16 << 20)
        .build();
    built.map_err(|error| Error::input(format!("cannot start the threads: {error}")))
}
