//! What the workers answered, by the hash of what they were asked, for this run and later ones.
//!
//! Each run writes one *pack*, under a temporary name until it is whole. Packs never change after
//! that, so runs need no lock. An entry carries a checksum, and a bad one is simply parsed again.

use std::cmp::Reverse;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use super::pack::{Entry, Key, Pack};
use crate::lang::{TOKENIZER_VERSION, checksum};

/// The packs that were used longest ago go when either is exceeded.
const MAX_BYTES: u64 = 512 << 20;
const MAX_PACKS: usize = 64;
/// A run stops adding to its pack here, or the pack would push out all others and then itself.
const MAX_DRAFT_BYTES: u64 = MAX_BYTES / 2;
/// An older draft is taken to be that of a run that was killed.
const MAX_DRAFT_AGE: Duration = Duration::from_secs(24 * 3600);

const EXTENSION: &str = "tokens";
const DRAFT_EXTENSION: &str = "tokens-draft";

/// No failure here is an error: the cache then just does less.
pub struct Cache {
    /// Without one, equal files are still parsed only once in this run.
    folder: Option<PathBuf>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    entries: FxHashMap<Key, (Arc<Pack>, Entry)>,
    /// It is given up at the first error.
    draft: Option<Draft>,
}

/// This run's pack.
struct Draft {
    file: NamedTempFile,
    pack: Arc<Pack>,
    written: Vec<Entry>,
}

impl Cache {
    pub fn open(folder: Option<PathBuf>) -> Self {
        let folder = folder.filter(|folder| std::fs::create_dir_all(folder).is_ok());
        let mut state = State::default();
        if let Some(folder) = &folder {
            // The oldest first, so that of two entries with one key the newer stays.
            for pack in sweep(folder).iter().rev() {
                state.add_pack(&pack.path);
            }
        }
        let draft_folder = folder.clone().unwrap_or_else(std::env::temp_dir);
        state.draft = Draft::create(&draft_folder).ok();
        Self {
            folder,
            state: Mutex::new(state),
        }
    }

    /// It covers the versions too, so that the replies of another tokenizer are never found.
    pub fn key(request: &[u8]) -> Key {
        let versions = format!("{} {TOKENIZER_VERSION}", env!("CARGO_PKG_VERSION"));
        let digest = Sha256::new()
            .chain_update(versions)
            .chain_update(request)
            .finalize();
        *digest.first_chunk().expect("a digest is longer")
    }

    pub fn get(&self, key: &Key) -> Option<Vec<u8>> {
        let (pack, entry) = self.state.lock().entries.get(key)?.clone();
        pack.reply(entry)
    }

    pub fn put(&self, key: Key, reply: &[u8]) {
        let checksum = checksum(reply);
        let state = &mut *self.state.lock();
        let Some(draft) = &mut state.draft else {
            return;
        };
        if draft.is_full() {
            return;
        }
        match draft.pack.append_reply(key, reply, checksum) {
            Ok(entry) => {
                state.entries.insert(key, (draft.pack.clone(), entry));
                draft.written.push(entry);
            }
            Err(_) => state.draft = None,
        }
    }
}

impl Drop for Cache {
    fn drop(&mut self) {
        if let Some(folder) = &self.folder
            && let Some(draft) = self.state.get_mut().draft.take()
            && !draft.written.is_empty()
            && draft.publish().is_ok()
        {
            remove_excess(folder);
        }
    }
}

impl State {
    /// Learns the entries of a pack, or removes the pack if its table is damaged.
    fn add_pack(&mut self, path: &Path) {
        let Ok(pack) = Pack::open(path) else {
            return;
        };
        let Some(table) = pack.table() else {
            let _ = std::fs::remove_file(path);
            return;
        };
        let pack = Arc::new(pack);
        let entries = table
            .into_iter()
            .map(|entry| (entry.key, (pack.clone(), entry)));
        self.entries.extend(entries);
    }
}

impl Draft {
    fn create(folder: &Path) -> io::Result<Self> {
        let file = tempfile::Builder::new()
            .prefix("")
            .suffix(&format!(".{DRAFT_EXTENSION}"))
            .tempfile_in(folder)?;
        Ok(Self {
            pack: Arc::new(Pack::new(file.reopen()?)),
            file,
            written: Vec::new(),
        })
    }

    fn is_full(&self) -> bool {
        self.written
            .last()
            .is_some_and(|entry| entry.offset > MAX_DRAFT_BYTES)
    }

    /// Completes the pack, and gives it the name under which later runs find it.
    fn publish(self) -> io::Result<()> {
        self.pack.append_table(&self.written)?;
        let name = self.file.path().with_extension(EXTENSION);
        self.file.persist(name)?;
        Ok(())
    }
}

/// The fields are in the order by which packs are sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct PackFile {
    used: Reverse<SystemTime>,
    path: PathBuf,
    len: u64,
}

/// Removes the drafts of runs that were killed. Returns the packs, the most recently used first.
fn sweep(folder: &Path) -> Vec<PackFile> {
    let Ok(entries) = folder.read_dir() else {
        return Vec::new();
    };
    let mut packs = Vec::new();
    for entry in entries.flatten() {
        let Ok(metadata) = entry.metadata() else {
            continue;
        };
        let Ok(used) = metadata.modified() else {
            continue;
        };
        let path = entry.path();
        let extension = path.extension().unwrap_or_default();
        let is_old = used.elapsed().is_ok_and(|age| age > MAX_DRAFT_AGE);
        if extension == EXTENSION {
            packs.push(PackFile {
                used: Reverse(used),
                path,
                len: metadata.len(),
            });
        } else if extension == DRAFT_EXTENSION && is_old {
            let _ = std::fs::remove_file(path);
        }
    }
    packs.sort();
    packs
}

fn remove_excess(folder: &Path) {
    let mut total = 0;
    for (index, pack) in sweep(folder).into_iter().enumerate() {
        total += pack.len;
        if index >= MAX_PACKS || total > MAX_BYTES {
            let _ = std::fs::remove_file(pack.path);
        }
    }
}
