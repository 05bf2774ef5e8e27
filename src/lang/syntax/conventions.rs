//! The part of a language's record that clone detection reads. It changes no token.
//!
//! Statement patterns are explained in `lang/conventions/pattern.rs`.

pub struct Conventions {
    pub optional: Optional,
    /// Patterns for the imports that the grammar takes for ordinary statements.
    pub imports: &'static [&'static str],
    /// The token that ends such an import, if it may span several statements.
    pub imports_end_at: Option<&'static str>,
    pub attributes: Attributes,
    pub tests: Tests,
    /// The methods that the language has each type write anew, over its own fields.
    pub per_type_methods: &'static str,
    /// Whether programs are commonly written as statements outside any function.
    pub has_scripts: bool,
    /// Whether every statement does something, though no function is known around it.
    pub has_only_commands: bool,
    /// Keywords that branch, beside the usual ones such as `if` and `while`.
    pub branches: &'static str,
}

/// What a formatter or a documenter adds without changing the code.
pub struct Optional {
    pub trailing_commas: bool,
    /// Whether they may end arguments too, and not only the values of a table.
    pub commas_in_calls: bool,
    pub semicolons: bool,
    /// Whether many projects write them all the same.
    pub semicolons_are_common: bool,
    pub docstrings: bool,
    /// JSX writes a comment as `{/* .. */}`, and a space as `{" "}`.
    pub markup_braces: bool,
    /// The tokens after which a value may stand in parentheses only so that its line can wrap.
    pub parentheses_after: &'static [&'static str],
}

/// How an attribute, annotation or decorator is written.
#[derive(Clone, Copy)]
pub enum Attributes {
    None,
    /// `@Name(..)`
    At,
    /// The same, in a language where `@` is an operator too.
    AtLineStart,
    /// `#[name(..)]`
    HashBrackets,
    /// `[Name(..)]` before a declaration
    Brackets,
}

/// Where tests, benchmarks and fixtures are, beyond folders such as `tests` that all languages use.
pub struct Tests {
    /// File names without their extension. A `*` stands for any text.
    pub files: &'static str,
    pub folders: &'static str,
    /// Words in the name of an attribute that marks a test.
    pub attributes: &'static str,
    /// Patterns for a statement that starts a test or a class of tests.
    pub statements: &'static [&'static str],
}

impl Conventions {
    pub const NONE: Self = Self {
        optional: Optional::NONE,
        imports: &[],
        imports_end_at: None,
        attributes: Attributes::None,
        tests: Tests::NONE,
        per_type_methods: "",
        has_scripts: false,
        has_only_commands: false,
        branches: "",
    };

    pub const COMMANDS: Self = Self {
        has_only_commands: true,
        ..Self::NONE
    };
}

impl Optional {
    pub const NONE: Self = Self {
        trailing_commas: false,
        commas_in_calls: false,
        semicolons: false,
        semicolons_are_common: false,
        docstrings: false,
        markup_braces: false,
        parentheses_after: &[],
    };

    pub const COMMAS_IN_TABLES: Self = Self {
        trailing_commas: true,
        ..Self::NONE
    };

    pub const COMMAS: Self = Self {
        commas_in_calls: true,
        ..Self::COMMAS_IN_TABLES
    };

    pub const COMMAS_AND_SEMICOLONS: Self = Self {
        semicolons: true,
        ..Self::COMMAS
    };
}

impl Tests {
    pub const NONE: Self = Self {
        files: "",
        folders: "",
        attributes: "",
        statements: &[],
    };
}
