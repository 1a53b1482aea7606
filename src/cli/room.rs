//! The memory that the system leaves the program, as far as Linux tells.

use std::fs::read_to_string;
use std::path::Path;

/// The most that is safe as a memory limit, if anything says.
pub(super) fn safe_memory() -> Option<usize> {
    let number = |text: &str| text.split_whitespace().next()?.parse::<usize>().ok();
    let after = |text: &str, label| number(text.lines().find_map(|it| it.strip_prefix(label))?);
    let read = |path: &Path| read_to_string(path).unwrap_or_default();
    // These count what is only reserved, and a vector that grows holds thrice its content.
    let limits = read("/proc/self/limits".as_ref());
    let rlimits = ["Max data size", "Max address space"].map(|it| Some(after(&limits, it)? / 5));
    // These count what is used, and a job may pass its limit by half before it is ended.
    let ram = after(&read("/proc/meminfo".as_ref()), "MemTotal:").map(|it| it.saturating_mul(1024));
    let groups = read("/proc/self/cgroup".as_ref());
    let groups =
        groups.lines().filter_map(|line| match line.split_once(':')?.1.split_once(":/")? {
            ("", group) => Some(("/sys/fs/cgroup", group, "memory.max")),
            ("memory", group) => Some(("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes")),
            _ => None,
        });
    let groups = groups.flat_map(|(root, group, file)| {
        Path::new(group)
            .ancestors()
            .map(move |it| number(&read(&Path::new(root).join(it).join(file))))
    });
    groups.chain([ram]).map(|bytes| Some(bytes? / 5 * 3)).chain(rlimits).flatten().min()
}
