//! Shares a few worker processes among the threads that have text to tokenize.
//!
//! Workers start when they are needed, up to one for each core. A thread holds an `Arc` of its
//! worker while it waits for the reply, so the reference count says how busy a worker is.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

use super::process::{Answer, Priority, Process};
use super::protocol::{Request, frame};
use super::{Cache, Crash, ParseError};
use crate::lang::{Language, Mode, Tokens};
use crate::system;

/// How many texts of a batch a worker may have at once.
const BATCH_DEPTH: usize = 3;
/// How many results of a pipeline may wait for its consumer before its threads pause.
const PIPELINE_BACKLOG: usize = 64;

/// Runs `PROGRAM worker` on demand. A dead worker costs the text that it was given.
pub struct WorkerPool {
    program: PathBuf,
    size: usize,
    timeout: Duration,
    pub cache: Option<Cache>,
    pub duty: Duty,
    /// Each request in progress holds a reference to its worker.
    workers: Mutex<Vec<Arc<Process>>>,
    /// Signalled when a request ends.
    freed: Condvar,
    #[cfg(test)]
    is_in_process: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// Each text goes to the first worker that is free, so none waits behind a slow one.
    Queries,
    /// The same, but the workers yield the processor to whoever else wants it.
    Checks,
    /// A worker gets its next texts before it has answered, so it never waits.
    Batch,
    /// A batch that yields the processor to whoever else wants it.
    Background,
}

impl Duty {
    /// How many requests a worker may have at once.
    fn depth(self) -> usize {
        match self {
            Self::Queries | Self::Checks => 1,
            Self::Batch | Self::Background => BATCH_DEPTH,
        }
    }

    fn priority(self) -> Priority {
        match self {
            Self::Queries | Self::Batch => Priority::Normal,
            Self::Checks | Self::Background => Priority::Low,
        }
    }
}

impl WorkerPool {
    /// A pool with one worker of this program for each core.
    pub fn new(timeout: Duration) -> io::Result<Self> {
        Ok(Self::of_program(system::this_program()?, timeout))
    }

    pub fn of_program(program: PathBuf, timeout: Duration) -> Self {
        let size = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Self {
            program,
            size,
            timeout,
            cache: None,
            duty: Duty::Batch,
            workers: Mutex::default(),
            freed: Condvar::new(),
            #[cfg(test)]
            is_in_process: false,
        }
    }

    /// A pool that starts no process, but tokenizes on the calling thread, with no time limit.
    #[cfg(test)]
    pub fn in_process() -> Self {
        Self {
            is_in_process: true,
            ..Self::of_program(PathBuf::new(), Duration::MAX)
        }
    }

    /// Blocks until a worker is free and has answered.
    pub fn tokenize(
        &self,
        language: Language,
        mode: Mode,
        text: &str,
    ) -> Result<Vec<Tokens>, ParseError> {
        #[cfg(test)]
        if self.is_in_process {
            return Ok(crate::lang::Tokenizer::default().tokenize(language, mode, text));
        }
        let request = frame(&Request {
            language,
            mode,
            text,
        });
        let request = Arc::new(request);
        let Some(cache) = &self.cache else {
            return decode(&self.ask(&request)?);
        };
        let key = Cache::key(&request);
        if let Some(reply) = cache.get(&key)
            && let Ok(readings) = decode(&reply)
        {
            return Ok(readings);
        }
        let reply = self.ask(&request)?;
        cache.put(key, &reply);
        decode(&reply)
    }

    /// Tries workers until one has replied to this request, or has died of it.
    fn ask(&self, request: &Arc<Vec<u8>>) -> Result<Vec<u8>, ParseError> {
        loop {
            let worker = match self.take_worker() {
                Ok(worker) => worker,
                Err(error) => {
                    // This thread may have used up a signal that another is waiting for.
                    self.freed.notify_one();
                    return Err(ParseError::Spawn(error));
                }
            };
            let answer = worker.ask(request, self.timeout);
            self.give_back(worker);
            match answer {
                Answer::Reply(reply) => return Ok(reply),
                Answer::Failed(error) => return Err(error),
                Answer::NotReached => {}
            }
        }
    }

    /// An idle worker, or else a new one, or else the least busy. Waits if even that one is full.
    fn take_worker(&self) -> io::Result<Arc<Process>> {
        let mut workers = self.workers.lock();
        loop {
            workers.retain(|worker| worker.is_running());
            match workers.iter().min_by_key(|worker| requests(worker)) {
                Some(worker) if requests(worker) == 0 => return Ok(worker.clone()),
                _ if workers.len() < self.size => {
                    let worker = Process::spawn(&self.program, self.duty.priority())?;
                    workers.push(Arc::new(worker));
                }
                Some(worker) if requests(worker) < self.duty.depth() => return Ok(worker.clone()),
                _ => self.freed.wait(&mut workers),
            }
        }
    }

    fn give_back(&self, worker: Arc<Process>) {
        // Without the lock, a thread could see the worker busy, miss this signal, and then wait.
        let _workers = self.workers.lock();
        drop(worker);
        self.freed.notify_one();
    }

    /// Ends the workers that have nothing to do. New ones start when they are needed.
    pub fn dismiss_idle(&self) {
        self.workers.lock().retain(|worker| requests(worker) > 0);
    }

    /// Runs `work` on as many threads as keep the workers busy.
    ///
    /// `consume` gets the results in the order of `items`, while later ones are still in progress.
    /// Its first error stops the work.
    pub fn pipeline<T: Send, R: Send, E>(
        &self,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> R + Sync,
        consume: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let items = Mutex::new(items.enumerate());
        let next = || items.lock().next();
        std::thread::scope(|scope| {
            let (sender, results) = mpsc::sync_channel(PIPELINE_BACKLOG);
            for _ in 0..BATCH_DEPTH * self.size {
                let sender = sender.clone();
                let work = &work;
                scope.spawn(move || {
                    while let Some((index, item)) = next() {
                        if sender.send((index, work(item))).is_err() {
                            break;
                        }
                    }
                });
            }
            drop(sender);
            consume_in_order(results, consume)
        })
    }
}

/// Puts numbered results back in order: if 1 arrives before 0, it is kept until 0 is consumed.
fn consume_in_order<R, E>(
    results: mpsc::Receiver<(usize, R)>,
    mut consume: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let mut early = BTreeMap::new();
    let mut due = 0;
    for (index, result) in results {
        early.insert(index, result);
        while let Some(result) = early.remove(&due) {
            consume(result)?;
            due += 1;
        }
    }
    Ok(())
}

fn decode(reply: &[u8]) -> Result<Vec<Tokens>, ParseError> {
    postcard::from_bytes(reply).map_err(|error| ParseError::Crashed(Crash::Garbled(error)))
}

/// How many requests a worker has in hand: every reference to it but the pool's own.
fn requests(worker: &Arc<Process>) -> usize {
    Arc::strong_count(worker) - 1
}
