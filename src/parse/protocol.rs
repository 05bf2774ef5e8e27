//! What the pool and a worker say to each other.
//!
//! A pipe carries bytes without borders, so each message travels in a *frame*: its length in four
//! bytes, then its postcard encoding. The reply to a [`Request`] is a `Vec<Tokens>`.

use std::io::{self, Read};

use serde::{Deserialize, Serialize};

use crate::lang::{Language, Mode};

const HEADER_LEN: usize = size_of::<u32>();

#[derive(Serialize, Deserialize)]
pub struct Request<'a> {
    pub language: Language,
    pub mode: Mode,
    pub text: &'a str,
}

/// A message with its length in front.
pub fn frame(message: &impl Serialize) -> Vec<u8> {
    let header = vec![0; HEADER_LEN];
    let mut frame = postcard::to_extend(message, header).expect("messages are plain data");
    let len = (frame.len() - HEADER_LEN) as u32;
    frame[..HEADER_LEN].copy_from_slice(&len.to_le_bytes());
    frame
}

/// The next message, without its length.
pub fn read_frame(reader: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut header = [0; HEADER_LEN];
    reader.read_exact(&mut header)?;
    let mut message = vec![0; u32::from_le_bytes(header) as usize];
    reader.read_exact(&mut message)?;
    Ok(message)
}
