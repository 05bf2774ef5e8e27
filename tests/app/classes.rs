//! Made-up classes, in Java and in Python, and the disguises that copiers use.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tongue {
    Java,
    Python,
}

/// How a program is written down. None of this changes what it does.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub renamed: bool,
    pub renamed_per_function: bool,
    pub commented: bool,
    pub other_literals: bool,
    pub functions_reversed: bool,
    pub statements_swapped: bool,
    pub split: bool,
    pub dead_code: bool,
    pub padded: bool,
    pub while_loops: bool,
    pub long_updates: bool,
    pub braces_and_modifiers: bool,
    pub ignore_comments: bool,
}

struct Writer {
    tongue: Tongue,
    style: Style,
    text: String,
}

impl Writer {
    fn line(&mut self, depth: usize, java: &str, python: &str) {
        let (line, comment) = if self.tongue == Tongue::Java {
            (java, "//")
        } else {
            (python, "#")
        };
        let indent = if self.style.commented { "\t" } else { "    " }.repeat(depth);
        self.text += &if self.style.commented {
            format!("{indent}{line}  {comment} step\n\n")
        } else {
            format!("{indent}{line}\n")
        };
    }

    fn statement(&mut self, depth: usize, code: &str) {
        self.line(depth, &format!("{code};"), code);
    }

    fn declare(&mut self, depth: usize, name: &str, value: &str) {
        self.line(
            depth,
            &format!("int {name} = {value};"),
            &format!("{name} = {value}"),
        );
        if self.style.dead_code {
            let dead = format!("spare{}", self.text.len());
            self.line(
                depth,
                &format!("int {dead} = {name} * 3;"),
                &format!("{dead} = {name} * 3"),
            );
            self.line(
                depth,
                &format!("if (false) {{ log({name}); }}"),
                &format!("if False: log({name})"),
            );
        }
    }

    fn function(&mut self, seed: u64) {
        let (style, mut random) = (self.style, Rng::with_seed(seed));
        let mut names = if style.renamed {
            ["p", "q", "r", "s", "t", "u"]
        } else {
            ["limit", "rate", "total", "count", "extra", "i"]
        };
        if style.renamed_per_function {
            names.rotate_left(seed as usize % 5 + 1);
        }
        let [limit, rate, total, count, extra, i] = names;
        let mut expression = |names: &[&str]| {
            let number = random.u32(1..90) + if style.other_literals { 7 } else { 0 };
            let terms = (0..random.usize(2..5)).map(|_| {
                format!(
                    "{} {} ",
                    names[random.usize(..names.len())],
                    ["+", "-", "*", "%", "&", "|", "^", "<<"][random.usize(..8)]
                )
            });
            format!("{}{number}", terms.collect::<String>())
        };
        let (name, modifiers) = (
            function_name(seed, style),
            if style.braces_and_modifiers {
                "public static final"
            } else {
                "static"
            },
        );
        self.line(
            0,
            &format!("{modifiers} int {name}(int {limit}, int {rate}) {{"),
            &format!("def {name}({limit}, {rate}):"),
        );
        let mut declarations =
            [total, count, extra].map(|name| (name, expression(&[limit, rate]).replace("<<", "/")));
        if style.statements_swapped {
            declarations.reverse();
        }
        for (name, value) in &declarations {
            self.declare(1, name, value);
        }

        let all = [limit, rate, total, count, extra, i];
        let bound = expression(&[limit, rate]).replace(['&', '|', '^'], "+");
        if style.while_loops {
            self.line(1, &format!("int {i} = 0;"), &format!("{i} = 0"));
            self.line(
                1,
                &format!("while ({i} < {bound}) {{"),
                &format!("while {i} < {bound}:"),
            );
        } else {
            let step = if style.long_updates {
                format!("{i} += 1")
            } else {
                format!("{i}++")
            };
            self.line(
                1,
                &format!("for (int {i} = 0; {i} < {bound}; {step}) {{"),
                &format!("for {i} in range({bound}):"),
            );
        }
        self.statement(
            2,
            &format!("{extra} = mix({}, {})", expression(&all), expression(&all)),
        );
        let (condition, change) = (expression(&all), format!("{total} -= {}", expression(&all)));
        match style.braces_and_modifiers {
            true => self.line(
                2,
                &format!("if ({condition} > {count}) {{ {change}; }}"),
                &format!("if ({condition} > {count}): {change}"),
            ),
            false => {
                self.line(
                    2,
                    &format!("if ({condition} > {count})"),
                    &format!("if {condition} > {count}:"),
                );
                self.statement(3, &change);
            }
        }
        match style.long_updates {
            true => self.statement(2, &format!("{count} = {count} + 1")),
            false => self.line(2, &format!("{count}++;"), &format!("{count} += 1")),
        }
        if style.while_loops {
            self.statement(2, &format!("{i} += 1"));
        }
        self.line(1, "}", "");
        self.statement(
            1,
            &format!(
                "return {total} + {count} * {extra} - {}",
                expression(&[limit, rate])
            ),
        );
        self.line(0, "}", "");
    }
}

fn function_name(seed: u64, style: Style) -> String {
    format!("{}{seed}", if style.renamed { "g" } else { "compute" })
}

/// The files of a program that calls the functions with these seeds.
pub fn program(tongue: Tongue, seeds: &[u64], style: Style) -> Vec<(String, String)> {
    let mut functions = seeds.to_vec();
    functions.extend((9000..9008).filter(|_| style.padded));
    if style.functions_reversed {
        functions.reverse();
    }
    let parts = functions
        .chunks(if style.split { 1 } else { functions.len() })
        .enumerate();
    let file = |(number, functions): (usize, &[u64])| {
        let mut writer = Writer {
            tongue,
            style,
            text: String::new(),
        };
        if style.ignore_comments {
            writer.line(
                0,
                "// clonehound:ignore-start CPD-OFF @generated",
                "# clonehound:ignore-start CPD-OFF @generated",
            );
        }
        writer.line(0, &format!("class Part{number} {{"), "");
        for &seed in functions.iter() {
            writer.function(seed);
        }
        if number == 0 {
            writer.line(0, "static void main() {", "def main():");
            for &seed in seeds.iter() {
                writer.statement(1, &format!("print({}(1, 2))", function_name(seed, style)));
            }
            writer.line(0, "}", "");
        }
        writer.line(0, "}", "");
        (
            format!(
                "part{number}.{}",
                if tongue == Tongue::Java { "java" } else { "py" }
            ),
            writer.text,
        )
    };
    parts.map(file).collect()
}

pub fn own_seeds(student: u64) -> Vec<u64> {
    (0..4).map(|function| 10 * student + function).collect()
}

/// A program's files inside a folder.
pub fn handed_in(folder: &str, files: Vec<(String, String)>) -> Vec<(String, String)> {
    files
        .into_iter()
        .map(|(name, text)| (format!("{folder}/{name}"), text))
        .collect()
}

/// `class/s00` and so on, each with work of their own after the `shared` functions.
pub fn honest_class(tongue: Tongue, size: u64, shared: &[u64]) -> Vec<(String, String)> {
    let work = |student| {
        handed_in(
            &format!("class/s{student:02}"),
            program(
                tongue,
                &[shared, &own_seeds(student)].concat(),
                Style::default(),
            ),
        )
    };
    (0..size).flat_map(work).collect()
}
