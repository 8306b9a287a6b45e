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
        let mut cause = format!("out of memory: a buffer needs {}", units::size(bytes));
        cause.extend(ulimit_for(bytes + HEADROOM, 0).map(|limit| format!("; run with `{limit}`")));
        io::Error::new(io::ErrorKind::OutOfMemory, cause)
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
    let data = read('d', Resource::Data, "VmData:", 0);
    data.into_iter().chain(read('v', Resource::As, "VmSize:", mapped))
}

#[cfg(not(target_os = "linux"))]
fn ulimits(_mapped: u64) -> impl Iterator<Item = Ulimit> {
    std::iter::empty()
}

/// The least memory left in any cgroup of the process, or in an ancestor of one. Containers and cluster
/// jobs are limited this way. `groups` is the content of `/proc/self/cgroup`.
fn left_in_control_groups(root: &Path, groups: &str) -> Option<u64> {
    let left = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        // Version 2 names no controller, and version 1 has a directory for each.
        let controller = controllers.split(',').find(|name| ["", "memory"].contains(name))?;
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| left_in(&root.join(controller).join(group))).min()
    });
    left.min()
}

/// The memory left in one cgroup. A group has the files and statistics of only one version, so those of both are
/// tried. In each pair of names below, the first belongs to version 1.
fn left_in(group: &Path) -> Option<u64> {
    let file = |name| field(&group.join(name), "");
    let statistic = |name| field(&group.join("memory.stat"), name);
    let either = |first, second| statistic(first).or_else(|| statistic(second)).unwrap_or(0);
    // The page cache can be reclaimed, except for shared memory and tmpfs, which have no disk behind them.
    let cache = either("total_cache ", "file ").saturating_sub(either("total_shmem ", "shmem "));
    let reclaimable = cache + statistic("slab_reclaimable ").unwrap_or(0);
    let used = file("memory.usage_in_bytes").or_else(|| file("memory.current"))?;
    // Above `memory.high` a group is not killed, but slowed to a crawl.
    let own_limits = ["memory.limit_in_bytes", "memory.max", "memory.high"].map(file);
    // A container cannot see its ancestors, but version 1 tells it their least limit.
    let limit =
        own_limits.into_iter().flatten().chain(statistic("hierarchical_memory_limit ")).min()?;
    Some(limit.saturating_sub(used.saturating_sub(reclaimable)))
}

/// The number after `name`, on the first line of `file` that begins with `name`.
fn field(file: &Path, name: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

#[test]
fn the_tightest_limit_decides_and_only_reclaimable_memory_is_free() {
    let left = |groups, files: &str| {
        let root = tempfile::tempdir().unwrap();
        for (path, content) in files.split(", ").filter_map(|file| file.split_once(": ")) {
            fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
            fs::write(root.path().join(path), content).unwrap();
        }
        left_in_control_groups(root.path(), groups)
    };
    let parent =
        "job/memory.max: 1000, job/memory.current: 700, job/memory.stat: file 500\nshmem 300";
    let child = "job/step/memory.max: 5000, job/step/memory.current: 700";
    assert_eq!(left("0::/job/step", &format!("{parent}, {child}")), Some(500));

    let slabs = "memory.current: 700, memory.stat: file 100\nslab_reclaimable 300\nslab 350";
    let limited =
        |max, high| left("0::/", &format!("{slabs}, memory.max: {max}, memory.high: {high}"));
    assert_eq!([limited("max", "1000"), limited("900", "1000")], [Some(700), Some(600)]);
    assert_eq!([limited("2000", "800"), limited("max", "max")], [Some(500), None]);

    let own = "memory/memory.limit_in_bytes: 5000, memory/memory.usage_in_bytes: 700";
    let statistics = "memory/memory.stat: shmem 1\ntotal_cache 500\ntotal_shmem 300";
    let version_1 = |more| left("3:cpu:/\n4:memory:/pod/a", &format!("{own}, {statistics}{more}"));
    assert_eq!(["", "\nhierarchical_memory_limit 1000"].map(version_1), [Some(4500), Some(500)]);
}
