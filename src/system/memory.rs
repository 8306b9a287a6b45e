//! How much more memory the process can take. There are two kinds of limit: beyond [`available`] the
//! process is killed, and beyond [`allocatable`] an allocation fails.

use std::num::NonZeroUsize;
use std::path::Path;
use std::{fs, io};

use crate::terminal::units;

/// The address space that a further thread may take, because the allocator gives each thread a heap of its own.
pub const ADDRESSES_PER_THREAD: u64 = 64 << 20;

/// What a suggested `ulimit` leaves for the program itself, beside the work.
pub const HEADROOM: u64 = 32 << 20;

/// How many more bytes can be resident before the system or a control group (cgroup) runs out of
/// memory. Pages of mapped files count too while they are in use.
pub fn available() -> u64 {
    // Guess 2 GiB if the system gives no figure.
    let free = free_in_the_system().unwrap_or(2 << 30);
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    left_in_control_groups(Path::new("/sys/fs/cgroup"), &groups).map_or(free, |left| left.min(free))
}

#[cfg(target_os = "linux")]
fn free_in_the_system() -> Option<u64> {
    Some(field(Path::new("/proc/meminfo"), "MemAvailable:")? << 10)
}

#[cfg(not(target_os = "linux"))]
fn free_in_the_system() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some(system.available_memory()).filter(|&free| free > 0)
}

/// How many more bytes `ulimit -d` and `-v` let the process allocate, after it maps `mapped` more bytes
/// of files.
pub fn allocatable(mapped: u64) -> u64 {
    ulimits(mapped).map(|ulimit| ulimit.limit.saturating_sub(ulimit.used)).min().unwrap_or(u64::MAX)
}

/// As many of the `wanted` threads as `ulimit` leaves room for, after `mapped` more bytes of files are mapped.
/// The threads take at most half of that room.
pub fn threads_that_fit(wanted: NonZeroUsize, mapped: u64) -> NonZeroUsize {
    /// No thread of the program has more in its stack and its buffers.
    const DATA_PER_THREAD: u64 = 7 << 20;
    let most = ulimits(mapped).map(|Ulimit { flag, limit, used }| {
        let per_thread = DATA_PER_THREAD + if flag == 'v' { ADDRESSES_PER_THREAD } else { 0 };
        (limit.saturating_sub(used) / 2 / per_thread) as usize
    });
    NonZeroUsize::new(most.fold(wanted.get(), usize::min)).unwrap_or(NonZeroUsize::MIN)
}

/// The `ulimit` command that would make `wanted` bytes [`allocatable`], or `None` if they already are.
pub fn ulimit_for(wanted: u64, mapped: u64) -> Option<String> {
    /// Headroom, since memory use varies a little from run to run.
    const MARGIN: u64 = 1 << 20;
    let too_low = ulimits(mapped).filter(|ulimit| ulimit.limit < ulimit.used + wanted);
    let raised = |Ulimit { flag, used, .. }| {
        format!(" -{flag} {}", ((used + wanted + MARGIN) >> 10).next_multiple_of(1000))
    };
    let settings: String = too_low.map(raised).collect();
    (!settings.is_empty()).then(|| format!("ulimit{settings}"))
}

/// Makes room for `more` items in a buffer. If that fails, the error names a `ulimit` that has room for them.
#[inline]
pub fn reserve<T>(buffer: &mut Vec<T>, more: usize) -> io::Result<()> {
    #[cold]
    fn refusal(bytes: u64) -> io::Error {
        let remedy = ulimit_for(bytes + HEADROOM, 0).map(|ulimit| format!("; run with `{ulimit}`"));
        let (size, remedy) = (units::size(bytes), remedy.unwrap_or_default());
        io::Error::new(
            io::ErrorKind::OutOfMemory,
            format!("out of memory: a buffer needs {size}{remedy}"),
        )
    }
    // A vector doubles as it grows.
    let grown = (buffer.len() + more).max(2 * buffer.capacity());
    buffer.try_reserve(more).map_err(|_| refusal((grown * size_of::<T>()) as u64))
}

#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux tells what is used"))]
struct Ulimit {
    flag: char,
    limit: u64,
    used: u64,
}

/// The limits that are set. If there are none, no file is read, so this is cheap enough to call often.
#[cfg(target_os = "linux")]
fn ulimits(mapped: u64) -> impl Iterator<Item = Ulimit> {
    use rustix::process::{Resource, getrlimit};
    let read = |flag, resource, used, more: u64| {
        let limit = getrlimit(resource).current?;
        let used = (field(Path::new("/proc/self/status"), used)? << 10) + more;
        Some(Ulimit { flag, limit, used })
    };
    [read('d', Resource::Data, "VmData:", 0), read('v', Resource::As, "VmSize:", mapped)]
        .into_iter()
        .flatten()
}

#[cfg(not(target_os = "linux"))]
fn ulimits(_mapped: u64) -> impl Iterator<Item = Ulimit> {
    std::iter::empty()
}

