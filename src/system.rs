//! All that differs between operating systems, and how memory is taken from them.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The memory of the machine, or of the container if that is less. Known on Linux only.
pub fn memory_bytes() -> Option<u64> {
    let read = |path: &str| std::fs::read_to_string(path).ok();
    let kibibytes: u64 = read("/proc/meminfo")?
        .split_whitespace()
        .nth(1)?
        .parse()
        .ok()?;
    let group = read("/proc/self/cgroup").and_then(|groups| {
        groups
            .lines()
            .find_map(|line| Some(line.strip_prefix("0::")?.to_owned()))
    });
    let limits = [
        format!("/sys/fs/cgroup{}/memory.max", group.unwrap_or_default()),
        "/sys/fs/cgroup/memory.max".into(),
        "/sys/fs/cgroup/memory/memory.limit_in_bytes".into(),
    ];
    limits
        .iter()
        .filter_map(|path| read(path)?.trim().parse().ok())
        .chain([kibibytes << 10])
        .min()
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

/// For its owner only, where the system has file modes.
pub fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// Has freed memory go back to the system soon, so that a list that grows is not there twice.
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

/// Huge pages speed up building a large index, but multiply the size of a heap that is small, or whose
/// blocks come and go. Where this fails, the process is only larger or slower.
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

/// Lets other processes go first. Where that fails, the child only runs sooner.
pub fn lower_priority(child: &std::process::Child) {
    #[cfg(unix)]
    let _ = rustix::process::setpriority_process(Some(rustix::process::Pid::from_child(child)), 10);
    #[cfg(not(unix))]
    let _ = child;
}

/// Resolves when the process is asked to stop.
#[cfg(unix)]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (
        signal(SignalKind::interrupt())?,
        signal(SignalKind::terminate())?,
    );
    // With a handler, passing a limit on file size fails the write instead of ending the process.
    let _ = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?;
    Ok(async move {
        tokio::select! { _ = interrupt.recv() => {}, _ = terminate.recv() => {} }
    })
}

#[cfg(not(unix))]
pub fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
