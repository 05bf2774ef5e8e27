//! Who was found, with which files: what a teacher checks before comparing a class.

use std::io::{self, Write};

use crate::intake::Roster;
use crate::report::counted;
use crate::report::terminal::{BOLD, DIM, printable, write_skipped};

pub fn write_roster(out: &mut dyn Write, roster: &Roster, is_prior: bool) -> io::Result<()> {
    let noun = if is_prior {
        "prior submission"
    } else {
        "submission"
    };
    let submissions = counted(roster.submissions.len(), noun);
    let layout = roster.layout.describe();
    writeln!(out, "{BOLD}{submissions}{BOLD:#}, read as {layout}.")?;
    for submission in &roster.submissions {
        write!(out, "\n{BOLD}{}{BOLD:#}", printable(&submission.name))?;
        if submission.author != submission.name {
            write!(out, ", by the author of {}", printable(&submission.author))?;
        }
        writeln!(out)?;
        for file in &submission.files {
            writeln!(out, "  {}", printable(&file.path))?;
        }
        for skip in &submission.skipped {
            let path = printable(&skip.path);
            let reason = printable(&skip.reason);
            writeln!(out, "  {DIM}{path} is skipped: {reason}{DIM:#}")?;
        }
    }
    writeln!(out)?;
    write_skipped(out, &roster.skipped)
}
