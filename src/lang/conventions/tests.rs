//! Each convention on small texts, in every language that has it.

use std::ops::Range;

use super::Function;
use crate::lang::{Flag, Language, Mode, Tokenizer, Tokens};

fn read(language: &str, text: &str) -> (Language, Tokens) {
    let language = language.parse().unwrap();
    (
        language,
        Tokenizer::default()
            .tokenize(language, Mode::File, text)
            .remove(0),
    )
}

fn spell(tokens: &Tokens, indexes: impl Iterator<Item = usize>) -> String {
    let words = indexes.map(|index| tokens.spelling(index));
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

fn outside(tokens: &Tokens, ranges: &[Range<usize>]) -> String {
    let is_free = |index: &usize| !ranges.iter().any(|range| range.contains(index));
    spell(
        tokens,
        (0..tokens.len())
            .filter(is_free)
            .filter(|&index| !tokens.has(index, Flag::InImport)),
    )
}

#[test]
fn two_layouts_of_the_same_code_differ_only_in_optional_tokens() {
    let pairs = [
        ("python", "f(a, [b])", "f(\n  a,\n  [b,],\n);"),
        (
            "python",
            "def f():\n  return a + b",
            "def f():\n  '''Why.'''\n  return (\n a + b\n)",
        ),
        (
            "python",
            "if a and b:\n  x = c",
            "if (a\n and b):\n  x = (\n c\n)",
        ),
        (
            "javascript",
            "a = x => f(x)\nb()",
            "a = (x) => f(x,);\nb();",
        ),
        (
            "javascript",
            "x = <p>a<b/></p>",
            "x = (<p>{/* c */}a{\" \"}<b/>{/* d */}</p>);",
        ),
        (
            "typescript",
            "interface A { a: B<C>\n b: D }",
            "interface A { a: B<C,>; b: D; }",
        ),
        (
            "rust",
            "fn f<T>(a: T) where T: A { S { a } }",
            "fn f<T,>(a: T,) where T: A, { S { a, } }",
        ),
        (
            "go",
            "package p\nvar a = f(b)",
            "package p;\nvar a = f(\nb,\n);",
        ),
        ("kotlin", "val a = f(b)", "val a = f(b,);"),
        ("scala", "val a = f(b)", "val a = f(b,\n);"),
        ("swift", "let a = [b]", "let a = [b,];"),
        ("ruby", "a = f(b)\nc", "a = f(b,); c"),
        ("php", "<?php f($a);", "<?php f($a,);"),
        ("java", "enum A { B }", "enum A { B, }"),
        ("bash", "if a\nthen b\nfi", "if a; then b; fi"),
    ];
    for (language, plain, dressed) in pairs {
        let essence = |text| {
            let (language, mut tokens) = read(language, text);
            tokens.remove(&language.optional_tokens(&tokens));
            spell(&tokens, 0..tokens.len())
        };
        assert_eq!(essence(plain), essence(dressed));
    }
}

#[test]
fn what_has_a_meaning_is_not_optional() {
    let texts = [
        (
            "python",
            "x = (a + b) * c\ny = 'text'\n'-'.join(z)\nreturn ()",
        ),
        ("javascript", "x = {}\nf({}, () => {})"),
        ("java", "class A { void f() { a(); b(); } }"),
        ("rust", "fn f() { g(a, { b }); }"),
    ];
    for (language, text) in texts {
        let (language, tokens) = read(language, text);
        assert_eq!(language.optional_tokens(&tokens), [0; 0], "{text}");
    }
}

#[test]
fn imports_and_attributes_are_found_in_all_their_forms() {
    let cases = [
        (
            "javascript",
            "const { a, b } = require('a').c; require('d'); f();",
            "f ( ) ;",
        ),
        (
            "erlang",
            "-spec f(A) -> B when\n  A :: t(),\n  B :: u().\nf(A) -> A.",
            "f ( A ) -> A .",
        ),
        (
            "javascript",
            "function g() { const a = require('a') } f()",
            "function g ( ) { } f ( )",
        ),
        (
            "typescript",
            "export * as a from 'a'; export type { B } from 'b'; f();",
            "f ( ) ;",
        ),
        (
            "typescript",
            "@Component({ a: 1 }) class A { @Input() b; }",
            "class A { b ; }",
        ),
        (
            "python",
            "__all__ = ['a']\n@a.b(1)\n@c\ndef f(): x @ y",
            "def f ( ) : x @ y",
        ),
        (
            "ruby",
            "require 'a'\nrequire_relative 'b'\nautoload :C, 'c'\nf",
            "f",
        ),
        (
            "r",
            "library(a)\nsuppressMessages(library(b))\nsource('c')\nf(1)",
            "f ( 1 )",
        ),
        (
            "php",
            "<?php namespace A; require_once 'b'; f();",
            "f ( ) ;",
        ),
        ("bash", "source a.sh\n. ./b.sh\nf", "f"),
        ("rust", "mod a; pub(crate) mod b; mod c {}", "mod c { }"),
        (
            "java",
            "@A(b = 1) class C { @d.E int f; }",
            "class C { int f ; }",
        ),
        (
            "csharp",
            "class A { [B(1)] [C] int[] d; }",
            "class A { int [ ] d ; }",
        ),
        ("kotlin", "@A(1) fun f() {}", "fun f ( ) { }"),
        ("swift", "@objc(a) func f() {}", "func f ( ) { }"),
        ("scala", "package a.b\n@inline def f = 1", "def f = 1"),
    ];
    for (language, text, rest) in cases {
        let (language, tokens) = read(language, text);
        assert_eq!(outside(&tokens, &language.other_imports(&tokens)), rest);
    }
}

#[test]
fn tests_are_known_by_their_paths() {
    let is_test = |path: &str| Language::from_path(path).unwrap().is_test_path(path);
    let tests = "tests/a.py pkg/test_a.py conftest.py a_test.go x/testdata/a.go a.spec.tsx
        src/__tests__/a.js packages/bench/a.ts benches/a.rs src/tests.rs src/test/java/A.java
        app/src/androidTest/A.kt Shop.Tests/A.cs spec/a.rb a_unittest.cc tests/x/src/main/A.java
        test-utils/a.ts tests/testthat/a.R ShopTests/A.swift";
    for path in tests.split_whitespace() {
        assert!(is_test(path), "{path}");
    }
    let others = "contest/a.py latest.py attestation/a.go test_runner.go security/spec/KeySpec.java
        src/main/java/lab/test/BloodTest.java workbench/a.ts protest.js examples/a.rs Contest.java";
    for path in others.split_whitespace() {
        assert!(!is_test(path), "{path}");
    }
}

#[test]
fn tests_are_known_by_their_syntax() {
    let cases = [
        (
            "rust",
            "fn a() {}\n#[cfg(test)]\nmod t {\nfn b() {}\n}\nfn c() {}",
            "fn a ( ) { } fn c ( ) { }",
        ),
        (
            "rust",
            "#[tokio::test] #[ignore] fn a() { b(); } fn c() {}",
            "fn c ( ) { }",
        ),
        ("rust", "#[cfg(all(test, unix))] fn a() {}", ""),
        ("rust", "#![cfg(test)]\nfn a() {}\nfn b() {}", ""),
        ("rust", "#[cfg(not(test))] fn a() {}", "fn a ( ) { }"),
        ("rust", "#[cfg(any(test, unix))] fn a() {}", "fn a ( ) { }"),
        (
            "java",
            "class A { @Test void a() { b(); } int c; }",
            "class A { int c ; }",
        ),
        (
            "csharp",
            "class A { [Fact] void a() { b(); } int c; }",
            "class A { int c ; }",
        ),
        (
            "python",
            "class A(unittest.TestCase):\n  def a(s):\n    x = {}\n    b()\nc()",
            "c ( )",
        ),
        (
            "python",
            "@pytest.fixture\ndef a():\n  b()\ndef test_line(): c",
            "def test_line ( ) : c",
        ),
        ("javascript", "describe('a', () => { b() })\nc()", "c ( )"),
        ("cpp", "TEST(A, B) { c(); }\nint d;", "int d ;"),
        ("ruby", "RSpec.describe A do\n  b\nend\nc", "c"),
    ];
    for (language, text, rest) in cases {
        let (language, tokens) = read(language, text);
        assert_eq!(
            outside(&tokens, &language.test_items(&tokens)),
            rest,
            "{text}"
        );
    }
}

#[test]
fn a_function_has_a_name_and_a_body() {
    let cases = [
        (
            "python",
            "@cache(a=1)\ndef f(x: int = 1) -> A[B]:\n  go()",
            Some("f"),
        ),
        (
            "java",
            "class A { @B(c = 1) public <T> List<T> f(int x) throws E { go(); } }",
            Some("f"),
        ),
        (
            "csharp",
            "class A { [B] Task<C> f<T>(int x) => go(); }",
            Some("f"),
        ),
        (
            "go",
            "package p\nfunc (s *S) f(x int) (A, error) { go1() }",
            Some("f"),
        ),
        (
            "go",
            "package p\nvar _ = g(func(x int) error { go1() })",
            None,
        ),
        (
            "rust",
            "pub(crate) fn f<T: Fn(u8)>(x: T) -> impl I<Item = u8> { go() }",
            Some("f"),
        ),
        (
            "typescript",
            "function f<T = A>(x: { a: 1 }): { b: 2 } { go() }",
            Some("f"),
        ),
        (
            "typescript",
            "const f = async (x): Promise<A> => go()",
            Some("f"),
        ),
        ("javascript", "a = { f: function (x) { go() } }", Some("f")),
        ("javascript", "a.map(x => go())", None),
        ("cpp", "Foo *A::f(int x) const { go(); }", Some("f")),
        ("kotlin", "fun <T> A.f(x: Int): B = go()", Some("f")),
        ("ruby", "def self.f x\n  go\nend", Some("f")),
        ("php", "<?php function f($x = 1): A { go(); }", Some("f")),
        ("r", "f <- function(x = 1) { go() }", Some("f")),
        ("swift", "func f(x: Int) -> A { go() }", Some("f")),
        ("scala", "def f[T](x: Int): A = go()", Some("f")),
        ("bash", "f() { go; }", Some("f")),
    ];
    for (language, text, name) in cases {
        let (_, tokens) = read(language, text);
        let call = (0..tokens.len())
            .find(|&index| tokens.spelling(index).starts_with("go"))
            .unwrap();
        let function = Function::around(&tokens, call).next().unwrap();
        assert_eq!(
            (function.name(&tokens), function.body),
            (name, call),
            "{text}"
        );
    }
}
