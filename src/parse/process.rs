//! The near side of one worker process: requests in, replies out in the same order, a time limit.
//!
//! Several threads may have sent a request at once. Say that A, B and C are sent, and the grammar
//! aborts on B. A has its reply. B was *due*, since all before it were answered, so it is blamed
//! and fails. C was never looked at, so it is sent again to another worker. For the same reason, a
//! request's time starts to count only when it is due.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use parking_lot::Mutex;

use super::protocol::read_frame;
use super::{Crash, ParseError};
use crate::system;

/// A time limit is waited out in so many slices.
const TIME_SLICES: u32 = 20;
const MIN_SLICE: Duration = Duration::from_millis(1);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    Normal,
    Low,
}

pub enum Answer {
    Reply(Vec<u8>),
    /// The worker crashed or ran out of time on this request.
    Failed(ParseError),
    /// The worker ended over an earlier request, so this one deserves another try.
    NotReached,
}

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
    pub fn spawn(program: &Path, priority: Priority) -> io::Result<Self> {
        let mut command = Command::new(program);
        command
            .arg("worker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = system::shield_from_terminal(&mut command).spawn()?;
        if priority == Priority::Low {
            system::lower_priority(&child);
        }
        let input = child.stdin.take().expect("it is piped");
        let output = child.stdout.take().expect("it is piped");
        let (requests, unsent) = mpsc::channel();
        let (waiters, unanswered) = mpsc::channel();
        // Pipes have no time-outs, so threads do the blocking. They end when the child does.
        std::thread::spawn(move || write_requests(unsent, input));
        std::thread::spawn(move || read_replies(unanswered, output));
        Ok(Self {
            child: Mutex::new(child),
            queues: Mutex::new(Queues { requests, waiters }),
            is_blamed: AtomicBool::new(false),
        })
    }

    pub fn is_running(&self) -> bool {
        matches!(self.child.lock().try_wait(), Ok(None))
    }

    /// Sends a framed request and waits. A worker that passes `timeout` is killed.
    pub fn ask(&self, request: &Arc<Vec<u8>>, timeout: Duration) -> Answer {
        let is_due = Arc::new(AtomicBool::new(false));
        let reply = self.send(request, &is_due);
        let error = match wait_for_reply(&reply, &is_due, timeout) {
            Ok(reply) => return Answer::Reply(reply),
            Err(error) => error,
        };
        if !is_due.load(Ordering::SeqCst) {
            return Answer::NotReached;
        }
        let another_is_blamed = self.is_blamed.swap(true, Ordering::SeqCst);
        if another_is_blamed {
            return Answer::NotReached;
        }
        let crash = self.stop();
        Answer::Failed(match error {
            RecvTimeoutError::Timeout => ParseError::TimedOut(timeout),
            RecvTimeoutError::Disconnected => ParseError::Crashed(crash),
        })
    }

    /// Queues a request, and returns where its reply will arrive.
    fn send(&self, request: &Arc<Vec<u8>>, is_due: &Arc<AtomicBool>) -> Receiver<Vec<u8>> {
        let (reply, receiver) = mpsc::channel();
        let waiter = Waiter {
            is_due: is_due.clone(),
            reply,
        };
        let queues = self.queues.lock();
        // If either fails, so does the wait for the reply.
        let _ = queues.requests.send(request.clone());
        let _ = queues.waiters.send(waiter);
        receiver
    }

    /// Returns how the child ended.
    fn stop(&self) -> Crash {
        let mut child = self.child.lock();
        // This fails only for a child that is gone already.
        let _ = child.kill();
        match child.wait() {
            Ok(status) => Crash::Exited(status),
            Err(error) => Crash::Lost(error),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

fn write_requests(requests: Receiver<Arc<Vec<u8>>>, mut input: ChildStdin) {
    for request in requests {
        if input.write_all(&request).is_err() {
            return;
        }
    }
}

/// Hands each reply to the next waiter. Returning drops the waiters, which wakes their threads.
fn read_replies(waiters: Receiver<Waiter>, mut output: ChildStdout) {
    for waiter in waiters {
        waiter.is_due.store(true, Ordering::SeqCst);
        let Ok(reply) = read_frame(&mut output) else {
            return;
        };
        if waiter.reply.send(reply).is_err() {
            return;
        }
    }
}

/// Waits until the request has been due for `timeout`.
///
/// This counts slices and reads no clock. A clock runs on while the whole job is suspended, as by
/// Ctrl-Z, and would time out every text in hand. Here a pause of any length costs one slice.
fn wait_for_reply(
    reply: &Receiver<Vec<u8>>,
    is_due: &AtomicBool,
    timeout: Duration,
) -> Result<Vec<u8>, RecvTimeoutError> {
    let slice = (timeout / TIME_SLICES).max(MIN_SLICE);
    let mut waited = Duration::ZERO;
    loop {
        let slice_counts = is_due.load(Ordering::SeqCst);
        match reply.recv_timeout(slice) {
            Err(RecvTimeoutError::Timeout) => {}
            outcome => return outcome,
        }
        if slice_counts {
            waited += slice;
            if waited >= timeout {
                return Err(RecvTimeoutError::Timeout);
            }
        }
    }
}
