//! Draws an original beside its copy, or above it if there is no room.
//!
//! ```text
//! a.py:1-3               b.py:7-10
//! 1 ~ def total(lines):   7 ~ def estimate(lines):
//! 2 │     if not lines:   8 │     if not lines:
//!                         9 +         log("empty")
//! 3 │         return 0   10 │         return 0
//! ```
//!
//! `~` marks lines that differ, `-` one that only the original has, and `+` one that only the copy
//! has. A line that is too long for its column goes on in the next row.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::rows::{Row, aligned, tidied};
use crate::report::counted;
use crate::report::sources::QuotedLine;

/// In a narrower column, code stands beside other code only if no line has to be broken.
const MIN_BREAKING_COLUMNS: usize = 44;
/// However narrow the terminal is.
const MIN_COLUMNS: usize = 20;
const MAX_PARTS_OF_LINE: usize = 3;
const GAP: &str = "  ";
const SAME: char = '│';

/// Code under a title. It has no lines if its source is not at hand.
pub struct Excerpt {
    pub title: String,
    pub lines: Vec<QuotedLine>,
}

/// The space that a drawing may take.
#[derive(Clone, Copy)]
pub struct Room {
    pub columns: usize,
    /// Of code, on each side.
    pub lines: usize,
}

/// The lines of the drawing, safe to print.
pub fn draw(original: Excerpt, copy: Excerpt, room: Room) -> Vec<String> {
    let titles = [original.title, copy.title];
    let original = tidied(original.lines);
    let copy = tidied(copy.lines);
    let rows = aligned(&original, &copy);
    let (shown, hidden) = rows.split_at(rows.len().min(room.lines));

    let is_compared = !original.is_empty() && !copy.is_empty();
    let sides = sides_of(titles, shown, is_compared);
    let half = room.columns.saturating_sub(GAP.len()) / 2;
    let mut drawing = if is_compared && sides.iter().all(|side| side.suits(half)) {
        beside(&sides, room.columns - GAP.len())
    } else {
        stacked(&sides, room.columns)
    };

    if !hidden.is_empty() {
        let mut rest = format!("… {}", counted(hidden.len(), "more line"));
        let differing = hidden.iter().filter(|row| row.differs()).count();
        if is_compared && differing > 0 {
            rest += &format!(", {differing} with differences");
        }
        drawing.push(rest);
    }
    drawing
}

/// The original or the copy, with an entry for each row.
struct Side<'a> {
    title: String,
    lines: Vec<Option<MarkedLine<'a>>>,
}

struct MarkedLine<'a> {
    line: &'a QuotedLine,
    mark: char,
}

fn sides_of<'a>(titles: [String; 2], rows: &[Row<'a>], is_compared: bool) -> [Side<'a>; 2] {
    let [mut original, mut copy] = titles.map(|title| Side {
        title,
        lines: Vec::new(),
    });
    for row in rows {
        let mark = match (row.original, row.copy) {
            _ if !is_compared || !row.differs() => SAME,
            (Some(_), None) => '-',
            (None, Some(_)) => '+',
            _ => '~',
        };
        let marked = |line| MarkedLine { line, mark };
        original.lines.push(row.original.map(marked));
        copy.lines.push(row.copy.map(marked));
    }
    [original, copy]
}

impl Side<'_> {
    fn quoted(&self) -> impl Iterator<Item = &QuotedLine> {
        self.lines.iter().flatten().map(|marked| marked.line)
    }

    fn digits(&self) -> usize {
        let highest = self.quoted().map(|line| line.number).max();
        highest.unwrap_or(0).to_string().len()
    }

    /// The columns before the code: a number, and a mark between spaces.
    fn margin(&self) -> usize {
        self.digits() + 3
    }

    /// The columns that it takes if no line is broken.
    fn full_width(&self) -> usize {
        let longest = self.quoted().map(|line| line.text.width()).max();
        (self.margin() + longest.unwrap_or(0)).max(self.title.width())
    }

    fn suits(&self, columns: usize) -> bool {
        self.full_width() <= columns || self.margin() + MIN_BREAKING_COLUMNS <= columns
    }

    /// For the title and then for each row, the lines of output that it takes.
    fn cells(&self, columns: usize) -> Vec<Vec<String>> {
        let digits = self.digits();
        let code_columns = columns.saturating_sub(self.margin()).max(MIN_COLUMNS);
        let mut cells = vec![vec![tail(&self.title, columns.max(MIN_COLUMNS))]];
        for marked in &self.lines {
            let mut cell = Vec::new();
            if let Some(MarkedLine { line, mark }) = marked {
                let mut number = line.number.to_string();
                for part in broken(&line.text, code_columns) {
                    cell.push(format!("{number:>digits$} {mark} {part}").trim_end().into());
                    number.clear();
                }
            }
            cells.push(cell);
        }
        cells
    }
}

