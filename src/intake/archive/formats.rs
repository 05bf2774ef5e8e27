//! Reads the entries of zip and of plain or compressed tar, and hands each to the [`Unpacker`].

use std::io::{Cursor, Read};

use bzip2::read::MultiBzDecoder;
use encoding_rs::Encoding;
use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::{ArchiveError, Nesting, Unpacker, Unreadable, damaged};
use crate::intake::text::guess_code_page;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
const BZIP2_MAGIC: &[u8] = b"BZh";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
const TAR_MAGIC: &[u8] = b"ustar";
const TAR_MAGIC_AT: std::ops::Range<usize> = 257..262;
const TAR_HEADER_BYTES: usize = 512;

impl Unpacker<'_> {
    /// Tells the format by the content, since an upload may have no name.
    pub(super) fn unpack(&mut self, bytes: &[u8], nesting: Nesting) -> Result<(), ArchiveError> {
        // A tar starts with the name of a file, which may look like another format's magic.
        if is_tar(bytes) {
            self.unpack_tar(bytes, nesting)
        } else if bytes.starts_with(GZIP_MAGIC) {
            self.unpack_tar(MultiGzDecoder::new(bytes), nesting)
        } else if bytes.starts_with(BZIP2_MAGIC) {
            self.unpack_tar(MultiBzDecoder::new(bytes), nesting)
        } else if bytes.starts_with(XZ_MAGIC) {
            let allow_multiple_streams = true;
            self.unpack_tar(XzReader::new(bytes, allow_multiple_streams), nesting)
        } else {
            self.unpack_zip(bytes, nesting)
        }
    }

    fn unpack_tar(&mut self, reader: impl Read, nesting: Nesting) -> Result<(), ArchiveError> {
        // Headers and skipped entries are inflated too, so the limit applies to the whole stream.
        let limit = self.intake.limits.max_unpacked_bytes;
        let mut archive = tar::Archive::new(reader.take(limit.saturating_add(1)));
        let result = self.add_tar_entries(&mut archive, nesting);
        // A stream that was cut off at the limit looks damaged, so this comes first.
        if archive.into_inner().limit() == 0 {
            return Err(ArchiveError::TooLarge(limit));
        }
        result
    }

    fn add_tar_entries(
        &mut self,
        archive: &mut tar::Archive<impl Read>,
        nesting: Nesting,
    ) -> Result<(), ArchiveError> {
        for entry in archive.entries().map_err(damaged)? {
            let entry = entry.map_err(damaged)?;
            let kind = entry.header().entry_type();
            let name = tar_name(&entry.path_bytes());
            // The v7 format marks a folder only by the end of its name.
            if kind.is_dir() || name.ends_with('/') {
                self.add_folder_entry(&name, nesting)?;
            } else if kind.is_pax_global_extensions() {
                self.count_entry()?;
            } else {
                let size = entry.size();
                let content = if kind.is_file() {
                    Ok(entry)
                } else {
                    Err(Unreadable::NoFile)
                };
                self.add_entry(&name, size, content, nesting)?;
            }
        }
        Ok(())
    }

    fn unpack_zip(&mut self, bytes: &[u8], nesting: Nesting) -> Result<(), ArchiveError> {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let legacy: Vec<&[u8]> = archive
            .file_names_raw()
            .filter(|name| std::str::from_utf8(name).is_err())
            .collect();
        let code_page = legacy_code_page(&legacy.join(&b'\n'));
        for index in 0..archive.len() {
            let entry = archive.by_index_data(index).map_err(damaged)?;
            let name = match (std::str::from_utf8(entry.name_raw()), code_page) {
                (Ok(name), _) => name.into(),
                (Err(_), Some(code_page)) => decode_name(entry.name_raw(), code_page),
                (Err(_), None) => entry.name().map_err(damaged)?.into_owned(),
            };
            if name.ends_with(['/', '\\']) {
                self.add_folder_entry(&name, nesting)?;
                continue;
            }
            let size = entry.size();
            let content = if entry.encrypted() {
                Err(Unreadable::Encrypted)
            } else if entry.is_symlink() {
                Err(Unreadable::NoFile)
            } else {
                archive.by_index(index).map_err(Unreadable::Zip)
            };
            self.add_entry(&name, size, content, nesting)?;
        }
        Ok(())
    }
}

/// The v7 format has no magic, and shows only in the checksum of its first header.
fn is_tar(bytes: &[u8]) -> bool {
    let Some(block) = bytes.get(..TAR_HEADER_BYTES) else {
        return false;
    };
    let stated = tar::Header::from_byte_slice(block);
    let mut computed = stated.clone();
    computed.set_cksum();
    let sum = stated.cksum().ok();
    let is_compressed = bytes.starts_with(GZIP_MAGIC);
    (sum.is_some() && sum == computed.cksum().ok())
        || (&block[TAR_MAGIC_AT] == TAR_MAGIC && !is_compressed)
}

fn tar_name(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(name) => name.into(),
        Err(_) => decode_name(bytes, guess_code_page(bytes)),
    }
}

fn decode_name(bytes: &[u8], code_page: &'static Encoding) -> String {
    code_page.decode_without_bom_handling(bytes).0.into_owned()
}

/// The code page of a zip's names, or `None` for the format's own, CP437.
///
/// The detector does not know CP437. It shows in one or two accented letters between plain ones, as
/// in `Müller`, where a Cyrillic or Chinese name is a long stretch of bytes that are not ASCII.
fn legacy_code_page(names: &[u8]) -> Option<&'static Encoding> {
    let is_accent = |byte: &u8| matches!(byte, 0x80..=0xa5 | 0xe1);
    let is_cp437 = names
        .split(u8::is_ascii)
        .all(|stretch| stretch.len() <= 2 && stretch.iter().all(is_accent));
    if is_cp437 {
        None
    } else {
        Some(guess_code_page(names))
    }
}
