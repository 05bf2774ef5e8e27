//! Worker processes for parsing, because a grammar can abort or spin beyond cancelling.

use std::collections::BTreeMap;
use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

use super::Cache;
use super::process::Process;
use super::worker::{Request, frame};
use crate::lang::{Language, Mode, Tokens};
use crate::system;

/// How many texts of a batch a worker may have at once.
const BATCH_DEPTH: usize = 3;

#[derive(Debug, thiserror::Error)]
pub enum ParseError {
    #[error("the parser crashed on this text ({0})")]
    Crashed(String),
    #[error("the parser did not finish this text within {} s", .0.as_secs())]
    TimedOut(Duration),
    /// No fault of the text, so no reason to skip it and go on.
    #[error("cannot start a parser process: {0}")]
    Spawn(#[source] io::Error),
}

/// Runs `PROGRAM worker` on demand. A dead worker costs the text that it was given.
pub struct WorkerPool {
    program: PathBuf,
    size: usize,
    timeout: Duration,
    pub cache: Option<Cache>,
    pub duty: Duty,
    /// Each request in progress holds a reference to its worker.
    workers: Mutex<Vec<Arc<Process>>>,
    freed: Condvar,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    /// Each text goes to the first worker that is free, so none waits behind a slow one.
    Queries,
    /// A worker gets its next texts before it has answered, so it never waits.
    Batch,
    /// A batch that yields the processor to whoever else wants it.
    Background,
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
        }
    }

    /// Blocks until a worker is free and has answered.
    pub fn tokenize(
        &self,
        language: Language,
        mode: Mode,
        text: &str,
    ) -> Result<Vec<Tokens>, ParseError> {
        let request = frame(&Request {
            language,
            mode,
            text,
        });
        let cache = self
            .cache
            .as_ref()
            .map(|cache| (cache, Cache::key(&request)));
        if let Some(readings) =
            cache.and_then(|(cache, key)| postcard::from_bytes(&cache.get(&key)?).ok())
        {
            return Ok(readings);
        }
        let reply = self.ask(&Arc::new(request))?;
        cache.inspect(|(cache, key)| cache.put(*key, &reply));
        postcard::from_bytes(&reply).map_err(|error| ParseError::Crashed(error.to_string()))
    }

    fn ask(&self, request: &Arc<Vec<u8>>) -> Result<Vec<u8>, ParseError> {
        loop {
            let worker = self
                .take_worker()
                .inspect_err(|_| _ = self.freed.notify_one())
                .map_err(ParseError::Spawn)?;
            let reply = worker.ask(request, self.timeout);
            // Under the lock, so that nobody starts to wait between seeing the old count and this signal.
            let _workers = self.workers.lock();
            drop(worker);
            self.freed.notify_one();
            if let Some(reply) = reply {
                return reply;
            }
        }
    }

    fn take_worker(&self) -> io::Result<Arc<Process>> {
        let depth = if self.duty == Duty::Queries {
            1
        } else {
            BATCH_DEPTH
        };
        let mut workers = self.workers.lock();
        loop {
            workers.retain(|worker| worker.is_running());
            match workers.iter().min_by_key(|worker| requests(worker)) {
                Some(worker) if requests(worker) == 0 => return Ok(worker.clone()),
                _ if workers.len() < self.size => workers.push(Arc::new(Process::spawn(
                    &self.program,
                    self.duty == Duty::Background,
                )?)),
                Some(worker) if requests(worker) < depth => return Ok(worker.clone()),
                _ => self.freed.wait(&mut workers),
            }
        }
    }

    /// Ends the workers that have nothing to do. New ones start when they are needed.
    pub fn dismiss_idle(&self) {
        self.workers.lock().retain(|worker| requests(worker) > 0);
    }

    /// Runs `work` on as many threads as keep the workers busy, and gives the results to `consume` in
    /// the order of `items` while later ones are still in progress. Stops at its first error.
    pub fn pipeline<T: Send, R: Send, E>(
        &self,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> R + Sync,
        mut consume: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        let items = Mutex::new(items.enumerate());
        let next = || items.lock().next();
        std::thread::scope(|scope| {
            let (sender, results) = mpsc::sync_channel(64);
            for _ in 0..BATCH_DEPTH * self.size {
                let (sender, work) = (sender.clone(), &work);
                scope.spawn(move || {
                    while next()
                        .is_some_and(|(index, item)| sender.send((index, work(item))).is_ok())
                    {
                    }
                });
            }
            drop(sender);
            let (mut early, mut due) = (BTreeMap::new(), 0);
            for (index, result) in results {
                early.insert(index, result);
                while let Some(result) = early.remove(&due) {
                    consume(result)?;
                    due += 1;
                }
            }
            Ok(())
        })
    }
}

fn requests(worker: &Arc<Process>) -> usize {
    Arc::strong_count(worker) - 1
}
