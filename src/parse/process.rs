//! The near side of one worker process: requests in, replies out in the same order, and a time limit.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use parking_lot::Mutex;

use super::ParseError;
use super::worker::read_frame;
use crate::system;

pub struct Process {
    child: Mutex<Child>,
    queues: Mutex<Queues>,
    /// Whether a request has been blamed for the worker's end.
    is_blamed: AtomicBool,
}

/// One lock for both keeps them in the same order.
struct Queues {
    requests: Sender<Arc<Vec<u8>>>,
    waiters: Sender<Waiter>,
}

struct Waiter {
    /// Whether the worker has answered all earlier requests.
    is_due: Arc<AtomicBool>,
    reply: Sender<Vec<u8>>,
}

impl Process {
    pub fn spawn(program: &Path, is_background: bool) -> io::Result<Self> {
        let mut command = Command::new(program);
        command
            .arg("worker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = system::shield_from_terminal(&mut command).spawn()?;
        if is_background {
            system::lower_priority(&child);
        }
        let (mut input, mut output) = child
            .stdin
            .take()
            .zip(child.stdout.take())
            .expect("both are piped");
        let (requests, inbox) = mpsc::channel::<Arc<Vec<u8>>>();
        let (waiters, line) = mpsc::channel::<Waiter>();
        // Pipes have no time-outs, so threads do the blocking. They end when the child does.
        std::thread::spawn(move || {
            inbox
                .iter()
                .try_for_each(|request| input.write_all(&request))
        });
        std::thread::spawn(move || {
            line.iter().try_for_each(|waiter| {
                waiter.is_due.store(true, Ordering::SeqCst);
                waiter.reply.send(read_frame(&mut output).ok()?).ok()
            })
        });
        Ok(Self {
            child: Mutex::new(child),
            queues: Mutex::new(Queues { requests, waiters }),
            is_blamed: AtomicBool::new(false),
        })
    }

    pub fn is_running(&self) -> bool {
        matches!(self.child.lock().try_wait(), Ok(None))
    }

    /// `None` if the worker ended over an earlier request. The time counts from this one's turn.
    pub fn ask(
        &self,
        request: &Arc<Vec<u8>>,
        timeout: Duration,
    ) -> Option<Result<Vec<u8>, ParseError>> {
        let (is_due, (reply, answer)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        {
            let Queues { requests, waiters } = &*self.queues.lock();
            // If either fails, so does the wait for the answer.
            let _ = (
                requests.send(request.clone()),
                waiters.send(Waiter {
                    is_due: is_due.clone(),
                    reply,
                }),
            );
        }
        // Counted in slices, since the clock also runs while the whole job is suspended.
        let (slice, mut waited) = ((timeout / 20).max(Duration::from_millis(1)), Duration::ZERO);
        let error = loop {
            let counts = is_due.load(Ordering::SeqCst);
            match answer.recv_timeout(slice) {
                Ok(reply) => return Some(Ok(reply)),
                Err(RecvTimeoutError::Timeout) if !counts => {}
                Err(RecvTimeoutError::Timeout) if waited + slice < timeout => waited += slice,
                Err(error) => break error,
            }
        };
        let is_to_blame =
            is_due.load(Ordering::SeqCst) && !self.is_blamed.swap(true, Ordering::SeqCst);
        is_to_blame.then(|| match (error, self.stop()) {
            (RecvTimeoutError::Timeout, _) => Err(ParseError::TimedOut(timeout)),
            (RecvTimeoutError::Disconnected, status) => Err(ParseError::Crashed(status)),
        })
    }

    /// Returns how the child ended.
    fn stop(&self) -> String {
        let mut child = self.child.lock();
        // This fails only for a child that is gone already.
        let _ = child.kill();
        child
            .wait()
            .map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}
