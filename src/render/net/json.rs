//! A net as one JSON object, written as it is walked.

use serde::{Serialize, Serializer};

use crate::net::{LinkKind, Net, WireId};
use crate::term::NodeId;

/// An array that is never held in memory.
struct Streamed<F>(F);

impl<F: Fn() -> I, I: Iterator<Item: Serialize>> Serialize for Streamed<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

#[derive(Serialize)]
struct Object<'a, L, W, B> {
    output: WireId,
    free: Vec<Free<'a>>,
    links: L,
    wires: W,
    boxes: B,
}

#[derive(Serialize)]
struct Free<'a> {
    name: Option<&'a str>,
    wire: WireId,
}

#[derive(Serialize)]
struct Link<'a> {
    id: usize,
    kind: &'static str,
    premises: &'a [WireId],
    conclusions: &'a [WireId],
    position: NodeId,
    r#box: Option<NodeId>,
}

#[derive(Serialize)]
struct Wire {
    id: usize,
    r#type: &'static str,
    from: u32,
    to: Option<u32>,
}

/// A box is known by the position of the argument in it.
#[derive(Serialize)]
struct Box {
    id: NodeId,
    door: usize,
    parent: Option<NodeId>,
}

/// Serializes a net.
pub(crate) struct Json<'a>(pub(crate) &'a Net<'a>);

impl Serialize for Json<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (net, term, around) = (self.0, self.0.term(), &self.0.boxes());
        let links = Streamed(|| {
            net.links.iter().enumerate().map(|(id, link)| Link {
                id,
                kind: link.kind.name(),
                premises: link.premises(),
                conclusions: link.conclusions(),
                position: link.at,
                r#box: around[link.at.index()],
            })
        });
        let wires = Streamed(|| {
            net.wires.iter().enumerate().map(|(id, wire)| Wire {
                id,
                r#type: wire.formula.symbol(true),
                from: wire.from,
                to: wire.to,
            })
        });
        let boxes = Streamed(|| {
            let links = net.links.iter().enumerate();
            links.filter(|(_, link)| link.kind == LinkKind::PrincipalDoor).map(|(door, link)| {
                let parent = term.parent(link.at).and_then(|outside| around[outside.index()]);
                Box { id: link.at, door, parent }
            })
        });
        let free = net.free_variables().map(|(wire, at)| Free { name: term.name(at), wire });
        Object { output: net.output, free: free.collect(), links, wires, boxes }
            .serialize(serializer)
    }
}
