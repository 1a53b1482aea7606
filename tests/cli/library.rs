//! The library's `render` gives what the program writes.

use tokam::machine::{Kind, Options};
use tokam::render::{self, Format, Style};
use tokam::source::Source;
use tokam::term::Reader;
use tokam::types::{Derivation, System};
use tokam::{cost, net::Net, run::Limits};

use crate::support::tokam;

#[test]
fn documents_are_those_of_the_commands() {
    let text = r"(\y.\é.é y) I I";
    let term = Reader::new().read(&Source::new("<expr>", text).unwrap()).next().unwrap().unwrap();
    let (options, limits) = (Options::default(), Limits::default().with_fuel(10_000));
    let (net, derivation) =
        (Net::new(&term, &limits), Derivation::new(&term, System::Tree, &limits));
    let (net, derivation) = (net.unwrap(), derivation.unwrap());
    let weighted = derivation.weigh(term.pointer_bits(), &limits).unwrap();
    for ascii in [false, true] {
        let style = Style::default().with_ascii(ascii).with_width(120);
        let written = |command: &str, format: Format| {
            let options = ["-e", text, "--format", format.name(), "--ascii"];
            tokam(&[&[command], &options[..4 + usize::from(ascii)]].concat(), "").stdout
        };
        for format in [Format::Text, Format::Json, Format::Latex, Format::Html] {
            let trace = render::trace(&term, Kind::Iam, &options, format, &style, &limits);
            assert_eq!(trace.unwrap(), written("trace", format));
        }
        for format in [Format::Text, Format::Latex] {
            assert_eq!(
                render::derivation(&weighted, format, &style, &limits).unwrap(),
                written("type", format)
            );
        }
        for format in [Format::Text, Format::Svg, Format::Dot] {
            assert_eq!(render::net(&net, format, &style).unwrap(), written("net", format));
        }
        assert_eq!(render::tree(&term, &style), written("print", Format::Svg));
        let cost = cost::exact(&term, &options, &limits).unwrap();
        assert_eq!(render::cost(&cost, &style), written("cost", Format::Text));
    }
}
