//! `clonehound push`: makes a corpus on a server equal to a folder.
//!
//! It asks for the hash of every stored file, uploads the files that differ, and then deletes the
//! stored files that the folder no longer has. A push that broke off can simply be run again.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde::Serialize;
use ureq::http::{Method, StatusCode};

use super::client::{Client, ServerFlags, is_status, route};
use super::config::ConfigFlag;
use super::flags::IntakeFlags;
use super::input::FileFlags;
use super::output::{Output, PlainFormat, progress, warn};
use crate::intake::{self, Inventory, RawFile, Skipped, content_hash};
use crate::report;
use crate::service::UploadResult;

/// Files are sent in archives of about this size.
const BATCH_BYTES: usize = 8 << 20;

/// Make a corpus equal to a folder, sending only what changed
#[derive(clap::Args)]
#[command(after_help = "Example:
  clonehound push . --server http://127.0.0.1:7878 --corpus my-project")]
pub struct Push {
    /// The folder; paths in the corpus are relative to it
    #[arg(default_value = ".")]
    path: PathBuf,
    /// The corpus, which is created if it is missing
    #[arg(long, value_name = "NAME")]
    corpus: String,
    /// Push a folder without code, and so delete every file of the corpus
    #[arg(long)]
    allow_empty: bool,
    #[command(flatten)]
    config: ConfigFlag,
    /// How to write the result
    #[arg(long, value_enum, default_value = "text")]
    format: PlainFormat,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    server: ServerFlags,
    #[command(flatten)]
    input: IntakeFlags,
}

#[derive(Default, Serialize)]
struct Summary {
    stored: usize,
    unchanged: usize,
    deleted: usize,
    skipped: Vec<Skipped>,
}

impl Summary {
    fn write_text(&self, out: &mut dyn Write, corpus: &str) -> io::Result<()> {
        writeln!(
            out,
            "{corpus}: {} stored, {} unchanged, {} deleted",
            self.stored, self.unchanged, self.deleted
        )?;
        report::terminal::write_skipped(out, &self.skipped)
    }
}

/// The SHA-256 of each stored file, by its path.
type Hashes = BTreeMap<String, String>;

impl Push {
    pub fn run(mut self) -> Result<()> {
        let metadata = self
            .path
            .metadata()
            .with_context(|| format!("cannot read {}", self.path.display()))?;
        ensure!(metadata.is_dir(), "{} is not a folder", self.path.display());
        self.config.apply(&self.path, &mut self.files)?;
        let summary = self.push(&self.server.connect()?)?;
        match self.format {
            PlainFormat::Json => self.output.write(|out| report::write_json(out, &summary)),
            PlainFormat::Text => self
                .output
                .write_styled(|out| summary.write_text(out, &self.corpus)),
        }
    }

    fn push(&self, client: &Client) -> Result<Summary> {
        let roots = std::slice::from_ref(&self.path);
        let inventory = intake::list(roots, &self.path, &self.files.filter()?)?;
        let stored = self.stored_hashes(client)?;
        let mut summary = Summary::default();
        let present = self.upload_changes(client, inventory, &stored, &mut summary)?;

        let found_code = summary.stored + summary.unchanged > 0;
        ensure!(
            found_code || stored.is_empty() || self.allow_empty,
            "no source file was found, so all files of {} would be deleted: check the path, \
             --include and --exclude, or give --allow-empty",
            self.corpus
        );
        for path in stored.keys() {
            // If the new version of a file was skipped, the stored one is out of date too.
            let is_current =
                present.contains(path) && summary.skipped.iter().all(|skip| skip.path != *path);
            if !is_current {
                self.delete(client, path)?;
                summary.deleted += 1;
            }
        }
        summary.skipped.sort();
        Ok(summary)
    }

    /// Creates the corpus if it is missing.
    fn stored_hashes(&self, client: &Client) -> Result<Hashes> {
        let files = match client.files(&self.corpus) {
            Ok(files) => files,
            Err(error) if is_status(&error, StatusCode::NOT_FOUND) => {
                self.create_corpus(client)?;
                Vec::new()
            }
            Err(error) => return Err(error),
        };
        Ok(files
            .into_iter()
            .map(|file| (file.path, file.sha256))
            .collect())
    }

