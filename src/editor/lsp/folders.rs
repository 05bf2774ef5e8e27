//! The folders of the workspace, and the way between an editor's URIs and files on the disk.
//!
//! An editor may know a folder by a path with links. It must get that path back, or it would open
//! a file a second time.

use std::io;
use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use serde_json::Value;
use url::Url;

use crate::system;

struct Folder {
    as_given: PathBuf,
    real: PathBuf,
}

/// There is at least one.
pub struct Folders(Vec<Folder>);

fn path_of(uri: &str) -> Option<PathBuf> {
    let url = Url::parse(uri).ok().filter(|url| url.scheme() == "file")?;
    url.to_file_path().ok()
}

/// Where a file lies, or will when it is saved. `None` for a text that is no file.
pub fn on_disk(uri: &Uri) -> Option<PathBuf> {
    Some(system::resolve(&path_of(uri.as_ref())?))
}

impl Folders {
    /// Those in the parameters of `initialize`, or else the current one.
    pub fn of(parameters: &Value) -> io::Result<Self> {
        let listed = parameters["workspaceFolders"].as_array().into_iter();
        let uris = listed.flatten().map(|folder| &folder["uri"]);
        let mut folders: Vec<_> = uris.filter_map(Folder::at).collect();
        if folders.is_empty() {
            folders.extend(Folder::at(&parameters["rootUri"]));
        }
        if folders.is_empty() {
            folders.push(Folder::new(std::env::current_dir()?)?);
        }
        Ok(Self(folders))
    }

    pub fn real(&self) -> Vec<PathBuf> {
        self.0.iter().map(|folder| folder.real.clone()).collect()
    }

    pub fn uri(&self, on_disk: &Path) -> Option<Uri> {
        let as_given = |folder: &Folder| {
            let inside = on_disk.strip_prefix(&folder.real).ok()?;
            Some(folder.as_given.join(inside))
        };
        let url = Url::from_file_path(self.0.iter().find_map(as_given)?).ok()?;
        Some(url.as_str().into())
    }
}

impl Folder {
    fn new(as_given: PathBuf) -> io::Result<Self> {
        let real = system::real_path(&as_given)?;
        Ok(Self { as_given, real })
    }

    fn at(uri: &Value) -> Option<Self> {
        let path = path_of(uri.as_str()?).filter(|path| path.is_dir())?;
        Self::new(path).ok()
    }
}
