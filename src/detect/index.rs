//! One PDAWG over pieces of many files, and the way back from its positions.

use crate::detect::interrupt;
use crate::pdawg::{Error, Letter, Pdawg, Text};

/// A token of the file that the index's user knows by the number `file`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: usize,
    pub token: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Index {
    pdawg: Pdawg,
    /// In the order of the text.
    pieces: Vec<Piece>,
}

/// Tokens that follow each other both in a file and in the PDAWG's text.
#[derive(Clone, Debug)]
struct Piece {
    /// Where it starts in the text.
    position: usize,
    /// Where it starts in its file.
    place: Place,
}

impl Index {
    /// With room for so many letters and pieces together.
    pub fn with_capacity(len: usize) -> Self {
        let mut index = Self::default();
        index.pdawg.reserve(len);
        index
    }

    /// Appends the letters that start at `place`, all or none. No match crosses their ends.
    pub fn add(
        &mut self,
        place: Place,
        letters: impl ExactSizeIterator<Item = Letter>,
    ) -> Result<(), Error> {
        interrupt::check();
        if self.len() + letters.len() >= Text::MAX_LEN {
            return Err(Error::Full);
        }
        let position = self.len();
        self.pieces.push(Piece { position, place });
        self.pdawg.extend(letters)?;
        self.pdawg.push_separator()
    }

    pub fn pdawg(&self) -> &Pdawg {
        &self.pdawg
    }

    pub fn len(&self) -> usize {
        self.pdawg.text().len()
    }

    /// The token at a position of the PDAWG's text.
    pub fn place(&self, position: usize) -> Place {
        let next = self
            .pieces
            .partition_point(|piece| piece.position <= position);
        let piece = &self.pieces[next - 1];
        Place {
            file: piece.place.file,
            token: piece.place.token + position - piece.position,
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.pdawg.heap_bytes() + size_of_val(&*self.pieces)
    }
}