    /// It is no error if another push has just created it.
    fn create_corpus(&self, client: &Client) -> Result<()> {
        let body = serde_json::json!({ "name": self.corpus });
        match client.post::<serde_json::Value>("/corpora", &body) {
            Err(error) if !is_status(&error, StatusCode::CONFLICT) => Err(error),
            _ => Ok(()),
        }
    }

    /// It is no error if the file is gone already.
    fn delete(&self, client: &Client, path: &str) -> Result<()> {
        let file = route(&self.corpus, &format!("/files/{path}"));
        match client.send(Method::DELETE, &file, &[]) {
            Err(error) if !is_status(&error, StatusCode::NOT_FOUND) => Err(error),
            _ => Ok(()),
        }
    }

    /// Uploads the new and changed files. Returns the paths of all files that could be read.
    fn upload_changes(
        &self,
        client: &Client,
        inventory: Inventory,
        stored: &Hashes,
        summary: &mut Summary,
    ) -> Result<BTreeSet<String>> {
        summary.skipped.extend(inventory.skipped);
        let intake = self.input.intake();
        let mut present = BTreeSet::new();
        let mut batch = Vec::new();
        let mut batch_bytes = 0;
        let entries = inventory.entries.iter();
        for entry in progress("Pushing", entries.len()).wrap_iter(entries) {
            let file = match entry.read(&intake).and_then(with_stored_path) {
                Ok(file) => file,
                Err(skip) => {
                    summary.skipped.push(skip);
                    continue;
                }
            };
            present.insert(file.path.clone());
            if stored.get(&file.path) == Some(&content_hash(&file.bytes)) {
                summary.unchanged += 1;
                continue;
            }
            if let Err(refusal) = intake.source(&file.path, &file.bytes) {
                summary.skipped.push(Skipped::refused(file.path, refusal));
                continue;
            }
            batch_bytes += file.bytes.len();
            batch.push(file);
            if batch_bytes >= BATCH_BYTES {
                self.upload(client, &batch, summary)?;
                batch.clear();
                batch_bytes = 0;
            }
        }
        self.upload(client, &batch, summary)?;
        Ok(present)
    }

    /// Halves a batch for as long as the server, or a proxy before it, finds it too large.
    fn upload(&self, client: &Client, files: &[RawFile], summary: &mut Summary) -> Result<()> {
        if files.is_empty() {
            return Ok(());
        }
        let uploads = route(&self.corpus, "/uploads");
        match client.json::<UploadResult>(Method::POST, &uploads, &tar(files)?) {
            Ok(result) => {
                summary.stored += result.stored;
                if result.skipped.iter().any(Skipped::is_unknown_language) {
                    warn(format_args!(
                        "warning: the server stores other text only if it too runs with --generic"
                    ));
                }
                summary.skipped.extend(result.skipped);
                Ok(())
            }
            Err(error) if is_status(&error, StatusCode::PAYLOAD_TOO_LARGE) && files.len() > 1 => {
                for half in files.chunks(files.len().div_ceil(2)) {
                    self.upload(client, half, summary)?;
                }
                Ok(())
            }
            Err(error) => {
                Err(error.context(format!("cannot upload the files from {} on", files[0].path)))
            }
        }
    }
}

/// Spells the file's path as the server will, so that the two can be compared.
fn with_stored_path(file: RawFile) -> Result<RawFile, Skipped> {
    match intake::relative_path(&file.path) {
        Ok(path) => Ok(RawFile { path, ..file }),
        Err(error) => Err(Skipped::new(file.path, error)),
    }
}

fn tar(files: &[RawFile]) -> Result<Vec<u8>> {
    let mut archive = tar::Builder::new(Vec::new());
    for file in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(file.bytes.len() as u64);
        archive.append_data(&mut header, &file.path, &file.bytes[..])?;
    }
    Ok(archive.into_inner()?)
}
