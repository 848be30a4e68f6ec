//! The names of uploaded files: which are safe, and which are documents to check.

use crate::problem::Problem;
use crate::task::Member;

const MAX_NAME: usize = 512;
const MAX_SEGMENT: usize = 255;

/// What lies beside the ontologies in a zipped repository. Anything else is checked, and is an error if it is
/// unreadable: a guess the other way would drop axioms silently.
const OTHER_STEMS: &[&str] = &["readme", "license", "licence", "copying", "changelog", "makefile", "pom"];
const OTHER_EXTENSIONS: &[&str] = &[
    "md",
    "html",
    "pdf",
    "png",
    "jpg",
    "jpeg",
    "svg",
    "csv",
    "tsv",
    "yaml",
    "yml",
    "sh",
    "py",
    "properties",
];

/// What version control and file managers leave in a folder, in lower case.
const LITTER: &[&str] =
    &[".git", ".hg", ".svn", "__macosx", ".ds_store", "icon\r", "thumbs.db", "ehthumbs.db", "desktop.ini"];

/// Turns a client's name for a file into a relative path that cannot leave the job's folder.
pub fn confine(name: &str) -> Result<String, Problem> {
    let refuse = |fault: &str| {
        let shown = &name[..name.floor_char_boundary(MAX_SEGMENT)];
        Err(Problem::bad_request(format!("the file name {shown:?} {fault}")))
    };
    let segments: Vec<_> = name.split(['/', '\\']).filter(|segment| !matches!(*segment, "" | ".")).collect();
    let has_drive = matches!(name.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic());
    if name.starts_with(['/', '\\']) || has_drive || segments.contains(&"..") {
        return refuse("leads out of the upload");
    }
    if name.len() > MAX_NAME || segments.iter().any(|segment| segment.len() > MAX_SEGMENT) {
        return refuse("is too long");
    }
    if segments.is_empty() || name.contains(|c: char| c.is_control() || (cfg!(windows) && c == ':')) {
        return refuse("is not valid");
    }
    // To the checker a lone dash is standard input.
    Ok(if segments == ["-"] { super::UNNAMED.to_owned() } else { segments.join("/") })
}

/// Where a link's target lies, if it is inside the upload.
pub fn follow(link: &str, target: &str) -> Option<String> {
    let mut path: Vec<_> = link.split('/').filter(|segment| !matches!(*segment, "" | ".")).collect();
    path.pop();
    for segment in target.split('/') {
        match segment {
            "" | "." => {}
            ".." => _ = path.pop()?,
            name => path.push(name),
        }
    }
    (!target.is_empty() && !target.starts_with('/')).then(|| path.join("/"))
}

/// Whether a file of an archive is not even worth storing.
pub fn is_litter(path: &str) -> bool {
    let mut segments = path.split(['/', '\\']);
    segments
        .any(|segment| segment.starts_with("._") || LITTER.contains(&segment.to_ascii_lowercase().as_str()))
}

/// Whether two paths cannot both be files: they are the same, or one is a folder of the other.
pub fn collide(one: &str, other: &str) -> bool {
    one.split('/').zip(other.split('/')).all(|(a, b)| a == b)
}

fn file_name(path: &str) -> String {
    path.rsplit('/').next().unwrap_or(path).to_ascii_lowercase()
}

fn is_catalog(path: &str) -> bool {
    let name = file_name(path);
    name == "catalog.xml" || (name.starts_with("catalog-v") && name.ends_with(".xml"))
}

fn is_hidden(path: &str) -> bool {
    path.split('/').any(|segment| segment.starts_with('.')) || is_litter(path)
}

fn is_document(path: &str) -> bool {
    let name = file_name(path);
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let prose = OTHER_STEMS.contains(&stem) && matches!((stem, extension), (_, "" | "txt") | ("pom", "xml"));
    !(prose || OTHER_EXTENSIONS.contains(&extension) || is_hidden(path) || is_catalog(path))
}

/// Refuses a link that leads nowhere, if it is one of the files to check.
pub fn refuse_dead_links(links: &[String], main: Option<&str>) -> Result<(), Problem> {
    let main = main.map(confine).transpose()?;
    match links.iter().find(|link| main.as_ref().map_or_else(|| is_document(link), |main| main == *link)) {
        Some(link) => {
            Err(Problem::bad_request(format!("{link:?} is a link to something outside the upload")))
        }
        None => Ok(()),
    }
}

/// The files to check: the one that the client named, or else every document.
pub fn roots(files: &[Member], main: Option<&str>) -> Result<Vec<String>, Problem> {
    let names = files.iter().map(|file| file.name.clone());
    let roots: Vec<_> = match main.map(confine).transpose()? {
        Some(main) => names.filter(|name| *name == main).collect(),
        None if files.len() == 1 => names.collect(),
        None => names.filter(|name| is_document(name)).collect(),
    };
    match main {
        _ if !roots.is_empty() => Ok(roots),
        Some(main) => Err(Problem::bad_request(format!("`main` is {main:?}, which is not in the upload"))),
        None => Err(Problem::bad_request("the upload holds no ontology")),
    }
}

/// The catalog nearest to the top of the upload.
pub fn catalog(files: &[Member]) -> Option<String> {
    let catalogs = files.iter().map(|file| &file.name).filter(|name| is_catalog(name) && !is_hidden(name));
    catalogs.min_by_key(|name| name.matches('/').count()).cloned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn members(names: &[&str]) -> Vec<Member> {
        names.iter().map(|name| Member { name: (*name).to_owned(), size: 1 }).collect()
    }

    #[test]
    fn ordinary_names_are_kept() {
        for (name, path) in [("a.ttl", "a.ttl"), ("./x//é b.owl", "x/é b.owl"), ("x\\y.owl", "x/y.owl")] {
            assert_eq!(confine(name).unwrap(), path);
        }
        assert_eq!(confine("./-").unwrap(), "ontology");
    }

    #[test]
    fn names_that_leave_the_folder_are_refused() {
        for name in ["../a", "x/../../a", "..\\a", "/a", "\\a", "C:\\a", "", ".", "a\0", &"n".repeat(256)] {
            assert_eq!(confine(name).unwrap_err().status, 400, "{name}");
        }
    }

    #[test]
    fn a_file_collides_with_a_folder_of_its_name() {
        assert!(collide("a", "a") && collide("a", "a/b") && collide("a/b", "a"));
        assert!(!collide("a", "ab") && !collide("a/b", "a/c"));
    }

    #[test]
    fn a_repository_is_checked_without_its_clutter() {
        let files = members(&[
            "r/README.md",
            "r/LICENSE",
            "r/.git/HEAD",
            "__MACOSX/r/._a.owl",
            "r/x/catalog-v001.xml",
            "r/catalog-v001.xml",
            "r/a.owl",
            "r/license.ttl",
            "r/catalog.owl",
            "r/x/b.txt",
        ]);
        assert_eq!(roots(&files, None).unwrap(), ["r/a.owl", "r/license.ttl", "r/catalog.owl", "r/x/b.txt"]);
        assert_eq!(roots(&files, Some("./r/a.owl")).unwrap(), ["r/a.owl"]);
        assert!(roots(&files, Some("b.owl")).is_err());
        assert_eq!(catalog(&files).unwrap(), "r/catalog-v001.xml");
    }
}
