//! Which code is live, uncalled or dead.

use super::{Usage, language, normalised, spell};

fn with_usage(name: &str, code: &str, usage: Usage) -> String {
    let (form, tokens) = normalised(language(name), code);
    spell(
        form.units.iter().filter(|unit| unit.usage == usage),
        &tokens,
    )
}

#[test]
fn unread_and_unreachable_code_is_dead_and_a_function_without_callers_is_uncalled() {
    let code = "\
def helper():
    greet()
def main():
    a = read()
    b = a + 2
    show(a, a)
    return
    show(3)
";
    let with = |usage| with_usage("python", code, usage);
    assert_eq!(with(Usage::Live), "main $main $a a read show $a $a");
    assert_eq!(with(Usage::Uncalled), "helper $helper greet");
    assert_eq!(with(Usage::Dead), "show 3 $b b $a + 2");
}

#[test]
fn in_a_library_only_what_is_private_can_be_unused() {
    let code = "class A { A one = new A(g()); void open() { p(); } private void old() { q(); } }";
    assert_eq!(with_usage("java", code, Usage::Uncalled), "");
    assert_eq!(with_usage("java", code, Usage::Dead), "old $old q");
}

#[test]
fn a_type_is_used_with_its_constructor_and_overrides_once_it_is_named() {
    let code = |main: &str| {
        format!(
            "class Pair {{ Pair() {{ p(); }} public int compareTo(Pair o) {{ return q(); }} }}
             class A {{ public static void main(String[] args) {{ {main} }} }}"
        )
    };
    assert!(with_usage("java", &code("r();"), Usage::Uncalled).ends_with("return q"));
    assert_eq!(
        with_usage(
            "java",
            &code("List<Pair> all = r(); r(all);"),
            Usage::Uncalled
        ),
        ""
    );
}

#[test]
fn a_function_that_was_imported_from_its_class_is_live() {
    let code = "class Tools { static void work() { p(); } static void spare() { q(); } }
                class A { public static void main(String[] args) { work(); work(); } }";
    assert_eq!(with_usage("java", code, Usage::Uncalled), "spare $spare q");
}

#[test]
fn a_global_that_a_function_assigns_is_not_a_dead_local() {
    let code = "n = 0\ndef set(k):\n global n\n n = k + 1\ndef get():\n return n\n";
    assert_eq!(with_usage("python", code, Usage::Dead), "");
}

#[test]
fn a_body_is_never_lost_to_a_header_that_looks_like_a_declaration() {
    for (name, code) in [
        (
            "ruby",
            "def f(rows)\n rows.each do |row|\n  kept(row)\n end\nend",
        ),
        ("javascript", "export default function f(a) { kept(a); }"),
        (
            "rust",
            "impl<T: Add<Output = T>, R> A for B<T, R> { fn f() { kept(); } }",
        ),
        (
            "kotlin",
            "class A(private val x: Int) { fun f() { kept(x) } }",
        ),
        ("java", "enum A { ONE(kept(1)); }"),
        (
            "cpp",
            "struct A { A &operator=(const A &o) { kept(o); return *this; } };",
        ),
    ] {
        assert!(
            with_usage(name, code, Usage::Live).contains("kept"),
            "{code}"
        );
    }
}
