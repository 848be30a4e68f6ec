//! What Linux's control groups, of either version, say about this process's memory.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The tightest limit of this process's group and of those above it.
pub fn memory_limit() -> Option<u64> {
    limit_under(Path::new("/"))
}

/// How often the kernel has killed for lack of memory: in the nearest group that counts, or on the machine.
pub fn oom_kills() -> u64 {
    kills_under(Path::new("/")).unwrap_or(0)
}

fn limit_under(root: &Path) -> Option<u64> {
    let files = group_files(root, ["memory.max", "memory.limit_in_bytes"]);
    files.iter().filter_map(|file| read_to_string(file).ok()?.trim().parse().ok()).min()
}

fn kills_under(root: &Path) -> Option<u64> {
    let mut files = group_files(root, ["memory.events", "memory.oom_control"]);
    files.push(root.join("proc/vmstat"));
    files.iter().find_map(|file| {
        read_to_string(file).ok()?.lines().find_map(|line| line.strip_prefix("oom_kill ")?.parse().ok())
    })
}

/// Where a file with these names in versions 2 and 1 may be, from the process's own group upwards. A container
/// often has its own group mounted as the top, whatever its path is said to be.
fn group_files(root: &Path, [version_2, version_1]: [&str; 2]) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for line in read_to_string(root.join("proc/self/cgroup")).unwrap_or_default().lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (mount, name) = match controllers {
            "" => ("sys/fs/cgroup", version_2),
            "memory" => ("sys/fs/cgroup/memory", version_1),
            _ => continue,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        files.extend(groups.map(|group| root.join(mount).join(group).join(name)));
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit_and_kills(files: &[(&str, &str)]) -> (Option<u64>, Option<u64>) {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        (limit_under(root.path()), kills_under(root.path()))
    }

    #[test]
    fn both_versions_are_read() {
        let service = [
            ("proc/self/cgroup", "0::/slice/unit\n"),
            ("sys/fs/cgroup/slice/unit/memory.max", "max\n"),
            ("sys/fs/cgroup/slice/unit/memory.events", "oom 5\noom_kill 2\n"),
            ("sys/fs/cgroup/slice/memory.max", "1000\n"),
            ("sys/fs/cgroup/memory.max", "2000\n"),
        ];
        assert_eq!(limit_and_kills(&service), (Some(1000), Some(2)));
        let container = [
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/1f\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n"),
            ("sys/fs/cgroup/memory/memory.oom_control", "oom_kill_disable 0\noom_kill 1\n"),
        ];
        assert_eq!(limit_and_kills(&container), (Some(3000), Some(1)));
        assert_eq!(limit_and_kills(&[("proc/vmstat", "oom_kill 7\n")]), (None, Some(7)));
    }
}
