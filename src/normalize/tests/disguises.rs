//! Each row is one piece of code in several disguises, which must all get the same letters. No two
//! rows may, so a rule cannot pass by throwing code away.

use super::{language, normalised, spell};
use crate::pdawg::{Symbol, prev_encode};

/// `frame` is a program with `BODY` in it.
fn assert_rows(name: &str, frame: &str, rows: &[&[&str]]) {
    let logic = |body: &str| -> (Vec<Symbol>, String) {
        let (form, tokens) = normalised(language(name), &frame.replace("BODY", body));
        assert!(!tokens.outline.has_errors, "{body}");
        let units = &form.units[form.segments[0].clone()];
        let letters: Vec<_> = units.iter().map(|unit| unit.letter).collect();
        (prev_encode(&letters), spell(units, &tokens))
    };
    let mut seen = vec![logic("").0];
    for row in rows {
        let (expected, spelt) = logic(row[0]);
        for disguised in &row[1..] {
            let (found, other) = logic(disguised);
            assert!(
                found == expected,
                "{}\n{disguised}\n{spelt}\n{other}",
                row[0]
            );
        }
        assert!(!seen.contains(&expected), "{} is like another row", row[0]);
        seen.push(expected);
    }
}

fn assert_java(rows: &[&[&str]]) {
    assert_rows(
        "java",
        "class A { int f(int a, int b, int[] xs) { BODY } }",
        rows,
    );
}

#[test]
fn branches_may_be_swapped_negated_or_turned_into_guards() {
    assert_java(&[
        &[
            "if (a < b) p(); else q();",
            "if (a >= b) q(); else p();",
            "if (!(b > a)) { q(); } else { p(); }",
            "if (a < b) { p(); return; } q();",
            "if ((a <= b - 1) == false) q(); else p();",
        ],
        &["if (a < b) q(); else p();"],
        &[
            "if (a > 1 && b != 2) p(); else q();",
            "if (a <= 1 || b == 2) q(); else p();",
        ],
        &[
            "if (a > 1 && ok()) p();",
            "if (a > 1) { if (ok()) p(); }",
            "if (!ok() || a <= 1) { } else p();",
        ],
        &[
            "if (a <= 1) return 1; return a * g(a - 1);",
            "if (a > 1) { return a * g(a - 1); } else { return 1; }",
            "return a > 1 ? g(a - 1) * a : 1;",
        ],
        &["return a < b;", "if (a >= b) return false; return true;"],
    ]);
}

#[test]
fn operands_may_be_swapped() {
    assert_java(&[
        &[
            "p(a * g(b) + 2 - b);",
            "p(2 - b + g(b) * a);",
            "p((2 + (long) a * g(b)) - b);",
        ],
        &["p(a, b, a + b);", "p(a, b, b + a);"],
        &["p(a, b, a - b);"],
        &["p(a, b, b - a);"],
        &["xs[a] += b * 2;", "xs[a] = 2 * b + xs[a];"],
        &["xs[a] = xs[a] * b + 2;"],
        &["xs[a] *= b + 2;"],
    ]);
}

#[test]
fn blocks_that_change_nothing_go() {
    assert_java(&[&[
        "p(a); q(b);",
        "{ p(a); } if (true) { q(b); }",
        "do { p(a); } while (false); if (1 < 2) q(b); else r();",
        "try { p(a); } finally { } try { q(b); } catch (Error e) { throw e; }",
        "while (true) { p(a); break; } for (int once = 0; once < 1; once++) q(b);",
        "synchronized (this) { p(a); } if (false) { r(); } q(b);",
    ]]);
}

#[test]
fn prints_leave_the_logic_but_what_they_compute_stays() {
    assert_java(&[
        &[
            "p(g(a) + b);",
            r#"System.out.println("start"); int t = g(a); LOG.info("t is " + t); p(t + b);"#,
        ],
        &[
            r#"System.out.println("sum " + g(a * b));"#,
            r#"int r = g(a * b); System.err.println(r); String s = "sum " + r; System.out.println(s);"#,
        ],
    ]);
}

