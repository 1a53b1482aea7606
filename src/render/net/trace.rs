//! The states of the IAM on a net, in the notation of Machinery section 10.

use crate::machine::TapeItem;
use crate::net::{NetIam, Signature, SignatureId};
use crate::render::clip;
use crate::render::number::superscript;
use crate::render::trace::{Column, Pen, Shown};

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
        let boxes = pen.stack(self.boxes.iter().rev(), widths[1], |_, &signature| {
            self.signature_text(signature, widths[1], ascii)
        });
        let balancing = pen.stack(self.balancing.items(), widths[2], |pen, item| match item {
            TapeItem::Dots(n @ ..=3) => pen.symbol(&vec!["p"; n as usize].join("·")),
            TapeItem::Dots(n) => pen.symbol(&format!("p{}", superscript(n))),
            TapeItem::Position(&signature) => self.signature_text(signature, widths[2], ascii),
        });
        vec![format!("{}:{}", self.wire.0, self.formula().symbol(ascii)), boxes, balancing]
    }

    fn explain(&self, entry: &Self::Entry, _: &mut Pen<'_, Self::Entry>, _: usize) -> String {
        match *entry {}
    }

    fn site(&self) -> Option<u64> {
        Some(self.wire.0.into())
    }
}
