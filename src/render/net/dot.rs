//! A net for Graphviz, as nets are usually drawn: axioms above, conclusions below.

use std::io::{self, Write};

use crate::net::{LinkKind, Net};
use crate::render::Style;
use crate::render::markup::escape;

pub(crate) fn write(out: &mut dyn Write, net: &Net<'_>, style: &Style) -> io::Result<()> {
    let (term, printer) = (net.term(), style.printer(net.term()));
    // Graphviz reads entities in labels, which leaves only the backslash to escape.
    let name = |at| escape(printer.name(at)).replace('\\', r"\\");
    writeln!(out, "digraph net {{")?;
    writeln!(out, "  graph [ranksep=0.25, nodesep=0.3];")?;
    writeln!(
        out,
        "  node [fontname=sans, fontsize=11, style=\"filled,rounded\", fillcolor=white,"
    )?;
    writeln!(out, "        shape=box, width=0.3, height=0.3, margin=\"0.06,0.02\"];")?;
    writeln!(out, "  edge [fontname=sans, fontsize=9, fontcolor=gray35, arrowsize=0.5];")?;
    // Backwards, a box starts with its doors, and ends where its level does.
    let (mut open, mut innermost) = (0, None);
    for (number, link) in net.links.iter().enumerate().rev() {
        let is_door = matches!(link.kind, LinkKind::PrincipalDoor | LinkKind::AuxiliaryDoor);
        let opens = is_door && innermost.replace(link.at) != Some(link.at);
        let level = term.level(link.at);
        for _ in level - u32::from(opens)..open {
            writeln!(out, "  }}")?;
        }
        open = level;
        if opens {
            let fill = if level % 2 == 0 { "#fbfcfe" } else { "#edf2f9" };
            let look =
                format!("style=\"filled,rounded\"; color=\"#4a6fa5\"; fillcolor=\"{fill}\";");
            writeln!(out, "  subgraph cluster_{} {{ {look}", link.at.index())?;
        }
        let label = match link.kind {
            LinkKind::Par | LinkKind::Dereliction => {
                format!("{} {}", link.kind.symbol(), name(link.at))
            }
            kind => kind.symbol().to_owned(),
        };
        let look = if is_door { ", fillcolor=\"#d5e0f0\"" } else { "" };
        writeln!(out, "  n{number} [label=\"{label}\"{look}];")?;
    }
    for _ in 0..open {
        writeln!(out, "  }}")?;
    }
    for (number, wire) in net.wires.iter().enumerate() {
        let (from, formula) = (wire.from, wire.formula.symbol(false));
        let Some(to) = wire.to else {
            let label = if number == net.output.index() { "output".into() } else { name(wire.at) };
            writeln!(out, "  c{number} [label=\"{label}\", shape=plain];")?;
            writeln!(out, "  n{from} -> c{number} [label=\" {formula}\"];")?;
            continue;
        };
        // Only the premises of a contraction are not told apart by their types.
        let link = &net.links[to as usize];
        let side = match link.kind {
            LinkKind::Contraction if link.premises()[0].index() == number => " (l)",
            LinkKind::Contraction => " (r)",
            _ => "",
        };
        writeln!(out, "  n{from} -> n{to} [label=\" {formula}{side}\"];")?;
    }
    writeln!(out, "}}")
}
