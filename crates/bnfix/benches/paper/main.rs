//! Repeats the paper's experiments, and rewrites the tables and plots of `docs/paper-results.md`.
//!
//! `cargo bench -p bnfix --bench paper`

mod generated;
mod measure;
mod page;
mod plot;
mod published;

use page::Page;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    // Only `cargo bench` passes this flag.
    if !std::env::args().any(|arg| arg == "--bench") {
        return Ok(());
    }
    let mut page = Page::open()?;
    page.fill("machine", &machine())?;
    published::table_1(&mut page)?;
    published::table_2(&mut page)?;
    generated::against_n(&mut page)?;
    generated::against_tau_plus(&mut page)?;
    generated::large_tau(&mut page)?;
    generated::orders(&mut page)?;
    page.save()
}

fn machine() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let processor = model.map_or("an unnamed processor", |(_, name)| name.trim());
    let (version, os) = (env!("CARGO_PKG_VERSION"), std::env::consts::OS);
    format!("Measured with bnfix {version} on one thread of: {processor} ({os}).\n")
}
