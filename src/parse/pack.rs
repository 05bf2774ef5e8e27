//! One file of the token cache.
//!
//! ```text
//! reply | reply | ... | table of entries | length of the table
//! ```
//!
//! The table comes last, so that replies can be appended as they arrive. A reader finds it through
//! the last four bytes.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Once;
use std::time::SystemTime;

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::lang::checksum;

const FOOTER_LEN: u32 = 4;
/// A length may come from a damaged file, so no more than this is allocated on its word.
const MAX_PREALLOCATION: u32 = 1 << 20;

/// The hash of a request.
pub type Key = [u8; 16];

/// Where a pack has the reply to a request.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Entry {
    pub key: Key,
    pub offset: u64,
    len: u32,
    checksum: [u8; 4],
}

pub struct Pack {
    file: Mutex<File>,
    marked_used: Once,
}

impl Pack {
    pub fn new(file: File) -> Self {
        Self {
            file: Mutex::new(file),
            marked_used: Once::new(),
        }
    }

    /// For writing too if that is allowed, since some systems need it to set the file's time.
    pub fn open(path: &Path) -> io::Result<Self> {
        let writable = File::options().read(true).write(true).open(path);
        writable.or_else(|_| File::open(path)).map(Self::new)
    }

    /// `None` if the pack is damaged.
    pub fn table(&self) -> Option<Vec<Entry>> {
        let footer_start = -i64::from(FOOTER_LEN);
        let footer = self.read(SeekFrom::End(footer_start), FOOTER_LEN).ok()?;
        let len = u32::from_le_bytes(footer.try_into().ok()?);
        let table_start = footer_start - i64::from(len);
        let table = self.read(SeekFrom::End(table_start), len).ok()?;
        postcard::from_bytes(&table).ok()
    }

    /// `None` if the reply is damaged.
    pub fn reply(&self, entry: Entry) -> Option<Vec<u8>> {
        self.mark_used();
        let reply = self.read(SeekFrom::Start(entry.offset), entry.len).ok()?;
        (checksum(&reply) == entry.checksum).then_some(reply)
    }

    /// `checksum` is that of `reply`. The caller works it out, so that it needs no lock meanwhile.
    pub fn append_reply(&self, key: Key, reply: &[u8], checksum: [u8; 4]) -> io::Result<Entry> {
        Ok(Entry {
            key,
            offset: self.append(reply)?,
            len: reply.len() as u32,
            checksum,
        })
    }

    /// Ends the pack.
    pub fn append_table(&self, entries: &[Entry]) -> io::Result<()> {
        let mut table = postcard::to_stdvec(entries).map_err(io::Error::other)?;
        let len = table.len() as u32;
        table.extend(len.to_le_bytes());
        self.append(&table)?;
        Ok(())
    }

    /// The time of the last change serves as that of the last use, by which packs are removed.
    fn mark_used(&self) {
        self.marked_used.call_once(|| {
            let _ = self.file.lock().set_modified(SystemTime::now());
        });
    }

    fn read(&self, from: SeekFrom, len: u32) -> io::Result<Vec<u8>> {
        let mut file = self.file.lock();
        let mut bytes = Vec::with_capacity(len.min(MAX_PREALLOCATION) as usize);
        file.seek(from)?;
        (&*file).take(len.into()).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Returns where the bytes start.
    fn append(&self, bytes: &[u8]) -> io::Result<u64> {
        let mut file = self.file.lock();
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(bytes)?;
        Ok(offset)
    }
}
