//! Runs the commands of `docs/walk.md`, and compares what they print with what it shows.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

#[test]
fn the_walk_shows_what_its_commands_print() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lunch.ttl"), include_str!("../ontologies/lunch.ttl")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_relowl")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let blocks: Vec<&str> = include_str!("../docs/walk.md").split("```console\n$ ").skip(1).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let (command, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
        let output = Command::new("sh")
            .args(["-c", command])
            .env("PATH", &path)
            .current_dir(&folder)
            .output()
            .unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap(), shown, "{command}");
    }
}
