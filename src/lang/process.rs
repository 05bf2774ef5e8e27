//! The near side of one worker process: requests in, replies out in the same order, and a time limit.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use parking_lot::Mutex;

use super::ParseError;
use super::worker::read_frame;
use crate::system;

pub struct Process {
    child: Mutex<Child>,
    requests: Mutex<Sender<Arc<Vec<u8>>>>,
    /// Gone once a request has been blamed for the worker's end.
    replies: Mutex<Option<Receiver<Vec<u8>>>>,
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
        let (outbox, replies) = mpsc::channel();
        // Pipes have no time-outs, so threads do the blocking. They end when the child does.
        std::thread::spawn(move || inbox.iter().try_for_each(|request| input.write_all(&request)));
        std::thread::spawn(move || while read_frame(&mut output).is_ok_and(|reply| outbox.send(reply).is_ok()) {});
        Ok(Self { child: Mutex::new(child), requests: Mutex::new(requests), replies: Mutex::new(Some(replies)) })
    }

    pub fn is_running(&self) -> bool {
        matches!(self.child.lock().try_wait(), Ok(None))
    }

    /// `None` if the worker ended over an earlier request. The time counts from the reply to the last one.
    pub fn ask(&self, request: &Arc<Vec<u8>>, timeout: Duration) -> Option<Result<Vec<u8>, ParseError>> {
        // Taking the second lock before the first is given up keeps the replies with their requests.
        let mut replies = {
            let requests = self.requests.lock();
            // If this fails, so does the wait for the reply.
            let _ = requests.send(request.clone());
            self.replies.lock()
        };
        Some(replies.as_ref()?.recv_timeout(timeout).map_err(|error| {
            *replies = None;
            match (error, self.stop()) {
                (RecvTimeoutError::Timeout, _) => ParseError::TimedOut(timeout),
                (RecvTimeoutError::Disconnected, status) => ParseError::Crashed(status),
            }
        }))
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
