//! The far side of the pool: a process that tokenizes what arrives on its standard input.

use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};

use super::protocol::{Request, frame, read_frame};
use crate::lang::Tokenizer;

/// Answers requests until the parent closes the pipe. This is all that a worker's `main` does.
#[expect(unsafe_code)]
pub fn serve_parent() -> io::Result<()> {
    // SAFETY: the process has one thread, and has parsed nothing.
    unsafe { super::allocator::install() };
    let (sender, requests) = mpsc::channel();
    // Reading has its own thread, so that the process ends with its parent even while a grammar
    // spins.
    std::thread::spawn(move || {
        read_requests(&sender);
        std::process::exit(0);
    });
    let mut tokenizer = Tokenizer::default();
    let mut output = io::stdout().lock();
    for message in requests {
        let request: Request = postcard::from_bytes(&message).map_err(io::Error::other)?;
        let readings = tokenizer.tokenize(request.language, request.mode, request.text);
        output.write_all(&frame(&readings))?;
        output.flush()?;
    }
    Ok(())
}

fn read_requests(sender: &Sender<Vec<u8>>) {
    let mut input = io::stdin().lock();
    while let Ok(request) = read_frame(&mut input) {
        if sender.send(request).is_err() {
            return;
        }
    }
}
