//! Answering a stream of items on several threads, in order and in bounded memory.
//!
//! Each thread takes a batch, answers it, and hands in the text. Whoever holds the next text in
//! order writes it. Batches grow while items are quick, and one that turns out slow is cut short,
//! so that finished answers are not held back.

use super::chunk::Chunk;
use super::outcome::Stop;
use montes_algebra::clock::Instant;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The text of so many answers stays in the processor's cache.
const LARGEST_BATCH: usize = 256;
/// A batch aims to take this long, and is cut short at twenty times that.
const BATCH_TIME: Duration = Duration::from_millis(2);
/// No new batch is started while this many bytes wait behind a slow item.
const MOST_WAITING: usize = 32 << 20;

struct State<T, W> {
    /// Items given back from slow batches, by their numbers.
    returned: BTreeMap<u64, T>,
    /// Finished chunks, by their first numbers, and their total size.
    waiting: BTreeMap<u64, Chunk>,
    waiting_size: usize,
    written: u64,
    /// The number of items, once the source has ended.
    total: Option<u64>,
    stop: Option<Stop>,
    write: W,
}

struct Pipeline<T, R, W> {
    /// The source, and the number of items taken from it.
    source: Mutex<(R, u64)>,
    state: Mutex<State<T, W>>,
    changed: Condvar,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `read` adds up to the given number of items, and none only at the end.
pub fn run<T: Send>(
    threads: usize,
    read: impl FnMut(usize, &mut VecDeque<T>) + Send,
    answer: impl Fn(T, &mut Chunk) + Sync,
    write: impl FnMut(Chunk) -> Result<(), Stop> + Send,
) -> Result<(), Stop> {
    let state = State {
        returned: BTreeMap::new(),
        waiting: BTreeMap::new(),
        waiting_size: 0,
        written: 0,
        total: None,
        stop: None,
        write,
    };
    let pipeline = Pipeline {
        source: Mutex::new((read, 0)),
        state: Mutex::new(state),
        changed: Condvar::new(),
    };
    if threads == 1 {
        pipeline.work(&answer);
    } else {
        montes_query::pool(Some(threads))?.broadcast(|_| pipeline.work(&answer));
    }
    lock(&pipeline.state).stop.take().map_or(Ok(()), Err)
}

impl<T, R: FnMut(usize, &mut VecDeque<T>), W: FnMut(Chunk) -> Result<(), Stop>> Pipeline<T, R, W> {
    fn work(&self, answer: &impl Fn(T, &mut Chunk)) {
        let (mut batch, mut size, mut room) = (VecDeque::new(), 1, 0);
        while let Some(first) = self.take(size, &mut batch) {
            let (start, mut chunk) = (
                Instant::now(),
                Chunk {
                    text: String::with_capacity(room),
                    ..Chunk::default()
                },
            );
            while let Some(item) = batch.pop_front() {
                answer(item, &mut chunk);
                chunk.items += 1;
                if chunk.items % 4 == 1 && start.elapsed() > 20 * BATCH_TIME {
                    break;
                }
            }
            let pace =
                BATCH_TIME.as_nanos() * u128::from(chunk.items) / start.elapsed().as_nanos().max(1);
            size = pace.clamp(1, LARGEST_BATCH.min(2 * size) as u128) as usize;
            room = (chunk.text.len() + chunk.text.len() / 8).min(1 << 20);
            self.hand_in(first, chunk, &mut batch);
        }
    }

    /// Fills the batch and gives the number of its first item, unless all is done.
    fn take(&self, size: usize, batch: &mut VecDeque<T>) -> Option<u64> {
        loop {
            let idle = |state: &mut State<T, W>| {
                let blocked = state
                    .total
                    .map_or(state.waiting_size > MOST_WAITING, |total| {
                        state.written < total
                    });
                state.stop.is_none() && state.returned.is_empty() && blocked
            };
            let mut state = self
                .changed
                .wait_while(lock(&self.state), idle)
                .unwrap_or_else(PoisonError::into_inner);
            if state.stop.is_some() || state.total == Some(state.written) {
                return None;
            }
            if let Some((number, item)) = state.returned.pop_first() {
                batch.push_back(item);
                return Some(number);
            }
            drop(state);
            let (read, taken) = &mut *lock(&self.source);
            read(size, batch);
            *taken += batch.len() as u64;
            if !batch.is_empty() {
                return Some(*taken - batch.len() as u64);
            }
            lock(&self.state).total = Some(*taken);
        }
    }

    fn hand_in(&self, first: u64, chunk: Chunk, unanswered: &mut VecDeque<T>) {
        let state = &mut *lock(&self.state);
        state
            .returned
            .extend((first + chunk.items..).zip(unanswered.drain(..)));
        state.waiting_size += chunk.size();
        state.waiting.insert(first, chunk);
        while let Some(chunk) = state
            .waiting
            .remove(&state.written)
            .filter(|_| state.stop.is_none())
        {
            state.waiting_size -= chunk.size();
            state.written += chunk.items;
            state.stop = (state.write)(chunk).err();
        }
        self.changed.notify_all();
    }
}

#[test]
fn order_is_kept_when_a_slow_item_cuts_its_batch_short() {
    let (mut numbers, mut all) = (0..5000u32, String::new());
    let answer = |n: u32, chunk: &mut Chunk| {
        if n % 1500 == 700 {
            std::thread::sleep(25 * BATCH_TIME);
        }
        chunk.text += &format!("{n} ");
    };
    let write = |chunk: Chunk| {
        all += &chunk.text;
        Ok(())
    };
    run(
        3,
        |size, batch| batch.extend(numbers.by_ref().take(size)),
        answer,
        write,
    )
    .unwrap();
    assert_eq!(all, (0..5000).map(|n| format!("{n} ")).collect::<String>());
}
