//! Java.

use super::Skim;
use super::braces::Dialect;
use crate::lang::doubt::Sure;

const DIALECT: Dialect = Dialect {
    statement,
    block,
    step,
    heads: &["for", "while", "synchronized"],
};

pub fn file(skim: &mut Skim) -> Sure<()> {
    skim.pair_brackets()?;
    skim.whole(|skim, at| {
        // A file may hold bare methods, and statements too.
        let rest = after_modifiers(skim, at);
        let stop = skim.find(&["(", "=", ";", "{"], rest)?;
        let is_method = skim.word(stop) == "(" && stop >= rest + 2 && {
            matches!(skim.word(skim.after(stop)), "{" | "throws")
                && skim.is_name(stop - 1)
                && skim.before(stop - 1) != "new"
        };
        if is_method {
            member(skim, at)
        } else {
            marked_statement(skim, at)
        }
    })
}

fn block(skim: &mut Skim, open: usize) -> Sure<usize> {
    skim.inside(open, marked_statement)
}

/// To the grammar, a lone `;` is no statement.
fn marked_statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    if skim.word(at) != ";" {
        skim.mark_statement(at);
    }
    statement(skim, at)
}

fn statement(skim: &mut Skim, at: usize) -> Sure<usize> {
    if let Some(end) = DIALECT.control(skim, at)? {
        return Ok(end);
    }
    let rest = after_modifiers(skim, at);
    if let Some(end) = type_declaration(skim, rest)? {
        return Ok(end);
    }
    match (skim.word(rest), skim.word(rest + 1)) {
        ("switch", _) => step(skim, at),
        ("import" | "package", _) => {
            let end = skim.find(&[";"], rest)? + 1;
            Ok(skim.mark_import(at, end))
        }
        ("open", "module") | ("module", _) if skim.depth == 0 && skim.is_word(rest + 1) => {
            let open = skim.find(&["{"], rest)?;
            block(skim, open)
        }
        (_, ":") => DIALECT.body(skim, rest + 2),
        _ => Ok(skim.step_to(&[";"], rest, step)? + 1),
    }
}

fn after_modifiers(skim: &Skim, mut at: usize) -> usize {
    loop {
        match skim.word(at) {
            "public" | "protected" | "private" | "abstract" | "static" | "final" | "strictfp"
            | "default" | "native" | "transient" | "volatile" | "synchronized" => at += 1,
            "sealed" if skim.is_word(at + 1) => at += 1,
            "non" if skim.word(at + 2) == "sealed" => at += 3,
            "@" if skim.word(at + 1) != "interface" => at = after_annotation(skim, at),
            _ => return at,
        }
    }
}

fn after_annotation(skim: &Skim, mut at: usize) -> usize {
    at += 2;
    while skim.word(at) == "." {
        at += 2;
    }
    skim.past("(", at)
}

/// Reads a class or its like, if one starts at `at`.
fn type_declaration(skim: &mut Skim, at: usize) -> Sure<Option<usize>> {
    let word = skim.word(at);
    let is_record =
        word == "record" && skim.is_word(at + 1) && matches!(skim.word(at + 2), "(" | "<");
    if !is_record && !matches!(word, "class" | "interface" | "enum" | "@") {
        return Ok(None);
    }
    let open = skim.find(&["{"], at)?;
    let end = match word {
        "enum" => enum_body(skim, open)?,
        // The elements of an annotation look like methods, but are none.
        "@" => skim.inside(open, marked_statement)?,
        _ => skim.inside(open, member)?,
    };
    Ok(Some(end))
}

fn member(skim: &mut Skim, at: usize) -> Sure<usize> {
    if skim.word(at) == ";" {
        return Ok(at + 1);
    }
    skim.mark_statement(at);
    let mut stop = after_modifiers(skim, at);
    if let Some(end) = type_declaration(skim, stop)? {
        return Ok(end);
    }
    loop {
        stop = skim.find(&["(", "=", ";", "{", "@"], stop)?;
        match skim.word(stop) {
            "@" => stop = after_annotation(skim, stop),
            "{" => return block(skim, stop),
            "(" => {
                let body = skim.find(&["{", ";"], stop)?;
                let end = statement(skim, body)?;
                return Ok(skim.mark_function(at, end));
            }
            _ => return Ok(skim.step_to(&[";"], stop, step)? + 1),
        }
    }
}

fn enum_body(skim: &mut Skim, open: usize) -> Sure<usize> {
    skim.inside(open, |skim, at| match skim.word(at) {
        "," => Ok(at + 1),
        ";" => {
            skim.mark_statement(at);
            skim.repeat(at + 1, member)
        }
        _ => {
            skim.mark_statement(at);
            let mut end = after_modifiers(skim, at) + 1;
            if skim.word(end) == "(" {
                end = skim.inside(end, step)?;
            }
            if skim.word(end) == "{" {
                skim.inside(end, member)
            } else {
                Ok(end)
            }
        }
    })
}

fn step(skim: &mut Skim, at: usize) -> Sure<usize> {
    match skim.word(at) {
        "switch" => {
            let open = DIALECT.head(skim, at)?;
            skim.inside(skim.expect("{", open)?, switch_part)
        }
        "{" if skim.before(at) == "->" => block(skim, at),
        "{" if skim.before(at) == ")" => skim.inside(at, member),
        _ if skim.opens(at) => skim.inside(at, step),
        _ => Ok(at + 1),
    }
}

fn switch_part(skim: &mut Skim, at: usize) -> Sure<usize> {
    if !matches!(skim.word(at), "case" | "default") {
        return marked_statement(skim, at);
    }
    skim.mark_statement(at);
    let mut end = skim.find(&[":", "->", "?"], at)?;
    while skim.word(end) == "?" {
        end = skim.find(&[":", "->", "?"], skim.find(&[":"], end)? + 1)?;
    }
    if skim.word(end) == "->" {
        DIALECT.body(skim, end + 1)
    } else {
        Ok(end + 1)
    }
}
