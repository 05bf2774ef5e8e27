//! All that differs between operating systems, and how memory is taken from them.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The memory of the machine, or of the container if that is less. Known on Linux only.
pub fn memory_bytes() -> Option<u64> {
    let machine = machine_memory()?;
    Some(container_memory().map_or(machine, |limit| limit.min(machine)))
}

fn machine_memory() -> Option<u64> {
    // The file starts with a line such as `MemTotal: 16384000 kB`.
    let meminfo = std::fs::read_to_string("/proc/meminfo").ok()?;
    let kibibytes: u64 = meminfo.split_whitespace().nth(1)?.parse().ok()?;
    Some(kibibytes << 10)
}

/// The lowest limit that a control group sets, in version 2 or version 1 of their layout.
fn container_memory() -> Option<u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own_group = groups.lines().find_map(|line| line.strip_prefix("0::"));
    let files = [
        &format!("/sys/fs/cgroup{}/memory.max", own_group.unwrap_or_default()),
        "/sys/fs/cgroup/memory.max",
        "/sys/fs/cgroup/memory/memory.limit_in_bytes",
    ];
    files.into_iter().filter_map(number_in).min()
}

/// `None` also for a file that says `max`, which means no limit.
fn number_in(file: &str) -> Option<u64> {
    std::fs::read_to_string(file).ok()?.trim().parse().ok()
}

/// A path that runs this program, on Linux even after an upgrade has replaced its file.
pub fn this_program() -> io::Result<PathBuf> {
    let running = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
    if running.exists() {
        Ok(running)
    } else {
        std::env::current_exe()
    }
}

/// Absolute, and without links. On Windows it avoids the form `\\?\C:`, which git does not take.
pub fn real_path(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    dunce::canonicalize(path)
}

/// Like [`real_path`], for an absolute path that need not exist.
pub fn resolve(file: &Path) -> PathBuf {
    for folder in file.ancestors() {
        if let (Ok(real), Ok(rest)) = (real_path(folder), file.strip_prefix(folder)) {
            return real.components().chain(rest.components()).collect();
        }
    }
    file.into()
}

/// For its owner only, where the system has file modes.
pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// Has the allocator give freed memory back to the system after 10 ms.
///
/// A list that grows moves to a larger block. If the old block lingered, both would count towards
/// the size of the process.
///
/// # Safety
///
/// The process must have no other thread yet.
#[expect(unsafe_code)]
pub unsafe fn return_memory_early() {
    // Its number in `mimalloc.h`, since the bindings do not name it.
    const PURGE_DELAY_MS: libmimalloc_sys::mi_option_t = 15;
    // SAFETY: no other thread reads the options.
    unsafe { libmimalloc_sys::mi_option_set(PURGE_DELAY_MS, 10) }
}

/// Huge pages speed up building a large index, but multiply the size of a heap that is small, or
/// whose blocks come and go. Where this fails, the process is only larger or slower.
pub fn use_huge_pages(allowed: bool) {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(!allowed);
    #[cfg(not(target_os = "linux"))]
    let _ = allowed;
}

/// Keeps a terminal's Ctrl-C from a child, so that its parent can finish the work in hand.
pub fn shield_from_terminal(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command
}

/// A low priority, which still gets a few hundredths of a processor that others want too.
#[cfg(unix)]
const NICENESS: i32 = 15;

/// Lets other threads go first, also those of this process. Only Linux has a priority for each
/// thread, and there it holds for the threads that this one starts too.
pub fn lower_thread_priority() {
    #[cfg(target_os = "linux")]
    give_way(rustix::thread::gettid());
}

/// Lets other processes go first. Where that fails, the child only runs sooner.
pub fn lower_priority(child: &std::process::Child) {
    #[cfg(unix)]
    give_way(rustix::process::Pid::from_child(child));
    #[cfg(not(unix))]
    let _ = child;
}

#[cfg(unix)]
fn give_way(task: rustix::process::Pid) {
    let _ = rustix::process::setpriority_process(Some(task), NICENESS);
    #[cfg(target_os = "linux")]
    lengthen_time_slice(task);
}

/// Linux lets a task finish its time slice, however low its priority, unless one with a shorter
/// slice wakes up. A search is several such wake-ups. Before version 6.12 this changes nothing.
#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
fn lengthen_time_slice(task: rustix::process::Pid) {
    const SLICE_NANOSECONDS: u64 = 10_000_000;
    let attributes = libc::sched_attr {
        size: size_of::<libc::sched_attr>() as u32,
        sched_policy: libc::SCHED_OTHER as u32,
        sched_flags: 0,
        sched_nice: NICENESS,
        sched_priority: 0,
        sched_runtime: SLICE_NANOSECONDS,
        sched_deadline: 0,
        sched_period: 0,
    };
    let task = task.as_raw_nonzero().get();
    // SAFETY: the call only reads `attributes`, which has the size that it states.
    unsafe { libc::syscall(libc::SYS_sched_setattr, task, &raw const attributes, 0) };
}

/// Resolves when the process is asked to stop.
#[cfg(unix)]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    // With a handler, passing a limit on file size fails the write instead of ending the process.
    let _ = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