fn beside([original, copy]: &[Side; 2], columns: usize) -> Vec<String> {
    // What one side does not need of its half goes to the other.
    let spare = columns.saturating_sub(copy.full_width());
    let left_columns = original.full_width().min(spare.max(columns / 2));
    let right_cells = copy.cells(columns - left_columns);
    let mut drawing = Vec::new();
    for (left, right) in original.cells(left_columns).iter().zip(&right_cells) {
        for index in 0..left.len().max(right.len()) {
            let left = left.get(index).map_or("", String::as_str);
            let right = right.get(index).map_or("", String::as_str);
            let padding = " ".repeat(left_columns.saturating_sub(left.width()));
            drawing.push(format!("{left}{padding}{GAP}{right}").trim_end().into());
        }
    }
    drawing
}

fn stacked(sides: &[Side; 2], columns: usize) -> Vec<String> {
    let mut drawing = Vec::new();
    for side in sides {
        if side.quoted().next().is_some() {
            drawing.extend(side.cells(columns).into_iter().flatten());
        }
    }
    drawing
}

/// A line in parts of at most `columns`. If that takes too many, the last ends in `…`.
///
/// The later parts are indented more than the first, so that they do not look like new statements.
fn broken(line: &str, columns: usize) -> Vec<String> {
    if line.width() <= columns {
        return vec![line.into()];
    }
    let mut text = line.trim_start_matches(' ');
    let first_indent = (line.len() - text.len()).min(columns / 3);
    let mut parts = Vec::new();
    while !text.is_empty() {
        let indent = first_indent + if parts.is_empty() { 0 } else { 2 };
        let room = columns - indent;
        let mut part = head(text, room);
        if part != text && parts.len() + 1 == MAX_PARTS_OF_LINE {
            parts.push(format!("{:indent$}{}…", "", head(text, room - 1)));
            break;
        }
        if part != text {
            part = without_last_word(part);
        }
        parts.push(format!("{:indent$}{part}", ""));
        text = text[part.len()..].trim_start_matches(' ');
    }
    parts
}

/// Where a line breaks: `f(total` gives `f(`. A word that takes most of `text` stays, and is cut.
fn without_last_word(text: &str) -> &str {
    let rest = text.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
    if rest.len() > text.len() / 3 {
        rest
    } else {
        text
    }
}

/// As much of the start of `text` as fits.
fn head(text: &str, columns: usize) -> &str {
    let mut used = 0;
    for (offset, character) in text.char_indices() {
        used += character.width().unwrap_or(0);
        if used > columns {
            return &text[..offset];
        }
    }
    text
}

/// As much of the end of `text` as fits, since a place ends in its file's name and its lines.
fn tail(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.into();
    }
    let reversed: String = text.chars().rev().collect();
    let kept: String = head(&reversed, columns - 1).chars().rev().collect();
    format!("…{kept}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(original: &str, copy: &str, columns: usize) -> Vec<String> {
        let excerpt = |title: &str, code: &str| {
            let mut lines = Vec::new();
            for (text, number) in code.lines().map(String::from).zip(1..) {
                lines.push(QuotedLine { number, text });
            }
            let title = title.into();
            Excerpt { title, lines }
        };
        let room = Room { columns, lines: 4 };
        draw(excerpt("a", original), excerpt("b", copy), room)
    }

    #[test]
    fn lines_are_aligned_across_edits_indentation_and_wide_characters() {
        let original = "\tif 合計:\n\t\tgo(1)\n\tend\n\tx\n\ty";
        let copy = "if sum:\n    n += 1\n    go(1)\nend\nx\nz";
        let expected = [
            "a              b",
            "1 ~ if 合計:   1 ~ if sum:",
            "               2 +     n += 1",
            "2 │     go(1)  3 │     go(1)",
            "3 │ end        4 │ end",
            "… 2 more lines, 1 with differences",
        ];
        assert_eq!(drawn(original, copy, 80), expected);
    }

    #[test]
    fn without_room_the_copy_stands_under_the_original() {
        let line = "total = price * count + shipping";
        let row = format!("1 │ {line}");
        assert_eq!(drawn(line, line, 60), ["a", &row, "b", &row]);
    }

    #[test]
    fn no_line_is_wider_than_the_room() {
        let long = "名前 = f(x) + ".repeat(40);
        for columns in 30..160 {
            for (original, copy) in [(&*long, &*long), ("x", &long), (&long, "x")] {
                for line in drawn(original, copy, columns) {
                    assert!(line.width() <= columns, "{columns}: {line}");
                }
            }
        }
    }
}
