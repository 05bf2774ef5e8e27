//! The abridged text, with what is needed to check its marks and move them to the original.
//!
//! *Anchors* tie positions together. If `f(a, b); g();` becomes `f(); g();`, they are 0 → 0 and
//! 2 → 6. Any other byte lies as far behind its anchor in the one text as in the other.
//!
//! *Cuts* are the places where something was replaced, and where the parser must agree with the
//! scanner about what is code. Both lists are in the order of the short text.

use std::ops::Range;

use crate::lang::marks::Marks;

#[derive(Default)]
pub struct ShortText {
    pub text: String,
    anchors: Vec<Anchor>,
    cuts: Vec<Cut>,
}

/// The position of one byte in both texts.
#[derive(Clone, Copy)]
struct Anchor {
    short: usize,
    original: usize,
}

impl Anchor {
    /// The original position of a byte of the short text that lies at or after the anchor.
    fn locate(self, at: usize) -> usize {
        self.original + at - self.short
    }
}

/// What stands in the short text in the place of something else.
struct Cut {
    bytes: Range<usize>,
    is_string: bool,
}

/// How far a [`ShortText`] had grown at some time.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    text: usize,
    anchors: usize,
    cuts: usize,
}

impl ShortText {
    /// Appends text that starts at `start` in the original.
    pub(super) fn copy(&mut self, text: &str, start: usize) {
        self.anchor(self.text.len(), start);
        self.text.push_str(text);
    }

    /// Appends `""` for a string.
    pub(super) fn replace_string(&mut self, original: Range<usize>) {
        self.anchor_ends(original);
        let bytes = self.append("\"\"");
        self.cuts.push(Cut {
            bytes,
            is_string: true,
        });
    }

    /// Appends `xx` for a chain like `a.b + 1`.
    pub(super) fn replace_chain(&mut self, original: Range<usize>) {
        self.anchor_ends(original);
        self.cut("xx");
    }

    /// Appends what stands for something left out. The parser must see code here.
    pub(super) fn cut(&mut self, replacement: &str) {
        let bytes = self.append(replacement);
        self.cuts.push(Cut {
            bytes,
            is_string: false,
        });
    }

    fn append(&mut self, text: &str) -> Range<usize> {
        let start = self.text.len();
        self.text.push_str(text);
        start..self.text.len()
    }

    /// Ties the next two bytes to the first and the last of `original`. A statement that starts or
    /// ends with them then gets its true extent back.
    fn anchor_ends(&mut self, original: Range<usize>) {
        self.anchor(self.text.len(), original.start);
        self.anchor(self.text.len() + 1, original.end - 1);
    }

    /// Adds an anchor, unless the last one already gives the right answer.
    fn anchor(&mut self, short: usize, original: usize) {
        let last = self.anchors.last();
        if last.is_none_or(|last| last.locate(short) != original) {
            self.anchors.push(Anchor { short, original });
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            text: self.text.len(),
            anchors: self.anchors.len(),
            cuts: self.cuts.len(),
        }
    }

    /// Takes back all that was appended since the checkpoint.
    pub(super) fn rewind(&mut self, to: Checkpoint) {
        self.text.truncate(to.text);
        self.anchors.truncate(to.anchors);
        self.cuts.truncate(to.cuts);
    }

    /// Whether a statement is worth walking into. Every string, block, function or attribute has
    /// one of these characters, and `x = f();` has none.
    pub fn may_have_marks(&self, statement: Range<usize>) -> bool {
        self.text.as_bytes()[statement]
            .iter()
            .any(|byte| matches!(byte, b'"' | b'\'' | b'`' | b'/' | b'{' | b':' | b'>' | b'#'))
    }

    /// Turns the marks of the short text into those of the original, if they can be trusted.
    pub fn restore(&self, mut marks: Marks) -> Option<Marks> {
        if marks.has_errors || !self.are_cuts_confirmed(&marks) {
            return None;
        }
        for range in marks.ranges_mut() {
            // The end is moved by way of the last byte: the one after it may have another anchor.
            let last = range.end.saturating_sub(1);
            *range = self.original(range.start)..self.original(last) + 1;
        }
        Some(marks)
    }

    /// Whether each `""` is exactly one atom, and no other cut lies in an atom.
    fn are_cuts_confirmed(&self, marks: &Marks) -> bool {
        let mut atoms = marks.atoms.iter().map(|atom| &atom.bytes).peekable();
        for cut in &self.cuts {
            while atoms.next_if(|atom| atom.end <= cut.bytes.start).is_some() {}
            let is_confirmed = match atoms.peek() {
                Some(&atom) if atom.start < cut.bytes.end => cut.is_string && *atom == cut.bytes,
                _ => !cut.is_string,
            };
            if !is_confirmed {
                return false;
            }
        }
        true
    }

    fn original(&self, at: usize) -> usize {
        let passed = self.anchors.partition_point(|anchor| anchor.short <= at);
        self.anchors[..passed]
            .last()
            .map_or(at, |anchor| anchor.locate(at))
    }
}
