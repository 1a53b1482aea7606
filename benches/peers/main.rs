//! The benchmark: every workload of `benches/`, as whole processes, beside the peers that the user
//! names. It checks that the answers agree, and prints a Markdown table.

mod answers;
mod process;
mod table;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use tokam::term::{Notation, Term};

use answers::Agreement;
use process::{Figures, Invocation};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The workload that the KAM also runs; the others take too long by name.
const KAM_WORKLOAD: &str = "parity.lam";

/// The workloads that every machine with environments takes to the normal form in little memory.
const MACHINE_WORKLOADS: [&str; 3] = ["numeral.lam", "sort.lam", "tree.lam"];

/// blam needs a budget. This is twice what the longest workload that it finishes takes.
const MOST_BETA: &str = "200000000";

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
    let mut rows = rows(args, scratch.path())?;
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
    let first = |peer: &Peer| {
        let figures = peer.invocation.run(Some(&answer(peer.name)))?;
        if answers::is_refusal(&answer(peer.name)) {
            Err("out of fuel".into())
        } else {
            Ok(figures)
        }
    };
    let mut peers: Vec<_> = row.peers.iter().map(first).collect();
    for _ in 0..runs {
        ours = ours.with(row.ours.run(None)?);
        for (peer, figures) in row.peers.iter().zip(&mut peers) {
            if let Ok(best) = *figures {
                *figures = peer.invocation.run(None).map(|latest| best.with(latest));
            }
        }
    }
    Ok(Measured { row, ours, peers })
}

fn rows(args: &Args, scratch: &Path) -> Result<Vec<Row>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches");
    let files = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<Result<Vec<_>>>()?;
    files.sort();
    let mut rows = Vec::new();
    for file in files {
        let workload = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let path = file.to_str().ok_or("the path of the workloads is not Unicode")?;
        let mut row = |job, options: &[&str], peers: Vec<Option<Peer>>| {
            let ours = Invocation::tokam(&[options, &["--fuel", "none", path]].concat());
            let peers = peers.into_iter().flatten().collect();
            rows.push(Row { job, workload: workload.clone(), ours, peers });
        };
        if workload.ends_with(".lam") {
            let term: Term = fs::read_to_string(&file)?.parse()?;
            let bits = term.display(Notation::Blc, true)?.to_string();
            let input = scratch.join(&workload);
            fs::write(&input, &bits)?;
            let normalize = ["normalize", &bits, "--beta", MOST_BETA];
            let blam = |agreement| peer("blam", &args.blam, &normalize, None, agreement);
            let nf = peer("nf.c", &args.nf, &["-b"], Some(input), answers::same_up_to_eta)?;
            row("nf", &["nf", "--print", "blc"], vec![nf, blam(answers::same_bits)?]);
            let invocation = Invocation::tokam(&["nf", "--print", "blc", "--fuel", "none", path]);
            let nf = Peer { name: "nf", invocation, agreement: answers::same_size };
            let options = ["cost", "--approximate", "--to", "normal-form", "--format", "json"];
            row("cost", &options, vec![Some(nf)]);
            if workload == KAM_WORKLOAD {
                let options = ["run", "-m", "kam", "--format", "json"];
                row("run -m kam", &options, vec![blam(answers::same_beta_steps)?]);
            }
            let jobs = ["run -m space-kam", "run -m cek --fixpoint z", "run -m lazy-kam"];
            for job in jobs.into_iter().filter(|_| MACHINE_WORKLOADS.contains(&&*workload)) {
                let whole = ["--to", "normal-form", "--format", "json"];
                let kam = [&["run", "-m", "kam", "--fuel", "none", path], &whole[..]].concat();
                let (invocation, agreement) = (Invocation::tokam(&kam), answers::same_normal_size);
                let options = Vec::from_iter(job.split(' ').chain(whole));
                row(job, &options, vec![Some(Peer { name: "kam", invocation, agreement })]);
            }
        } else if workload.ends_with(".esc") {
            let sesame = peer("sesame", &args.sesame, &[path], None, answers::same_proof)?;
            row("esc run", &["esc", "run", "--format", "json"], vec![sesame]);
        }
    }
    rows.sort_by_key(|row| (row.workload.ends_with(".esc"), row.job));
    Ok(rows)
}

/// The peer, if the user named a command for it.
fn peer(
    name: &'static str,
    command: &Option<String>,
    arguments: &[&str],
    input: Option<PathBuf>,
    agreement: Agreement,
) -> Result<Option<Peer>> {
    let Some(command) = command else { return Ok(None) };
    let words = shlex::split(command).filter(|words| !words.is_empty());
    let words = words.ok_or_else(|| format!("the command for {name} is empty or badly quoted"))?;
    Ok(Some(Peer { name, invocation: Invocation::new(words, arguments, input), agreement }))
}
