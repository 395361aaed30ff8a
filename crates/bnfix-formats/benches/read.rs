//! Reading time: its growth with the size of each format, and bbm 079 beside AEON.py.
//!
//! Needs the corpus, and a `python3` that has `biodivine-aeon`.

use std::hint::black_box;
use std::process::Command;

use bnfix_formats::{Target, read_bytes, read_path, read_states, write};
use bnfix_network::Network;
use cpu_time::ThreadTime;

const RUNS: usize = 7;
const SIZES: [usize; 3] = [1_000, 10_000, 100_000];
const COLUMNS: usize = 100;
/// The environment variable that names the file for a child process.
const CHILD: &str = "BNFIX_BENCH_READ";
const AEON: &str = "
import sys, time, timeit, biodivine_aeon as aeon
load = lambda: aeon.BooleanNetwork.from_file(sys.argv[1])
print(min(timeit.repeat(load, timer=time.process_time, number=1, repeat=3)))";

/// The shortest of several runs, in milliseconds of processor time.
fn time<T>(run: impl Fn() -> T) -> f64 {
    let once = |_| {
        let start = ThreadTime::now();
        black_box(run());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..RUNS).map(once).fold(f64::INFINITY, f64::min)
}

fn regulators(index: usize, len: usize) -> [String; 3] {
    [1, 7, 31].map(|step| format!("x{:06}", (index * 13 + step) % len))
}

fn equations(len: usize) -> String {
    let rule = |index| {
        let [a, b, c] = regulators(index, len);
        format!("x{index:06} = ({a} AND NOT {b}) OR ({c} AND {b})\n")
    };
    (0..len).map(rule).collect()
}

fn network(len: usize) -> Network {
    read_bytes(equations(len).as_bytes(), "generated", None).unwrap().network
}

fn converted(len: usize, target: Target) -> String {
    let mut bytes = Vec::new();
    write(&network(len), target, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn one_deep_rule(len: usize) -> String {
    let step = |index| format!("x{:03} & !(x{:03} | ", index % 97, index % 89);
    format!("y, {}y{}", (0..len).map(step).collect::<String>(), ")".repeat(len))
}

fn ginml(len: usize) -> String {
    let node = |index| {
        let [a, b, c] = regulators(index, len);
        let edges = [&a, &b, &c].map(|from| format!("<edge from='{from}' to='x{index:06}'/>\n"));
        let rule = format!("<value val='1'><exp str='{a} &amp; !{b} | {c}'/></value>");
        format!("<node id='x{index:06}' maxvalue='1'>{rule}</node>\n{}", edges.concat())
    };
    format!("<gxl><graph>{}</graph></gxl>", (0..len).map(node).collect::<String>())
}

fn states(len: usize) -> String {
    let header: Vec<_> = (0..COLUMNS).map(|index| format!("x{index:06}")).collect();
    header.join(",") + &format!("\n{}", ["0,1"; COLUMNS / 2].join(",")).repeat(len)
}

/// What the child process does: reads one file, and prints the milliseconds.
fn read_once(path: &str) {
    let (bytes, narrow) = (std::fs::read(path).unwrap(), network(COLUMNS));
    let start = ThreadTime::now();
    match path.ends_with("CSV") {
        true => drop(black_box(read_states(&bytes[..], "generated", &narrow).unwrap())),
        false => drop(black_box(read_bytes(&bytes, "generated", None).unwrap())),
    }
    println!("{}", start.elapsed().as_secs_f64() * 1e3);
}

/// Each read has a new process, as it has for a user. In one process, the allocator would reuse
/// the pages of a small read, and ask the system again for those of a large one.
fn report(name: &str, text: impl Fn(usize) -> String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let once = |_| {
        let child = Command::new(std::env::current_exe().unwrap()).env(CHILD, &path).output();
        String::from_utf8(child.unwrap().stdout).unwrap().trim().parse::<f64>().unwrap()
    };
    let [small, middle, large] = SIZES.map(|len| {
        std::fs::write(&path, text(len)).unwrap();
        (0..RUNS).map(once).fold(f64::INFINITY, f64::min)
    });
    let (first, second) = (middle / small, large / middle);
    println!("| {name} | {small:.2} | {middle:.1} | {large:.0} | {first:.1}×, {second:.1}× |");
}

fn main() {
    if let Ok(path) = std::env::var(CHILD) {
        return read_once(&path);
    }
    println!("| Input | 1,000, ms | 10,000, ms | 100,000, ms | Growth |\n|---|--:|--:|--:|--:|");
    for target in [Target::Bnet, Target::BooleanNet, Target::Aeon, Target::Sbml] {
        report(target.name(), |len| converted(len, target));
    }
    report("equations", equations);
    report("ginsim", ginml);
    report("one deep rule", one_deep_rule);
    report("states as CSV", states);

    let [bbm_079, bbm_248] = ["079", "248"]
        .map(|id| bnfix_testkit::corpus::root().join(format!("models/bbm/{id}.bnet")));
    let ours = time(|| read_path(&bbm_079, None).unwrap());
    let peer = Command::new("python3").args(["-c", AEON]).arg(&bbm_079).output().unwrap();
    assert!(peer.status.success(), "{}", String::from_utf8_lossy(&peer.stderr));
    let theirs = String::from_utf8_lossy(&peer.stdout).trim().parse::<f64>().unwrap() * 1e3;
    println!(
        "\nbbm 079: {ours:.2} ms, AEON.py {theirs:.0} ms, ratio {:.0} (at least 10)",
        theirs / ours
    );
    println!("bbm 248: {:.2} ms", time(|| read_path(&bbm_248, None).unwrap()));
}
