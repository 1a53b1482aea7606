//! The IAM on a net, in the notation of Machinery section 10.

use super::Entry;
use crate::machine::{Spec, Takes, TapeItem, measure};
use crate::net::{Net, NetIam, NetRule, Signature, SignatureId};
use crate::render::figure::{Drawing, Scene, Spot};
use crate::render::net::svg;
use crate::render::number::superscript;
use crate::render::trace::{Column, Pen, Shown, Story};
use crate::render::{Style, clip};
use crate::run::Limits;
use crate::source::Diagnostic;

/// In a larger net the token is shown on the term, which can be abbreviated around its way.
const MOST_LINKS: usize = 5000;

const SPEC: Spec = Spec {
    name: "net-iam",
    title: "IAM on the net",
    takes: &[Takes::AnyTerm, Takes::Depth, Takes::Backwards],
    runner: |term, options, limits| {
        let net = Net::new(term, limits)?;
        let mut token = options.start(NetIam::new(&net, options.depth), NetIam::reverse, limits)?;
        Ok(measure(SPEC.name, &mut token, options.pointer_bits(term), limits))
    },
};

pub(super) const ON_NET: Entry = Entry {
    spec: &SPEC,
    story: Story {
        title: SPEC.title,
        start: "The token enters the net by its output.",
        waiting: "",
        rules: &[NetRule::SENTENCES],
    },
    start: |setup| {
        let (term, options, limits) = (setup.term, setup.options, setup.limits);
        let net = Net::new(term, limits)?;
        setup.show(options.start(NetIam::new(&net, options.depth), NetIam::reverse, limits)?, term)
    },
};

impl NetIam<'_> {
    /// `⟨l,⟨□,□⟩⟩`, cut short at `width`.
    fn signature_text(&self, id: SignatureId, width: usize, ascii: bool) -> String {
        let [unit, open, close] = if ascii { ["#", "<", ">"] } else { ["□", "⟨", "⟩"] };
        let (mut pieces, mut pending) = (Vec::new(), vec![Ok(id)]);
        while let Some(next) = pending.pop().filter(|_| pieces.len() <= width) {
            let (first, second) = match next.map(|id| self.signature(id)) {
                Err(piece) => {
                    pieces.push(piece);
                    continue;
                }
                Ok(Signature::Unit) => {
                    pieces.push(unit);
                    continue;
                }
                Ok(Signature::Left(inner)) => (Err("l"), inner),
                Ok(Signature::Right(inner)) => (Err("r"), inner),
                Ok(Signature::Pair(boxed, inner)) => (Ok(boxed), inner),
            };
            pending.extend([Err(close), Ok(second), Err(","), first, Err(open)]);
        }
        clip(&pieces.concat(), width, ascii).into_owned()
    }
}

impl Shown for NetIam<'_> {
    /// Signatures are written out, so nothing gets a name.
    type Entry = std::convert::Infallible;
    const COLUMNS: &'static [Column] = &[
        Column::SUBTERM,
        Column::CONTEXT,
        Column::named("wire"),
        Column::named("boxes"),
        Column::named("balancing"),
    ];

    fn cells(&self, pen: &mut Pen<'_, Self::Entry>, widths: &[usize]) -> Vec<String> {
        let ascii = pen.printer.ascii();
        let boxes = pen.stack(self.boxes.iter().rev(), widths[1], |pen, &signature| {
            self.signature_text(signature, pen.room(widths[1]), ascii)
        });
        let balancing = pen.stack(self.balancing.items(), widths[2], |pen, item| match item {
            TapeItem::Dots(n @ ..=3) => pen.symbol(&vec!["p"; n as usize].join("·")),
            TapeItem::Dots(n) => pen.symbol(&format!("p{}", superscript(n))),
            TapeItem::Position(&signature) => {
                self.signature_text(signature, pen.room(widths[2]), ascii)
            }
        });
        vec![format!("{}:{}", self.wire.0, self.formula().symbol(ascii)), boxes, balancing]
    }

    fn explain(&self, entry: &Self::Entry, _: &mut Pen<'_, Self::Entry>, _: usize) -> String {
        match *entry {}
    }

    fn scene(&self, style: Style, _: &Limits) -> Result<Scene, Diagnostic> {
        if self.net.size() > MOST_LINKS {
            return Ok(Scene::too_large("net", self.net.size(), "link"));
        }
        let svg::Drawing { body, width, height, sites } = svg::draw(self.net, &style)?;
        let elements = format!("<style>{}</style>{body}", svg::STYLE);
        let drawing = Drawing { width: width.into(), height: height.into(), elements, note: None };
        let spots = sites.iter().map(|&(x, y)| Spot(x as f32, y as f32, 8.0, 8.0)).collect();
        Ok(Scene::Sites { kind: "net", drawing, spots, sites: (0..sites.len()).collect() })
    }

    fn site(&self) -> Option<u64> {
        Some(self.wire.0.into())
    }
}
