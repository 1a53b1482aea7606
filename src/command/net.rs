//! `tokam net`

use super::{Failure, Job, Terms};
use crate::net::Net;
use crate::render::{self, Format};

pub fn net(job: &mut Job<'_>, terms: &Terms) -> Result<(), Failure> {
    job.each_term(terms, |job, term| {
        if job.many && job.format == Format::Svg {
            let help = "give one term at a time, or use `--format dot`";
            return Err(Failure::usage(
                "an SVG file holds one net, but there are more terms",
                help,
            ));
        }
        job.require_first()?;
        let net = Net::new(&term, &job.limits)?;
        job.heading(&term)?;
        Ok(match job.format {
            Format::Json => job.out.json(&render::net::json::Json(&net)),
            format => render::net::write(&mut job.out, &net, format, &job.style)?,
        }?)
    })
}
