//! The near side of one worker process: requests in, replies out in the same order, and a time limit.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::ParseError;
use super::worker::read_frame;
use crate::system;

pub struct Process {
    child: Mutex<Child>,
    /// One lock for both keeps them in the same order.
    queues: Mutex<(Sender<Arc<Vec<u8>>>, Sender<Waiter>)>,
    /// Whether a request has been blamed for the worker's end.
    is_blamed: AtomicBool,
}

struct Waiter {
    /// When the worker had answered all earlier requests.
    turn: Arc<OnceLock<Instant>>,
    reply: Sender<Vec<u8>>,
}

impl Process {
    pub fn spawn(program: &Path, is_background: bool) -> io::Result<Self> {
        let mut command = Command::new(program);
        command.arg("worker").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = system::shield_from_terminal(&mut command).spawn()?;
        if is_background {
            system::lower_priority(&child);
        }
        let (mut input, mut output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let (requests, inbox) = mpsc::channel::<Arc<Vec<u8>>>();
        let (waiters, line) = mpsc::channel::<Waiter>();
        // Pipes have no time-outs, so threads do the blocking. They end when the child does.
        std::thread::spawn(move || inbox.iter().try_for_each(|request| input.write_all(&request)));
        std::thread::spawn(move || {
            line.iter().try_for_each(|waiter| {
                waiter.turn.get_or_init(Instant::now);
                waiter.reply.send(read_frame(&mut output).ok()?).ok()
            })
        });
        Ok(Self {
            child: Mutex::new(child),
            queues: Mutex::new((requests, waiters)),
            is_blamed: AtomicBool::new(false),
        })
    }

    pub fn is_running(&self) -> bool {
        matches!(self.child.lock().try_wait(), Ok(None))
    }

    /// `None` if the worker ended over an earlier request. The time counts from this one's turn.
    pub fn ask(&self, request: &Arc<Vec<u8>>, timeout: Duration) -> Option<Result<Vec<u8>, ParseError>> {
        let (turn, (reply, answer)) = (Arc::new(OnceLock::new()), mpsc::channel());
        {
            let (requests, waiters) = &*self.queues.lock();
            // If either fails, so does the wait for the answer.
            let _ = (requests.send(request.clone()), waiters.send(Waiter { turn: turn.clone(), reply }));
        }
        let left = || timeout.saturating_sub(turn.get().map_or(Duration::ZERO, Instant::elapsed));
        let error = loop {
            match answer.recv_timeout(left()) {
                Ok(reply) => return Some(Ok(reply)),
                Err(RecvTimeoutError::Timeout) if turn.get().is_none() || !left().is_zero() => {}
                Err(error) => break error,
            }
        };
        (turn.get().is_some() && !self.is_blamed.swap(true, Ordering::Relaxed)).then(|| match (error, self.stop()) {
            (RecvTimeoutError::Timeout, _) => Err(ParseError::TimedOut(timeout)),
            (RecvTimeoutError::Disconnected, status) => Err(ParseError::Crashed(status)),
        })
    }

    /// Returns how the child ended.
    fn stop(&self) -> String {
        let mut child = self.child.lock();
        // This fails only for a child that is gone already.
        let _ = child.kill();
        child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}