/// The names of the files and statistics in one version of cgroups.
struct CgroupNames {
    directory: &'static str,
    limit: &'static str,
    /// A soft limit. Above it the group is not killed, but slowed to a crawl.
    throttle: Option<&'static str>,
    /// The statistic that holds the least limit of the group and its ancestors. A container cannot see the
    /// ancestors themselves.
    inherited_limit: Option<&'static str>,
    usage: &'static str,
    cached: &'static str,
    shared: &'static str,
    /// The kernel's reclaimable caches of file metadata.
    kernel_cached: Option<&'static str>,
}

const VERSION_1: CgroupNames = CgroupNames {
    directory: "memory",
    limit: "memory.limit_in_bytes",
    throttle: None,
    inherited_limit: Some("hierarchical_memory_limit "),
    usage: "memory.usage_in_bytes",
    cached: "total_cache ",
    shared: "total_shmem ",
    kernel_cached: None,
};
const VERSION_2: CgroupNames = CgroupNames {
    directory: "",
    limit: "memory.max",
    throttle: Some("memory.high"),
    inherited_limit: None,
    usage: "memory.current",
    cached: "file ",
    shared: "shmem ",
    kernel_cached: Some("slab_reclaimable "),
};

/// The least memory left in any cgroup of the process, or in an ancestor of one. Containers and cluster
/// jobs are limited this way. `groups` is the content of `/proc/self/cgroup`.
fn left_in_control_groups(root: &Path, groups: &str) -> Option<u64> {
    let left = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let names = match controllers {
            "" => VERSION_2,
            _ if controllers.split(',').any(|name| name == "memory") => VERSION_1,
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| left_in(&root.join(names.directory).join(group), &names)).min()
    });
    left.min()
}

fn left_in(group: &Path, names: &CgroupNames) -> Option<u64> {
    let statistic = |name| field(&group.join("memory.stat"), name).unwrap_or(0);
    // The page cache can be reclaimed, except for shared memory and tmpfs, which have no disk behind
    // them.
    let reclaimable = statistic(names.cached).saturating_sub(statistic(names.shared))
        + names.kernel_cached.map_or(0, statistic);
    let used = field(&group.join(names.usage), "")?.saturating_sub(reclaimable);
    let limits = [Some(names.limit), names.throttle].into_iter().flatten();
    let inherited = names.inherited_limit.and_then(|name| field(&group.join("memory.stat"), name));
    Some(
        limits
            .filter_map(|name| field(&group.join(name), ""))
            .chain(inherited)
            .min()?
            .saturating_sub(used),
    )
}

/// The number after `name`, on the first line of `file` that begins with `name`.
fn field(file: &Path, name: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[test]
fn shared_memory_counts_as_used_and_the_tightest_group_decides() {
    for (names, groups) in [(VERSION_2, "0::/job/step"), (VERSION_1, "3:cpu:/\n4:memory:/job/step")]
    {
        let root = tempfile::tempdir().unwrap();
        for (group, limit) in [("job", "1000"), ("job/step", "5000")] {
            let group = root.path().join(names.directory).join(group);
            fs::create_dir_all(&group).unwrap();
            fs::write(group.join(names.limit), limit).unwrap();
            fs::write(group.join(names.usage), "700").unwrap();
            fs::write(
                group.join("memory.stat"),
                format!("{}500\n{}300\n", names.cached, names.shared),
            )
            .unwrap();
        }
        assert_eq!(left_in_control_groups(root.path(), groups), Some(500));
    }
}

#[test]
fn the_limit_of_a_parent_outside_the_container_counts() {
    let root = tempfile::tempdir().unwrap();
    let group = root.path().join("memory");
    fs::create_dir(&group).unwrap();
    fs::write(group.join("memory.limit_in_bytes"), "9223372036854771712").unwrap();
    fs::write(group.join("memory.usage_in_bytes"), "300").unwrap();
    fs::write(group.join("memory.stat"), "hierarchical_memory_limit 1000\n").unwrap();
    assert_eq!(left_in_control_groups(root.path(), "4:memory:/pod/container"), Some(700));
}

#[test]
fn a_throttle_is_a_limit_and_reclaimable_slabs_are_free() {
    for (max, high, left) in [
        ("max", "1000", Some(700)),
        ("900", "1000", Some(600)),
        ("2000", "800", Some(500)),
        ("max", "max", None),
    ] {
        let root = tempfile::tempdir().unwrap();
        for (name, content) in [
            ("memory.max", max),
            ("memory.high", high),
            ("memory.current", "700"),
            ("memory.stat", "file 100\nslab_reclaimable 300\nslab_unreclaimable 50\nslab 350\n"),
        ] {
            fs::write(root.path().join(name), content).unwrap();
        }
        assert_eq!(left_in_control_groups(root.path(), "0::/"), left);
    }
}
