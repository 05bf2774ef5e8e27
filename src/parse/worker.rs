//! The far side of the pool: a process that tokenizes what arrives on its standard input.

use std::io::{self, Read, Write};
use std::sync::mpsc;

use serde::{Deserialize, Serialize};

use crate::lang::{Language, Mode, Tokenizer};

#[derive(Serialize, Deserialize)]
pub(super) struct Request<'a> {
    pub language: Language,
    pub mode: Mode,
    pub text: &'a str,
}

/// A message with its length in front.
pub(super) fn frame(message: &impl Serialize) -> Vec<u8> {
    let mut frame = postcard::to_extend(message, vec![0; 4]).expect("messages are plain data");
    let len = frame.len() as u32 - 4;
    frame[..4].copy_from_slice(&len.to_le_bytes());
    frame
}

pub(super) fn read_frame(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut len = [0; 4];
    reader.read_exact(&mut len)?;
    let mut message = vec![0; u32::from_le_bytes(len) as usize];
    reader.read_exact(&mut message)?;
    Ok(message)
}

/// Answers requests until the parent closes the pipe. This is all that a worker's `main` does.
#[expect(unsafe_code)]
pub fn serve_parent() -> io::Result<()> {
    // SAFETY: the process has one thread, and has parsed nothing.
    unsafe { super::allocator::install() };
    let (sender, requests) = mpsc::channel();
    // Reading has its own thread so that the process ends with its parent even while a grammar spins.
    std::thread::spawn(move || {
        while read_frame(&mut io::stdin().lock()).is_ok_and(|request| sender.send(request).is_ok())
        {
        }
        std::process::exit(0);
    });
    let mut tokenizer = Tokenizer::default();
    let mut output = io::stdout().lock();
    for request in requests {
        let Request {
            language,
            mode,
            text,
        } = postcard::from_bytes(&request).map_err(io::Error::other)?;
        output.write_all(&frame(&tokenizer.tokenize(language, mode, text)))?;
        output.flush()?;
    }
    Ok(())
}
