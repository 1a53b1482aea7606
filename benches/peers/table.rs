//! The results, as Markdown.

use super::Measured;
use super::process::Figures;

const HEADING: &str = "\
| Job | Workload | tokam | Peers | Speed, against the fastest | Memory, against the leanest |
|---|---|---|---|---|---|
";

pub fn markdown(measured: &[Measured]) -> String {
    let (mut table, mut means) = (HEADING.to_owned(), String::new());
    for rows in measured.chunk_by(|a, b| a.row.job == b.row.job) {
        table.extend(rows.iter().map(line));
        let speedups: Vec<f64> = rows.iter().filter_map(|row| Some(ratios(row)?.0)).collect();
        if speedups.len() > 1 {
            let (job, count) = (rows[0].row.job, speedups.len());
            let mean = speedups.iter().product::<f64>().powf(1.0 / count as f64);
            means +=
                &format!("\n`{job}`: {} in geometric mean over {count} workloads.\n", speed(mean));
        }
    }
    table + &means
}

fn line(measured: &Measured) -> String {
    let Measured { row, ours, peers } = measured;
    let peers = row.peers.iter().zip(peers).map(|(peer, figures)| match figures {
        Ok(figures) => format!("{} {}", peer.name, cell(figures)),
        Err(reason) => format!("{} {reason}", peer.name),
    });
    let peers = peers.collect::<Vec<_>>().join("; ");
    let ratios = ratios(measured).map(|(speedup, memory)| {
        let decimals = if memory < 0.1 { 3 } else { 2 };
        format!("{} | {memory:.decimals$}×", speed(speedup))
    });
    let (job, workload, ratios) = (row.job, &row.workload, ratios.unwrap_or(" | ".into()));
    format!("| `{job}` | `{workload}` | {} | {peers} | {ratios} |\n", cell(ours))
}

/// The best peer's time over ours, and our memory over the best peer's.
fn ratios(measured: &Measured) -> Option<(f64, f64)> {
    let peers = || measured.peers.iter().flatten();
    let seconds = peers().map(|peer| peer.seconds).reduce(f64::min)?;
    let bytes = peers().map(|peer| peer.bytes).min()?;
    Some((seconds / measured.ours.seconds, measured.ours.bytes as f64 / bytes as f64))
}

fn speed(speedup: f64) -> String {
    match speedup >= 1.0 {
        true => format!("{speedup:.1}× faster"),
        false => format!("**{:.2}× slower**", speedup.recip()),
    }
}

fn cell(figures: &Figures) -> String {
    format!("{:.3} s, {:.0} MB", figures.seconds, figures.bytes as f64 / 1e6)
}
