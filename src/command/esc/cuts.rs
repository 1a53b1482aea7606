//! `:cuts`: cut elimination, with the user choosing each redex.

use std::io::{self, Write};

use serde_json::json;

use crate::command::{Action, Audience, Failure, Job, Reads};
use crate::esc::{Redex, Term};
use crate::render::esc::state::marked_redex;
use crate::run::{Meter, Rule};

const KEYS: &str = "a number: that redex   Enter: the first good one   b: back   q: leave";
const MOST_LISTED: usize = 20;

/// Pick which cuts of an ESC term to eliminate
#[derive(clap::Args)]
pub(in crate::command) struct Cuts {}

impl Action for Cuts {
    const NAME: &str = "cuts";
    const READS: Reads = Reads::Text;
    const AUDIENCE: Audience = Audience::Repl;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        super::each_term(job, &mut |job, start| {
            writeln!(job.out, "{}", job.style.dim(KEYS))?;
            // Going back replays the choices, so only one term is ever held.
            let (mut term, mut taken): (Term, Vec<Redex>) = (start.clone(), Vec::new());
            let mut redexes = show(job, &term, 0)?;
            while let Some(line) = (job.ask)("cut> ") {
                job.restart_clock();
                let chosen = match line.trim().trim_start_matches(':') {
                    "q" | "quit" => break,
                    "b" | "back" => {
                        taken.pop();
                        term = start.clone();
                        taken.iter().for_each(|&redex| term.fire(redex));
                        redexes = show(job, &term, taken.len())?;
                        continue;
                    }
                    "" => redexes.iter().find(|redex| redex.good),
                    number => number
                        .parse()
                        .ok()
                        .and_then(|number: usize| redexes.get(number.checked_sub(1)?)),
                };
                let Some(&redex) = chosen else {
                    writeln!(job.out, "there is no such redex; {KEYS}")?;
                    job.out.flush()?;
                    continue;
                };
                // A step copies at most the whole term once.
                Meter::new(&job.limits).check(2 * size_of_val(term.nodes()))?;
                term.fire(redex);
                taken.push(redex);
                redexes = show(job, &term, taken.len())?;
            }
            Ok(())
        })
    }
}

/// Writes as JSON the term after each step that was chosen, and then the redexes that are left.
#[derive(clap::Args)]
pub(in crate::command) struct CutsAfter {
    /// The numbers, from 0, of the redexes that the reader has picked so far
    #[arg(long)]
    choices: Vec<u32>,
}

impl Action for CutsAfter {
    const NAME: &str = "esc cuts";
    const READS: Reads = Reads::Text;
    const AUDIENCE: Audience = Audience::FrontEnd;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        super::each_term(job, &mut |job, start| {
            let (notation, width) = (job.style.esc_notation(), job.style.width);
            let describe = |term: &Term, redex: Redex| json!({"rule": redex.rule.name(), "good": redex.good, "term": marked_redex(term, Some(redex), notation, width)});
            let (mut term, mut taken) = (start.clone(), Vec::new());
            for &choice in &self.choices {
                let Some(&redex) = term.redexes().get(choice as usize) else { break };
                Meter::new(&job.limits).check(2 * size_of_val(term.nodes()))?;
                taken.push(describe(&term, redex));
                term.fire(redex);
            }
            let redexes = term.redexes();
            let listed = Vec::from_iter(
                redexes.iter().take(MOST_LISTED).map(|&redex| describe(&term, redex)),
            );
            term.clash().inspect(|clash| job.host.warn(&clash.describe(notation)));
            Ok(job.out.json(&json!({
                "taken": taken,
                "term": marked_redex(&term, None, notation, 20 * width),
                "redexes": listed,
                "more": redexes.len() - listed.len(),
            }))?)
        })
    }
}

/// Shows the term and its redexes, and returns the redexes.
fn show(job: &mut Job<'_>, term: &Term, step: usize) -> io::Result<Vec<Redex>> {
    let (notation, width) = (job.style.esc_notation(), job.style.width.saturating_sub(20).max(20));
    let (redexes, heading) = (term.redexes(), job.style.bold(&format!("step {step}")));
    writeln!(job.out, "{heading}  {}", marked_redex(term, None, notation, width))?;
    for (number, &redex) in (1..).zip(&redexes).take(MOST_LISTED) {
        let (rule, good) = (redex.rule.name(), if redex.good { "good" } else { "" });
        writeln!(
            job.out,
            "{number:>4}  {rule:6} {good:4}  {}",
            marked_redex(term, Some(redex), notation, width)
        )?;
    }
    if redexes.len() > MOST_LISTED {
        writeln!(job.out, "      and {} more", redexes.len() - MOST_LISTED)?;
    }
    if term.is_cut_free() {
        writeln!(job.out, "      no cut is left")?;
    }
    job.out.flush()?;
    if let Some(clash) = term.clash() {
        job.host.warn(&clash.describe(notation));
    }
    Ok(redexes)
}
