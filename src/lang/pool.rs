//! Worker processes for parsing, because a grammar can abort or spin beyond cancelling.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use parking_lot::{Condvar, Mutex};

use super::worker::{Request, frame, read_frame};
use super::{Cache, Language, Tokens, View};
use crate::system;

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
pub struct Pool {
    program: PathBuf,
    size: usize,
    timeout: Duration,
    pub cache: Option<Cache>,
    /// Whether the workers yield the processor to whoever else wants it.
    pub is_background: bool,
    /// One entry for each place that is not in use: an idle worker, or room for a new one.
    free: Mutex<Vec<Option<Worker>>>,
    freed: Condvar,
}

impl Pool {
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
            is_background: false,
            free: Mutex::new((0..size).map(|_| None).collect()),
            freed: Condvar::new(),
        }
    }

    /// Blocks until a worker is free and has answered.
    pub fn tokenize(&self, language: Language, view: View, text: &str) -> Result<Vec<Tokens>, ParseError> {
        let request = frame(&Request { language, view, text });
        let cache = self.cache.as_ref().map(|cache| (cache, Cache::key(&request)));
        if let Some(readings) = cache.and_then(|(cache, key)| postcard::from_bytes(&cache.get(&key)?).ok()) {
            return Ok(readings);
        }
        let reply = self.ask(request)?;
        cache.inspect(|(cache, key)| cache.put(*key, &reply));
        postcard::from_bytes(&reply).map_err(|error| ParseError::Crashed(error.to_string()))
    }

    fn ask(&self, request: Vec<u8>) -> Result<Vec<u8>, ParseError> {
        let idle = {
            let mut free = self.free.lock();
            self.freed.wait_while(&mut free, |free| free.is_empty());
            free.pop().flatten()
        };
        let alive = idle.and_then(|mut worker| matches!(worker.child.try_wait(), Ok(None)).then_some(worker));
        let mut worker = None;
        let ready =
            alive.map_or_else(|| Worker::spawn(&self.program, self.is_background).map_err(ParseError::Spawn), Ok);
        let reply = ready.and_then(|ready| worker.insert(ready).ask(request, self.timeout));
        self.free.lock().push(worker.filter(|_| reply.is_ok()));
        self.freed.notify_one();
        reply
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
            for _ in 0..=self.size {
                let (sender, work) = (sender.clone(), &work);
                scope.spawn(
                    move || while next().is_some_and(|(index, item)| sender.send((index, work(item))).is_ok()) {},
                );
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

struct Worker {
    child: Child,
    requests: Sender<Vec<u8>>,
    replies: Receiver<Vec<u8>>,
}

impl Worker {
    fn spawn(program: &Path, is_background: bool) -> io::Result<Self> {
        let mut command = Command::new(program);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = system::shield_from_terminal(system::with_small_heap(&mut command)).spawn()?;
        if is_background {
            system::lower_priority(&child);
        }
        let (mut input, mut output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let (requests, inbox) = mpsc::channel::<Vec<u8>>();
        let (outbox, replies) = mpsc::channel();
        // Pipes have no time-outs, so a thread does the blocking. It ends when the child does.
        std::thread::spawn(move || {
            let exchange = |request: Vec<u8>| input.write_all(&request).and_then(|()| read_frame(&mut output)).ok();
            inbox.iter().map_while(exchange).try_for_each(|reply| outbox.send(reply))
        });
        Ok(Self { child, requests, replies })
    }

    fn ask(&mut self, request: Vec<u8>, timeout: Duration) -> Result<Vec<u8>, ParseError> {
        let sent = self.requests.send(request).map_err(|_| RecvTimeoutError::Disconnected);
        match sent.and_then(|()| self.replies.recv_timeout(timeout)) {
            Ok(reply) => Ok(reply),
            Err(RecvTimeoutError::Timeout) => Err(ParseError::TimedOut(timeout)),
            Err(RecvTimeoutError::Disconnected) => Err(ParseError::Crashed(
                self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string()),
            )),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Both fail only for a child that is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