#[test]
fn temporaries_and_constants_are_inlined() {
    assert_java(&[
        &[
            "if (a * b > 9) p(xs[a + 1]); q(9);",
            "int max = 9; boolean big = a * b > max; if (big) { int i = a + 1, x = xs[i]; p(x); } q(max);",
        ],
        &[
            "p(a + b); q(a * b);",
            "int t = 0; t = a + b; p(t); t = a * b; q(t);",
        ],
        &[
            "int t = g(); p(t); q(t);",
            "int u = g(); int t = u; p(t); q(t);",
        ],
        &["p(g()); q(g());"],
        // The second assignment reaches the first read in the next round.
        &["int t = g(); while (ok()) { p(t); t = h(); }"],
        &["while (ok()) { p(g()); h(); }"],
    ]);
}

#[test]
fn independent_statements_get_one_order() {
    assert_java(&[&[
        r#"int s = a * 2; String t = "x" + b; start(); p(s, t); q(s, t);"#,
        r#"start(); String t = "x" + b; int s = a * 2; p(s, t); q(s, t);"#,
    ]]);
}

#[test]
fn a_switch_is_a_chain_of_branches() {
    assert_java(&[&[
        "if (a == 1 || a == 2) p(); else if (a == 3) q(); else r();",
        "switch (a) { case 1: case 2: p(); break; case 3: { q(); break; } default: r(); }",
        "switch (a) { case 1, 2 -> p(); case 3 -> { q(); } default -> r(); }",
    ]]);
    let chain = "if (a == 1) { p(); } else if (a == 2) { q(); } else { r(); }";
    let switch = "switch (a) { case 1: p(); break; case 2: q(); break; default: r(); }";
    assert_rows("c", "void f(int a) { BODY }", &[&[chain, switch]]);
    assert_rows(
        "javascript",
        "export function f(a) { BODY }",
        &[&[chain, switch]],
    );
    assert_rows(
        "csharp",
        "class A { void F(int a) { BODY } }",
        &[&[chain, switch]],
    );
    let bare = "if a == 1 { p() } else if a == 2 { q() } else { r() }";
    let go = "switch a {\ncase 1: p()\ncase 2: q()\ndefault: r()\n}";
    assert_rows("go", "package a\nfunc f(a int) { BODY }", &[&[bare, go]]);
    let rust = "match a { 1 => p(), 2 => { q() } _ => r() }";
    assert_rows("rust", "fn f(a: u8) { BODY }", &[&[bare, rust]]);
}

#[test]
fn loops_have_one_form() {
    assert_java(&[
        &[
            "for (int i = 0; i < a; i++) p(i);",
            "int i = 0; while (a > i) { p(i); i = i + 1; }",
            "int i = 0; while (true) { if (!(i < a)) break; p(i); ++i; }",
            "int i = 0; if (i < a) do { p(i); i++; } while (i < a);",
            "int i = 0; boolean go = i < a; while (go) { p(i); i++; go = i < a; }",
        ],
        &[
            "for (int i = 0; i < a; i++) { if (odd(i)) continue; p(i); }",
            "for (int i = 0; i < a; i++) if (!odd(i)) p(i);",
            "int i = 0; while (i < a) { if (odd(i)) { i++; continue; } p(i); i++; }",
        ],
        &[
            "String s; while ((s = read()) != null) p(s);",
            "String s = read(); while (s != null) { p(s); s = read(); }",
            "for (;;) { String s = read(); if (s == null) break; p(s); }",
        ],
        &[
            "for (int x : xs) p(x, x);",
            "for (int i = 0; i < xs.length; i++) p(xs[i], xs[i]);",
            "for (int i = 0; i < xs.size(); i++) { int x = xs.get(i); p(x, x); }",
            "for (Iterator<Integer> it = xs.iterator(); it.hasNext(); ) { int x = it.next(); p(x, x); }",
        ],
        &["for (int i = 0; i < xs.length; i++) p(xs[i], i);"],
    ]);
}

