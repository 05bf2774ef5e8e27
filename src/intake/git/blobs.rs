//! Reads versions of files from git's objects, as a checkout would write them.

use std::collections::HashSet;
use std::ffi::OsString;
use std::io::{self, BufRead, Read};
use std::path::Path;

use super::repository::{GitError, Repository, fields, os_string, output};

/// With one of these attributes, a blob is not the text of its file.
const CONVERSIONS: [&str; 2] = ["filter", "working-tree-encoding"];

/// A version of a file.
pub struct Blob<'a> {
    pub on_disk: &'a Path,
    pub id: &'a str,
}

impl Repository {
    /// The content of each blob, or `None` for one that the repository lacks.
    pub(super) fn read(&self, blobs: &[Blob]) -> Result<Vec<Option<Vec<u8>>>, GitError> {
        if blobs.is_empty() {
            return Ok(Vec::new());
        }
        let converted = self.converted(blobs)?;
        let ids: String = blobs.iter().flat_map(|blob| [blob.id, "\n"]).collect();
        let answers = self.run_on(&["cat-file", "--batch=%(objectsize)"], ids.as_bytes())?;
        let mut answers = &answers[..];
        let mut contents = Vec::new();
        for blob in blobs {
            let mut content = read_answer(&mut answers)?;
            // A batch can convert too, but then announces the size from before the conversion.
            if content.is_some() && converted.contains(self.name(blob)) {
                content = Some(self.read_converted(blob)?);
            }
            contents.push(content);
        }
        Ok(contents)
    }

    /// The ids of the objects of HEAD that a partial clone has not fetched.
    pub(super) fn unfetched(&self) -> Result<HashSet<String>, GitError> {
        let list = ["rev-list", "--objects", "--missing=print", "--no-walk"];
        let objects = self.text(&[&list[..], &["--no-object-names", "HEAD"]].concat())?;
        let missing = objects.lines().filter_map(|line| line.strip_prefix('?'));
        Ok(missing.map(String::from).collect())
    }

    /// The path from the root.
    fn name<'a>(&self, blob: &Blob<'a>) -> &'a [u8] {
        let path = blob.on_disk.strip_prefix(&self.root);
        path.unwrap_or(blob.on_disk).as_os_str().as_encoded_bytes()
    }

    /// The names of the blobs that a checkout converts.
    fn converted(&self, blobs: &[Blob]) -> Result<HashSet<Vec<u8>>, GitError> {
        let mut names = Vec::new();
        for blob in blobs {
            names.extend(self.name(blob));
            names.push(0);
        }
        let arguments = [&["check-attr", "-z", "--stdin"][..], &CONVERSIONS].concat();
        let answers = self.run_on(&arguments, &names)?;
        let answers: Vec<_> = fields(&answers).collect();
        let mut converted = HashSet::new();
        for &[name, _attribute, value] in answers.as_chunks().0 {
            if !matches!(value, b"unspecified" | b"unset") {
                converted.insert(name.into());
            }
        }
        Ok(converted)
    }

    fn read_converted(&self, blob: &Blob) -> Result<Vec<u8>, GitError> {
        let mut path = OsString::from("--path=");
        path.push(os_string(self.name(blob)));
        let mut command = self.command();
        command.args(["cat-file", "--filters"]);
        output(command.arg(path).arg(blob.id))
    }
}

/// Reads one answer of `cat-file`: a size and the content, or `ID missing`.
fn read_answer(answers: &mut &[u8]) -> io::Result<Option<Vec<u8>>> {
    let mut header = String::new();
    answers.read_line(&mut header)?;
    let Ok(size) = header.trim_end().parse::<usize>() else {
        return Ok(None);
    };
    // A line end follows the content.
    let mut bytes = vec![0; size + 1];
    answers.read_exact(&mut bytes)?;
    bytes.pop();
    Ok(Some(bytes))
}
