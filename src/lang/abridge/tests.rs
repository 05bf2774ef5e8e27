//! Checks the abridged way against parsing in full.

use crate::lang::tests::render;
use crate::lang::{Mode, Tokenizer};

/// Statements that are sound in any order. Many try to fool the scanner.
const STATEMENTS: &[(&str, &[&str])] = &[
    (
        "java",
        &[
            "a.b.c(d, \"(\" + e.f) /* ) */ .g[h + 1] = ')';",
            "this.x = (int[]) y; // \" {",
            "for (int i = f(1, 2); i < n; i++) try (A a = b(c, d)) { g(); } catch (E | F \
             e) { h(); }",
            "run(1, new Task() { void go(int a, int b) { stop(a, b); } }, x -> { y(x, 2); });",
            "String s = \"\"\"\n  a \" // b\n  \"\"\" + Outer.Inner.class;",
            "switch (a.b) { case C.D: f(1, 2); default: break; }",
            "@A({\"a\", \"b\"}) int[][] t = {{1, 2}, {3, 4}}, u = new int[][] {{5 + f(6, 7)}};",
            "{{ f(1, 2); } { if (a) {} }} class B { int g()[] { return a ? b : c; } }",
            "r = a.b(c, d).e(() -> { return f ? g : h; }, i = j, k); v = switch (w) { \
             default -> { yield 1; } };",
            "/** /* */ record Pair<T>(T a, T b) {}",
        ],
    ),
    (
        "python",
        &[
            "from a.b import (c,\n    d)  # (",
            "@a.b(c, d)\ndef f(a, b=[1, 2]):\n    \'\'\'One \" # two\n    \'\'\'\n  # \
             odd\n    return a[1:2], \\\n  {b: 1}",
            "x = g(f'{a.b(c, d)!r:>{w}} (e f)', rb'\\'', 'a''b')",
            "y = f\"{a + \" \" + b[\"k\"]} # c\"",
            "if a.match(b, c): self.type = 1; self.print(a, b)\nelse:\n\tpass",
            "match (a, b):\n    case A.B(c, d): e()",
        ],
    ),
    (
        "javascript",
        &[
            "import { a, b } from 'c';",
            "a = b.match(/['(]+\\/ (c d)/g, 1) / 2 / (e + f);",
            "if (!/\"/.test(a) && !/\"/.test(b)) c(1, 2);",
            "s = `a ${f(`b // ${c.d} (e f)`, 'g')} h`;",
            "list.map((a, b) => a.c + b, function (d, e) { return d /* \n */ + e });",
            "v = <a b=\"c\">it's (d e) http://f.g, isn't it</a>;",
            "for (const [a, b] of c.d(e, f)) this.async = a\nthis.let[a + b] = 1;",
            "switch (a) { case 1: { b(c, d) } } e = { f: { g: [1, { h, i }] }, j() { k } \
             }, { l, m }",
            "f({ a: 1, b: { c, d } }, g)\nlabel: { n\no }",
            "if (a) /[//]x (y z)/.exec(b);",
            "class A { b = c\n*d() { yield * e.f - 1; return `g` / h / 2 * i } }",
        ],
    ),
    (
        "rust",
        &[
            "use a::b::{c, d};",
            "fn r#fn(r#in: u8) { r#match(r#in.r#type, 1usize+2); r#if(r#\"a\"#); }",
            "pub(in crate::a) fn f<'a>(#[x] a: &'a [u8; 2], b: (u8, u8)) -> char { \
             a.b.c(1, 2).await; '(' }",
            "const A: T = f(br#\"a \" b\"#, r###\"\"## c\"###, br\"\\\", b'\"');",
            "/* a /* b */ (c d) */ static B: u8 = g(1, /* /* */ 2 */ 3);",
            "/// Doc (a b)\nconst C: F = h(1, |a, b| { let c = a.0.d; c });",
            "macro_rules! m { ($($a:expr),*) => { $(f($a, \"b\");)* }; }",
        ],
    ),
];

#[test]
fn abridging_changes_no_token() {
    let mut tokenizer = Tokenizer::default();
    let mut random = fastrand::Rng::with_seed(1);
    for &(name, statements) in STATEMENTS {
        let language = name.parse().unwrap();
        let mut abridged = 0;
        for _ in 0..100 {
            let picked = (0..random.usize(1..4)).map(|_| *random.choice(statements).unwrap());
            let text = picked.collect::<Vec<_>>().join("\n");
            if let Some(readings) = tokenizer.tokenize_abridged(language, Mode::File, &text) {
                let in_full = tokenizer.tokenize_in_full(language, Mode::File, &text);
                assert!(
                    readings == in_full,
                    "{text}\n\n{}\n\n{}",
                    render(&readings[0]),
                    render(&in_full[0])
                );
                abridged += 1;
            }
        }
        assert!(
            (20..100).contains(&abridged),
            "{name}: {abridged} of 100 texts were abridged"
        );
    }
}
