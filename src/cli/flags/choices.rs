//! How the lower modules' enums are spelt on the command line, and what `--help` says of each.

use clap::builder::{
    PossibleValue, PossibleValuesParser, TypedValueParser, ValueParser, ValueParserFactory,
};

use crate::detect::Order;
use crate::detect::clones::{FailOn, Noise};
use crate::intake::Layout;
use crate::lang::Language;
use crate::report::CloneFormat;
use crate::report::inspect::{Build, Structure};
use crate::store::Right;

/// Makes an enum the value of a flag. Each line reads `Variant = "spelling": "help"`, and the help
/// is optional. A variant that is missing does not compile.
macro_rules! choices {
    ($type:ident { $($variant:ident = $name:literal $(: $help:literal)?,)* }) => {
        impl clap::ValueEnum for $type {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($name)$(.help($help))?,)*
                })
            }
        }
    };
}

choices!(Noise {
    Imports = "imports": "Imports, re-exports, package lines and attributes",
    Tables = "tables": "Tables of literals",
    Repetition = "repetition": "Runs that repeat one short shape, and so overlap themselves",
    Generated = "generated": "Files whose header says that a program wrote them",
    Minified = "minified": "Minified files",
});

choices!(Order {
    Path = "path",
    Closest = "closest": "The fewest names and literals changed first",
});

choices!(FailOn {
    Errors = "errors": "Copied logic",
    Any = "any": "Notes too, such as copies among tests",
});

choices!(CloneFormat {
    Text = "text",
    Json = "json",
    Html = "html": "One page that works offline",
    Sarif = "sarif": "SARIF 2.1.0, for GitHub code scanning",
    Gitlab = "gitlab": "GitLab Code Quality",
    Github = "github": "GitHub Actions annotations",
    CpdXml = "cpd-xml": "The XML of PMD's CPD",
    Markdown = "markdown": "For a pull request comment or job summary",
});

choices!(Layout {
    Moodle = "moodle",
    Canvas = "canvas",
    Blackboard = "blackboard",
    Gradescope = "gradescope",
    Brightspace = "brightspace",
    Dolos = "dolos": "The files that an info.csv lists, as for Dolos and from Dodona",
    Plain = "plain": "One folder, archive or file for each submission",
    Single = "single": "Each path is one submission",
});

choices!(Right {
    Check = "check": "Check files and learn locations, never stored source",
    Read = "read": "Also search, and read files and reports",
    Write = "write": "Also create corpora, change files, and make and review reports",
    Admin = "admin": "Also delete corpora",
});

choices!(Structure {
    Trie = "trie": "The p-suffix trie",
    SuffixTree = "suffix-tree":
        "The p-suffix tree of the reversed text, with suffix links and Weiner links",
    Automaton = "automaton": "The minimal p-suffix automaton",
    PseudoPdawg = "pseudo-pdawg": "The PDAWG's nodes with gated infinity edges",
    Pdawg = "pdawg": "The index itself",
});

choices!(Build {
    Online = "online": "Letter by letter; the suffix tree is then read off the PDAWG",
    Offline = "offline": "From a suffix tree that is built on its own",
});

impl ValueParserFactory for Language {
    type Parser = ValueParser;

    fn value_parser() -> Self::Parser {
        PossibleValuesParser::new(Self::names())
            .try_map(|name| name.parse::<Self>())
            .into()
    }
}