#[test]
fn helpers_that_are_called_once_are_inlined_and_this_is_dropped() {
    assert_rows(
        "java",
        "class A { int n; BODY }",
        &[
            &[
                "void f(int[] xs) { int s = 0; for (int x : xs) s += x * n; p(s, s); }",
                "void f(int[] xs) { int s = this.sum(xs); p(s, s); }
                 int sum(int[] ys) { int t = 0; for (int y : ys) t += scaled(y); return t; }
                 private int scaled(int z) { return z * A.n; }",
            ],
            &[
                "void f(int a) { int m; if (a < n) m = n; else m = g(a); p(m, m); }",
                "void f(int a) { int m = h(a); p(m, m); }
                 int h(int k) { if (k < this.n) return this.n; return g(k); }",
            ],
            &[
                "void f(int n) { this.n = n; p(this.n); }",
                "void f(int k) { n = k; p(n); }",
            ],
        ],
    );
}

#[test]
fn functions_of_one_short_statement_are_written_out_wherever_they_are_called() {
    assert_rows(
        "java",
        "class A { int n; BODY }",
        &[
            &[
                "void f(int a, int b) { if (m.get(a) < m.get(b)) n++; else p(n); while (q()) n++; }",
                "void f(int a, int b) { if (at(a) < at(b)) fail(); else p(n); while (q()) fail(); }
                 int at(int k) { return m.get(k); } void fail() { n += 1; }",
            ],
            &[
                "void f(int a, int b) { p(a * a + 1, b * b + 1, n * n); }",
                "void f(int a, int b) { p(next(a), next(b), square(n)); }
                 int next(int k) { return square(k) + 1; } int square(int k) { return k * k; }",
            ],
            &["void f(int a) { p(g(a), g(n)); } int g(int k) { return g(k - 1); }"],
        ],
    );
}

#[test]
fn the_keys_of_an_object_may_be_renamed() {
    assert_rows(
        "javascript",
        "function f(a, b) { BODY }",
        &[
            &[
                "p({ a: a, b: b }); return q().a;",
                "p({ a, b }); return q().a;",
                "p({ first: a, second: b }); return q().first;",
            ],
            &["p({ a, b }); return q().length;"],
        ],
    );
}

#[test]
fn the_same_rules_serve_c() {
    assert_rows(
        "c",
        "struct node { int size; struct node *next; };\nBODY",
        &[&[
            "int f(struct node *p) { int s = 0; while (p) { s += p->size * 8; p = p->next; } return s; }",
            r#"#define BITS 8
            static void add(int *sum, struct node *q) { *sum = BITS * (*q).size + *sum; }
            int f(struct node *p) {
                int s = 0;
                for (; p != NULL; p = p->next) do { add(&s, p); fprintf(stderr, "%d", s); } while (0);
                return s;
            }"#,
        ]],
    );
}

#[test]
fn the_same_rules_serve_python() {
    assert_rows(
        "python",
        "BODY",
        &[
            &[
                "def f(n):\n s = 0\n for i in range(n):\n  if i % 2 == 0: s += i\n  else: s -= g(i)\n return s",
                "def step(s, i):\n odd = i % 2 != 0\n if odd: s = s - g(i)\n else: s = i + s\n return s\n\
                 def f(n):\n s, i = 0, 0\n while n > i:\n  if True: s = step(s, i)\n  print(f'at {i}')\n  i += 1\n return s",
            ],
            &[
                "def f(a):\n if a == 1 or a == 2: p()\n elif a == 'x': q()\n else: r()",
                "def f(a):\n match a:\n  case 1 | 2: p()\n  case 'x': q()\n  case _: r()",
            ],
            &[
                "class A:\n def f(self, k):\n  self.n = k\n def g(self):\n  return self.n",
                "class B:\n def f(me, n):\n  try: me.k: int = n\n  finally: pass\n def g(me):\n  return me.k",
            ],
        ],
    );
}
