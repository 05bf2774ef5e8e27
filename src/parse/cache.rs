//! What the workers answered, by the hash of what they were asked, for this run and later ones.
//!
//! Each run writes one *pack*, under a temporary name until it is whole. Packs never change after
//! that, so runs need no lock. An entry carries a checksum, and a bad one is simply parsed again.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use crate::lang::{TOKENIZER_VERSION, checksum};

/// The packs that were used longest ago go when either is exceeded.
const MAX_BYTES: u64 = 512 << 20;
const MAX_PACKS: usize = 64;
const EXTENSION: &str = "tokens";

pub type Key = [u8; 16];
/// The key, offset, length and checksum of each entry. It ends the pack, followed by its own length.
type Table = Vec<(Key, u64, u32, [u8; 4])>;

struct Pack {
    file: Mutex<File>,
    is_used: std::sync::Once,
}

#[derive(Default)]
struct State {
    entries: FxHashMap<Key, (Arc<Pack>, u64, u32, [u8; 4])>,
    /// This run's pack. It is given up at the first error.
    draft: Option<(NamedTempFile, Arc<Pack>)>,
    written: Table,
}

/// No failure here is an error: the cache then just does less.
pub struct Cache {
    /// Without one, equal files are still parsed only once in this run.
    folder: Option<PathBuf>,
    state: Mutex<State>,
}

impl Pack {
    fn new(file: File) -> Arc<Self> {
        Arc::new(Self {
            file: Mutex::new(file),
            is_used: std::sync::Once::new(),
        })
    }

    fn read(&self, from: SeekFrom, len: u32) -> io::Result<Vec<u8>> {
        let mut file = self.file.lock();
        let mut bytes = Vec::with_capacity(len.min(1 << 20) as usize);
        file.seek(from)?;
        (&*file).take(len.into()).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn table(&self) -> Option<Table> {
        let len = u32::from_le_bytes(self.read(SeekFrom::End(-4), 4).ok()?.try_into().ok()?);
        postcard::from_bytes(&self.read(SeekFrom::End(-4 - i64::from(len)), len).ok()?).ok()
    }

    fn append(&self, bytes: &[u8]) -> io::Result<u64> {
        let mut file = self.file.lock();
        let offset = file.seek(SeekFrom::End(0))?;
        file.write_all(bytes).map(|()| offset)
    }
}

/// The most recently used first. Also removes the drafts of runs that were killed.
fn packs(folder: &Path) -> Vec<(PathBuf, u64)> {
    let mut packs = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let Ok((used, len)) = entry
            .metadata()
            .and_then(|metadata| Ok((metadata.modified()?, metadata.len())))
        else {
            continue;
        };
        match entry
            .path()
            .extension()
            .and_then(|extension| extension.to_str())
        {
            Some(EXTENSION) => packs.push((std::cmp::Reverse(used), entry.path(), len)),
            Some("tokens-draft")
                if used
                    .elapsed()
                    .is_ok_and(|age| age > Duration::from_secs(24 * 3600)) =>
            {
                _ = std::fs::remove_file(entry.path())
            }
            _ => {}
        }
    }
    packs.sort();
    packs
        .into_iter()
        .map(|(_, path, len)| (path, len))
        .collect()
}

impl Cache {
    pub fn open(folder: Option<PathBuf>) -> Self {
        let folder = folder.filter(|folder| std::fs::create_dir_all(folder).is_ok());
        let mut state = State::default();
        for (path, _) in folder.iter().flat_map(|folder| packs(folder)).rev() {
            let Ok(pack) = File::options()
                .read(true)
                .write(true)
                .open(&path)
                .or_else(|_| File::open(&path))
                .map(Pack::new)
            else {
                continue;
            };
            match pack.table() {
                Some(table) => state.entries.extend(
                    table
                        .into_iter()
                        .map(|(key, offset, len, sum)| (key, (pack.clone(), offset, len, sum))),
                ),
                None => _ = std::fs::remove_file(path),
            }
        }
        let draft = tempfile::Builder::new()
            .prefix("")
            .suffix(".tokens-draft")
            .tempfile_in(folder.clone().unwrap_or_else(std::env::temp_dir));
        state.draft = draft
            .ok()
            .and_then(|draft| Some((Pack::new(draft.reopen().ok()?), draft)))
            .map(|(pack, draft)| (draft, pack));
        Self {
            folder,
            state: Mutex::new(state),
        }
    }

    pub fn key(request: &[u8]) -> Key {
        let versions = format!("{} {TOKENIZER_VERSION}", env!("CARGO_PKG_VERSION"));
        *Sha256::new()
            .chain_update(versions)
            .chain_update(request)
            .finalize()
            .first_chunk()
            .expect("a digest is longer")
    }

    pub fn get(&self, key: &Key) -> Option<Vec<u8>> {
        let (pack, offset, len, sum) = self.state.lock().entries.get(key)?.clone();
        pack.is_used
            .call_once(|| _ = pack.file.lock().set_modified(SystemTime::now()));
        pack.read(SeekFrom::Start(offset), len)
            .ok()
            .filter(|bytes| checksum(bytes) == sum)
    }

    pub fn put(&self, key: Key, reply: &[u8]) {
        let (len, sum) = (reply.len() as u32, checksum(reply));
        let state = &mut *self.state.lock();
        let Some((_, pack)) = &state.draft else {
            return;
        };
        if state
            .written
            .last()
            .is_some_and(|&(_, offset, ..)| offset > MAX_BYTES / 2)
        {
            return;
        }
        match pack.append(reply) {
            Ok(offset) => {
                state.entries.insert(key, (pack.clone(), offset, len, sum));
                state.written.push((key, offset, len, sum));
            }
            Err(_) => state.draft = None,
        }
    }

    fn publish(&mut self) -> Option<()> {
        let (folder, state) = (self.folder.as_ref()?, self.state.get_mut());
        let (draft, pack) = state.draft.take().filter(|_| !state.written.is_empty())?;
        let mut table = postcard::to_stdvec(&state.written).ok()?;
        table.extend((table.len() as u32).to_le_bytes());
        pack.append(&table).ok()?;
        let name = draft.path().with_extension(EXTENSION);
        draft.persist(name).ok()?;
        let mut total = 0;
        for (index, (path, len)) in packs(folder).into_iter().enumerate() {
            total += len;
            if index >= MAX_PACKS || total > MAX_BYTES {
                let _ = std::fs::remove_file(path);
            }
        }
        Some(())
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        self.publish();
    }
}
