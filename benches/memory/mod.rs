//! What the benchmarks know of memory.

/// The most memory that this process has held, where Linux tells.
pub fn peak_megabytes() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.split_whitespace().next()?;
    Some((kilobytes.parse::<u64>().ok()? * 1024 / 1_000_000).to_string())
}
