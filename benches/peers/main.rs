//! The benchmark: every workload of `benches/`, as whole processes, beside the peers that the user
//! names. It checks that the answers agree, and prints a Markdown table.

mod answers;
mod process;
mod rows;
mod table;

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use answers::Agreement;
use process::{Figures, Invocation};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Runs tokam beside its peers. A COMMAND is split as by a shell, so it may start with `timeout`.
#[derive(Parser)]
#[command(name = "cargo bench --bench peers --")]
struct Args {
    /// `nf.c` of tromp/AIT: run as `COMMAND -b`, with BLC on its standard input
    #[arg(long, value_name = "COMMAND")]
    nf: Option<String>,
    /// a9lim/blam: run as `COMMAND normalize BITS --beta N`
    #[arg(long, value_name = "COMMAND")]
    blam: Option<String>,
    /// A SESAME: `COMMAND FILE` prints the number of transitions, then the result on a new line
    #[arg(long, value_name = "COMMAND")]
    sesame: Option<String>,
    /// `uni.c` of tromp/AIT: run as `COMMAND`, with a packed program and its input on its standard input
    #[arg(long, value_name = "COMMAND")]
    uni: Option<String>,
    /// Compiled Haskell: `COMMAND NAME` prints `True`, and then the seconds that one conversion takes
    #[arg(long, value_name = "COMMAND")]
    haskell: Option<String>,
    /// A further program for `exec`, and its input
    #[arg(long, num_args = 2, value_names = ["PROGRAM", "INPUT"])]
    stream: Vec<PathBuf>,
    /// Timed runs of each program, of which the fastest counts
    #[arg(long, default_value = "5", value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
    /// Only the rows whose job or file name holds one of these
    filters: Vec<String>,
    /// Given by `cargo bench`, and not by `cargo test`
    #[arg(long, hide = true)]
    bench: bool,
}

/// One job on one workload.
struct Row {
    job: &'static str,
    workload: String,
    ours: Invocation,
    peers: Vec<Peer>,
}

struct Peer {
    name: &'static str,
    invocation: Invocation,
    agreement: Agreement,
    /// Whether it times its work itself, and gives the seconds on its last line.
    times_itself: bool,
}

/// What a row showed. A peer that gave no answer has the reason in place of figures.
struct Measured {
    row: Row,
    ours: Figures,
    peers: Vec<std::result::Result<Figures, String>>,
}

fn main() -> ExitCode {
    let args = Args::parse();
    match if args.bench { run(&args) } else { Ok(()) } {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut rows = rows::all(args, scratch.path())?;
    let is_named = |row: &Row, text: &str| row.job.contains(text) || row.workload.contains(text);
    rows.retain(|row| args.filters.is_empty() || args.filters.iter().any(|f| is_named(row, f)));
    if rows.is_empty() {
        return Err("no job or workload matches the filters".into());
    }
    let answer = |row: usize, who: &str| scratch.path().join(format!("{row}.{who}"));
    let mut measured = Vec::new();
    for (number, row) in rows.into_iter().enumerate() {
        eprintln!("{} {}", row.job, row.workload);
        measured.push(measure(row, args.runs, |who| answer(number, who))?);
    }
    // A child's peak memory starts at its parent's, so the large answers are read only now.
    for (number, Measured { row, peers, .. }) in measured.iter().enumerate() {
        let ours = fs::read(answer(number, "tokam"))?;
        for (peer, _) in row.peers.iter().zip(peers).filter(|(_, figures)| figures.is_ok()) {
            let theirs = fs::read(answer(number, peer.name))?;
            if (peer.agreement)(&ours, &theirs) != Some(true) {
                let Row { job, workload, .. } = row;
                return Err(
                    format!("{} gives another answer to {job} {workload}", peer.name).into()
                );
            }
        }
    }
    print!("{}", table::markdown(&measured));
    Ok(())
}

/// One run of each program saves its answer; then they take turns, so that noise hits all alike.
fn measure(row: Row, runs: u32, answer: impl Fn(&str) -> PathBuf) -> Result<Measured> {
    let mut ours = row.ours.run(Some(&answer("tokam"))).map_err(|why| format!("tokam {why}"))?;
    let run = |peer: &Peer, is_first: bool| {
        let saved = answer(peer.name);
        let figures = peer.invocation.run((is_first || peer.times_itself).then_some(&saved))?;
        match peer.times_itself {
            true => answers::seconds(&saved)
                .map(|seconds| Figures { seconds, ..figures })
                .ok_or("gave no time".into()),
            false if answers::is_refusal(&saved) => Err("out of fuel".into()),
            false => Ok(figures),
        }
    };
    let mut peers: Vec<_> = row.peers.iter().map(|peer| run(peer, true)).collect();
    for _ in 0..runs {
        ours = ours.with(row.ours.run(None)?);
        for (peer, figures) in row.peers.iter().zip(&mut peers) {
            if let Ok(best) = *figures {
                *figures = run(peer, false).map(|latest| best.with(latest));
            }
        }
    }
    Ok(Measured { row, ours, peers })
}
