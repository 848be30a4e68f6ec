//! Reading a zip or a tar, as people make them of a repository.

use std::cell::Cell;
use std::io::{self, Read, Seek};

use tar::EntryType;
use zip::ZipArchive;

use super::bundle::{Bundle, MAX_FILES, unreadable};
use super::names;
use crate::problem::Problem;

/// How much of its start tells a tar.
pub const TAR_MAGIC_END: usize = 262;

/// The most that a tar may have between two files. Its reader holds long names in memory.
const MAX_TAR_HEADERS: u64 = 1 << 20;

const MAX_TARGET: u64 = 4096;
const MAX_HOPS: usize = 8;

struct Link {
    path: String,
    /// From the top of the archive. `None` if it leads out of it.
    target: Option<String>,
}

pub fn is_tar(start: &[u8]) -> bool {
    // Text could have the word there, but not the zero that ends the first file's mode.
    start.get(257..TAR_MAGIC_END) == Some(b"ustar") && start[107] == 0
}

pub fn add_zip(bundle: &mut Bundle, name: &str, part: impl Read + Seek) -> Result<(), Problem> {
    let mut archive = ZipArchive::new(part).map_err(|error| unreadable(name, &error))?;
    let mut links = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| unreadable(name, &error))?;
        let path = entry.name().map_err(|error| unreadable(name, &error))?.into_owned();
        if entry.is_dir() || names::is_litter(&path) {
            continue;
        }
        if entry.is_symlink() {
            let target = io::read_to_string(entry.take(MAX_TARGET)).unwrap_or_default();
            note_link(&mut links, &path, names::follow(&path, &target))?;
        } else {
            bundle.expect(entry.size())?;
            bundle.add_file(&path, entry)?;
        }
    }
    add_links(bundle, &links)
}

pub fn add_tar(bundle: &mut Bundle, name: &str, part: impl Read) -> Result<(), Problem> {
    let broken = |error: io::Error| unreadable(name, &error);
    let allowance = Cell::new(MAX_TAR_HEADERS);
    let mut archive = tar::Archive::new(Metered { inner: part, allowance: &allowance });
    let (mut links, mut passed_over) = (Vec::new(), 0u64);
    let most_passed_over = bundle.limit.max(MAX_TAR_HEADERS);
    for entry in archive.entries().map_err(broken)? {
        let mut entry = entry.map_err(broken)?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (path, target) = (text(&entry.path_bytes()), text(&entry.link_name_bytes().unwrap_or_default()));
        // A tar must be unpacked to its end, so what is left out has a limit too.
        passed_over += MAX_TAR_HEADERS - allowance.replace(u64::MAX);
        match entry.header().entry_type() {
            _ if names::is_litter(&path) => {}
            EntryType::Symlink => note_link(&mut links, &path, names::follow(&path, &target))?,
            EntryType::Link => note_link(&mut links, &path, names::follow("", &target))?,
            EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => {
                bundle.expect(entry.size())?;
                bundle.add_file(&path, &mut entry)?;
            }
            _ => {}
        }
        passed_over += io::copy(&mut entry.take(most_passed_over), &mut io::sink()).map_err(broken)?;
        if passed_over > most_passed_over {
            return Err(Problem::too_large(bundle.limit));
        }
        allowance.set(MAX_TAR_HEADERS);
    }
    // On to gzip's checksum.
    io::copy(&mut archive.into_inner().inner.take(MAX_TAR_HEADERS), &mut io::sink()).map_err(broken)?;
    add_links(bundle, &links)
}

/// Fails past an allowance, and at the end of the input, which a whole tar marks before it comes.
struct Metered<'a, R> {
    inner: R,
    allowance: &'a Cell<u64>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        if count == 0 && !buffer.is_empty() {
            return Err(io::Error::other("it is cut off"));
        }
        let left = self.allowance.get().checked_sub(count as u64);
        self.allowance.set(left.ok_or_else(|| io::Error::other("a header is too long"))?);
        Ok(count)
    }
}

fn note_link(links: &mut Vec<Link>, path: &str, target: Option<String>) -> Result<(), Problem> {
    if links.len() == MAX_FILES {
        return Err(Problem::too_many_files(MAX_FILES));
    }
    links.push(Link { path: names::confine(path)?, target });
    Ok(())
}

/// No link is ever made on disk. One to a file of the upload becomes a copy, and one to a folder of it is left
/// out, since the files are there under their own names.
fn add_links(bundle: &mut Bundle, links: &[Link]) -> Result<(), Problem> {
    for link in links {
        let onward = |link: &&Link| links.iter().find(|next| Some(&next.path) == link.target.as_ref());
        let last = std::iter::successors(Some(link), onward).take(MAX_HOPS).last().unwrap_or(link);
        let is_found = match &last.target {
            Some(target) => bundle.add_copy(&link.path, target)? || bundle.has_folder(target),
            None => false,
        };
        if !is_found {
            bundle.dead_links.push(link.path.clone());
        }
    }
    Ok(())
}
