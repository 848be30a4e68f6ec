//! The files of one upload, unpacked and laid end to end in a temporary file.

use std::io::{self, Read, Seek, Write};
use std::path::Path;

use axum::http::StatusCode;
use flate2::read::MultiGzDecoder;
use sha2::{Digest, Sha256};
use tempfile::SpooledTempFile;
use zip::ZipArchive;

use super::{UNNAMED, names, spool};
use crate::problem::Problem;
use crate::task::Member;

const MAX_FILES: usize = 1000;

pub struct Bundle {
    pub files: Vec<Member>,
    pub bytes: SpooledTempFile,
    /// Of the unpacked bytes, so that a repeated request matches whatever its multipart boundary.
    pub digest: Sha256,
    size: u64,
    limit: u64,
}

impl Bundle {
    pub fn new(scratch: &Path, limit: u64) -> Self {
        Self { files: Vec::new(), bytes: spool(scratch), digest: Sha256::new(), size: 0, limit }
    }

    /// Adds a document, a gzipped document or the files of a zip, as its first bytes say.
    pub fn add(&mut self, name: &str, mut part: impl Read + Seek) -> Result<(), Problem> {
        let mut magic = Vec::new();
        part.rewind()?;
        part.by_ref().take(4).read_to_end(&mut magic)?;
        part.rewind()?;
        // What a browser sends for a file input that was left empty.
        if name.is_empty() && magic.is_empty() {
            return Ok(());
        }
        let name = if name.is_empty() { UNNAMED } else { name };
        match magic.as_slice() {
            b"PK\x03\x04" | b"PK\x05\x06" => self.add_zip(name, part),
            [0x1f, 0x8b, ..] => self.add_file(name, MultiGzDecoder::new(part)),
            _ => self.add_file(name, part),
        }
    }

    fn add_zip(&mut self, name: &str, part: impl Read + Seek) -> Result<(), Problem> {
        let mut archive = ZipArchive::new(part).map_err(|error| unreadable(name, &error))?;
        for index in 0..archive.len() {
            let entry = archive.by_index(index).map_err(|error| unreadable(name, &error))?;
            let path = entry.name().map_err(|error| unreadable(name, &error))?.into_owned();
            if entry.is_symlink() {
                return Err(Problem::bad_request(format!("{path:?} is a link; zip the file itself")));
            }
            if entry.size() > self.limit - self.size {
                return Err(Problem::too_large(self.limit));
            }
            if !entry.is_dir() {
                self.add_file(&path, entry)?;
            }
        }
        Ok(())
    }

    fn add_file(&mut self, name: &str, mut content: impl Read) -> Result<(), Problem> {
        let name = names::confine(name)?;
        if self.files.len() == MAX_FILES {
            let detail = format!("the upload is past the limit of {MAX_FILES} files");
            return Err(Problem::new(StatusCode::PAYLOAD_TOO_LARGE, detail));
        }
        if self.files.iter().any(|file| names::collide(&file.name, &name)) {
            return Err(Problem::bad_request(format!("the name {name:?} is used twice in the upload")));
        }
        let start = self.size;
        let mut buffer = [0; 1 << 15];
        loop {
            let count = match content.read(&mut buffer) {
                Ok(0) => break,
                Ok(count) => count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => return Err(unreadable(&name, &error)),
            };
            self.size += count as u64;
            if self.size > self.limit {
                return Err(Problem::too_large(self.limit));
            }
            self.digest.update(&buffer[..count]);
            self.bytes.write_all(&buffer[..count])?;
        }
        self.files.push(Member { name, size: self.size - start });
        Ok(())
    }
}

fn unreadable(name: &str, cause: &dyn std::error::Error) -> Problem {
    Problem::bad_request(format!("cannot unpack {name:?}: {cause}"))
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use flate2::Compression;
    use flate2::write::GzEncoder;
    use zip::ZipWriter;
    use zip::write::SimpleFileOptions;

    use super::*;

    fn zipped(fill: impl FnOnce(&mut ZipWriter<Cursor<Vec<u8>>>, SimpleFileOptions)) -> Vec<u8> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        fill(&mut zip, SimpleFileOptions::default());
        zip.finish().unwrap().into_inner()
    }

    fn gzipped(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    fn refusal(bytes: &[u8]) -> Problem {
        Bundle::new(&std::env::temp_dir(), 5000).add("upload", Cursor::new(bytes)).unwrap_err()
    }

    #[test]
    fn archives_are_unpacked_in_order() {
        let zip = zipped(|zip, options| {
            zip.add_directory("x/", options).unwrap();
            zip.start_file("x/b", options).unwrap();
            zip.write_all(b"three").unwrap();
        });
        let mut bundle = Bundle::new(&std::env::temp_dir(), 11);
        for (name, bytes) in [("plain", b"one".to_vec()), ("a.gz", gzipped(b"two")), ("all.zip", zip)] {
            bundle.add(name, Cursor::new(bytes)).unwrap();
        }
        let files: Vec<_> = bundle.files.iter().map(|file| (file.name.as_str(), file.size)).collect();
        assert_eq!(files, [("plain", 3), ("a.gz", 3), ("x/b", 5)]);
        bundle.bytes.rewind().unwrap();
        assert_eq!(io::read_to_string(bundle.bytes).unwrap(), "onetwothree");
    }

    #[test]
    fn the_limit_holds_after_unpacking() {
        assert_eq!(refusal(&gzipped(&[0; 5001])).status, 413);
        let large = zipped(|zip, options| {
            for name in ["a", "b"] {
                zip.start_file(name, options).unwrap();
                zip.write_all(&[0; 3000]).unwrap();
            }
        });
        assert_eq!(refusal(&large).status, 413);
        let many = zipped(|zip, options| (0..=MAX_FILES).for_each(|n| zip.start_file(n, options).unwrap()));
        assert_eq!(refusal(&many).status, 413);
    }

    #[test]
    fn truncated_archives_are_refused() {
        for whole in [gzipped(b"some text"), zipped(|zip, options| zip.start_file("a", options).unwrap())] {
            assert!(refusal(&whole[..whole.len() - 6]).detail.starts_with("cannot unpack"));
        }
    }

    #[test]
    fn a_zip_cannot_point_outside_itself() {
        let climbing = zipped(|zip, options| zip.start_file("../a.ofn", options).unwrap());
        assert!(refusal(&climbing).detail.contains("leads out of the upload"));
        let link = zipped(|zip, options| zip.add_symlink("a.ofn", "../b.ofn", options).unwrap());
        assert!(refusal(&link).detail.contains("is a link"));
    }
}
