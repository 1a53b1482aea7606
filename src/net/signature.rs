//! Exponential signatures.

use crate::run::bytes_of;

/// A handle into [`Signatures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SignatureId(u32);

/// The outermost constructor of a signature: the last exponential link that it went down through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signature {
    /// `□`, from a dereliction.
    Unit,
    /// `⟨l,σ⟩`, from a contraction.
    Left(SignatureId),
    /// `⟨r,σ⟩`
    Right(SignatureId),
    /// `⟨σ',σ⟩`, from an auxiliary door, where `σ'` was on the boxes stack.
    Pair(SignatureId, SignatureId),
}

/// The signatures of one token. None is ever shared, so a free list manages them.
#[derive(Clone, Debug, Default)]
pub(super) struct Signatures {
    cells: Vec<Signature>,
    free: Vec<SignatureId>,
    /// The occurrences of `□`, `l` and `r`.
    pub(super) leaves: u64,
}

impl Signatures {
    pub(super) fn get(&self, id: SignatureId) -> Signature {
        self.cells[id.0 as usize]
    }

    pub(super) fn make(&mut self, signature: Signature) -> SignatureId {
        self.leaves += u64::from(!matches!(signature, Signature::Pair(..)));
        let id = self.free.pop().unwrap_or_else(|| {
            self.cells.push(signature);
            SignatureId(self.cells.len() as u32 - 1)
        });
        self.cells[id.0 as usize] = signature;
        id
    }

    /// The inverse of [`Signatures::make`].
    pub(super) fn take(&mut self, id: SignatureId) -> Signature {
        let signature = self.get(id);
        self.leaves -= u64::from(!matches!(signature, Signature::Pair(..)));
        self.free.push(id);
        signature
    }

    pub(super) fn memory(&self) -> usize {
        bytes_of(&self.cells) + bytes_of(&self.free)
    }
}
