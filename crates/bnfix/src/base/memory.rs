//! How much memory a query takes unless it is told.
//!
//! Past `ulimit -v` or `ulimit -d` an allocation aborts the process, and past the limit of its cgroup,
//! which is how Slurm and containers confine a job, the kernel kills it. Linux shows both as files.
//! Where those are missing, there is taken to be no limit.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

use super::tuning;

/// A limit of the process, and what counts toward it, as Linux labels them.
const ADDRESS_SPACE: (&str, &str) = ("Max address space", "VmSize:");
const DATA: (&str, &str) = ("Max data size", "VmData:");

/// The default of [`Options::max_memory`](crate::Options::max_memory).
pub(super) fn default_budget() -> usize {
    static BUDGET: LazyLock<usize> = LazyLock::new(|| {
        let root = Path::new("/");
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        if let Some(room) = room_under(root, ADDRESS_SPACE) {
            limit_arenas(room);
        }
        budget(root)
    });
    *BUDGET
}

/// glibc reserves 64 MiB of address space for each thread that allocates, and where that fails it takes a
/// page for every allocation. Left alone, a count under `ulimit -v 200000` aborts with 50 MB in use.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "only this call can make the threads share their arenas")]
fn limit_arenas(room: usize) {
    if let Ok(arenas) = (room / tuning::ROOM_PER_ARENA).max(1).try_into()
        && std::env::var_os("MALLOC_ARENA_MAX").is_none()
    {
        // SAFETY: `mallopt` takes two numbers, and sets one of the allocator's under its lock.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, arenas) };
    }
}

/// A power of two, so that the plan of a count does not turn on a few pages more or less in use.
fn budget(root: &Path) -> usize {
    let rooms = [room_under(root, ADDRESS_SPACE), room_under(root, DATA), cgroup_limit(root)];
    let room = rooms.into_iter().flatten().min().unwrap_or(usize::MAX);
    1 << (room / tuning::ROOM_PER_BUDGET).clamp(tuning::LEAST_MEMORY, tuning::MEMORY).ilog2()
}

/// The bytes that a limit of the process still allows.
fn room_under(root: &Path, (limit, usage): (&str, &str)) -> Option<usize> {
    let limit = number_after(&read_to_string(root.join("proc/self/limits")).ok()?, limit)?;
    let status = read_to_string(root.join("proc/self/status")).unwrap_or_default();
    Some(limit.saturating_sub(number_after(&status, usage).unwrap_or(0) << 10))
}

/// The least limit of the cgroup of this process and of those above it, in either version.
fn cgroup_limit(root: &Path) -> Option<usize> {
    let mut limits = Vec::new();
    for line in read_to_string(root.join("proc/self/cgroup")).ok()?.lines() {
        let [_, controllers, group] = line.splitn(3, ':').collect::<Vec<_>>()[..] else { continue };
        let (mount, files): (_, &[&str]) = match controllers {
            "" => ("sys/fs/cgroup", &["memory.max", "memory.high"]),
            _ if controllers.split(',').any(|one| one == "memory") => {
                ("sys/fs/cgroup/memory", &["memory.limit_in_bytes"])
            }
            _ => continue,
        };
        // In a container, the mount may show only the end of this path, as its own root.
        for above in Path::new(group.trim_start_matches('/')).ancestors() {
            let read = |file| read_to_string(root.join(mount).join(above).join(file)).ok();
            limits.extend(files.iter().filter_map(|file| read(file)?.trim().parse::<usize>().ok()));
        }
    }
    limits.into_iter().min()
}

/// The first word after `label`, on the line that starts with it. `unlimited` is no number.
fn number_after(text: &str, label: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budget_with(files: &[(&str, &str)]) -> usize {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        budget(root.path())
    }

    #[test]
    fn the_budget_follows_the_tightest_limit() {
        let share = |mebibytes: usize| 1 << ((mebibytes << 20) / tuning::ROOM_PER_BUDGET).ilog2();
        let (groups, limits) = ("proc/self/cgroup", "proc/self/limits");
        assert_eq!(budget_with(&[]), 1 << 30);
        assert_eq!(
            budget_with(&[(limits, "Max address space  unlimited  unlimited  bytes\n")]),
            1 << 30
        );
        let process = [
            (limits, "Max data size  unlimited\nMax address space  1073741824  unlimited  bytes\n"),
            ("proc/self/status", "VmSize:\t  524288 kB\n"),
        ];
        assert_eq!(budget_with(&process), share(512));
        let slurm = [
            (groups, "0::/slurm/job_7/step_0\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "268435456\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "1\n"),
        ];
        assert_eq!(budget_with(&slurm), share(256));
        let container = [
            (groups, "5:cpu:/\n4:memory:/docker/1f\n0::/\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "134217728\n"),
        ];
        assert_eq!(budget_with(&[&process[..], &container].concat()), share(128));
    }
}
