//! Writes a man page for `bnfix` and for each of its commands into the folder that is its argument.

fn main() -> std::io::Result<()> {
    let folder =
        std::env::args_os().nth(1).ok_or_else(|| std::io::Error::other("name a folder"))?;
    clap_mangen::generate_to(bnfix::cli::grammar(), folder)
}
