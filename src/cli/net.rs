//! `tokam net`

use std::io::Write;

use super::exit::{Exit, Failure};
use super::job::{Session, TermArgs};
use super::options::{Format, formats};
use crate::net::Net;
use crate::render::net::{dot, json::Json, svg, text::text};

/// The call-by-name proof net of the term
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam net --format svg -o net.svg -e '(\\x.x x) (\\y.y)'")]
#[command(mut_arg("format", formats(&[Format::Dot, Format::Svg])))]
pub(super) struct Args {
    #[command(flatten)]
    terms: TermArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    args.terms.each_term(session, |job, term| {
        if job.many && job.format == Format::Svg {
            let help = "give one term at a time, or use `--format dot`";
            return Err(Failure::usage(
                "an SVG file holds one net, but there are more terms",
                help,
            ));
        }
        let net = Net::new(&term, &job.limits)?;
        job.heading(&term)?;
        Ok(match job.format {
            Format::Svg => job.out.write_all(svg::draw(&net, &job.style)?.document().as_bytes()),
            Format::Dot => dot::write(&mut job.out, &net, &job.style),
            _ => job.report(&Json(&net), |style| text(&net, style)),
        }?)
    })
}
