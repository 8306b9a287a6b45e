//! How much more memory the process can take before it is killed or refused.

use std::fs;
use std::path::Path;

/// `None` where the system does not tell.
pub fn available() -> Option<u64> {
    let free = field(Path::new("/proc/meminfo"), "MemAvailable:").map(|kibibytes| kibibytes << 10);
    let left_of = |limit, used| {
        let limit = field(Path::new("/proc/self/limits"), limit)?;
        Some(limit.saturating_sub(field(Path::new("/proc/self/status"), used)? << 10))
    };
    let limits = [left_of("Max data size", "VmData:"), left_of("Max address space", "VmSize:")];
    limits.into_iter().chain([free, left_in_control_groups()]).flatten().min()
}

/// Containers and cluster jobs are limited by their group, or by one above it.
fn left_in_control_groups() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let left = groups.lines().filter_map(|line| {
        let (root, [limit, usage, cache]) = match line.split(':').nth(1)? {
            "" => ("/sys/fs/cgroup", ["memory.max", "memory.current", "file "]),
            "memory" => (
                "/sys/fs/cgroup/memory",
                ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_cache "],
            ),
            _ => return None,
        };
        let group = Path::new(line.splitn(3, ':').nth(2)?.trim_start_matches('/'));
        let left_in = |group: &Path| {
            let read = |file, name| field(&Path::new(root).join(group).join(file), name);
            // Cached files make way.
            let used = read(usage, "")?.saturating_sub(read("memory.stat", cache).unwrap_or(0));
            Some(read(limit, "")?.saturating_sub(used))
        };
        group.ancestors().filter_map(left_in).min()
    });
    left.min()
}

/// The number after `name`, on the first line that begins so.
fn field(file: &Path, name: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}
