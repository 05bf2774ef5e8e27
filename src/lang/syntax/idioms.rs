//! The part of a language's record that the normaliser reads. It changes no token.
//!
//! The normaliser's rules are the same for all languages. These are the words by which it knows
//! where a rule applies. Lists of words are separated by white space.

pub struct Idioms {
    /// Names that make a call print or log, wherever they stand before its arguments: `println`
    /// in `out.println(x)`, or `stderr` in `sys.stderr.write(x)`.
    pub outputs: &'static str,
    /// The words for the object that a method belongs to.
    pub receivers: &'static str,
    /// Whether a method takes that object as its first parameter, under any name.
    pub receiver_is_parameter: bool,
    /// Whether `{ name: value }` gives an object the field `name`, which needs no declaration.
    pub keys_are_fields: bool,
    /// The modifier that keeps other files from calling a function.
    pub private: &'static str,
    /// What selects a member, beside `.` and `::`.
    pub selector: &'static str,
    /// Words that start a choice between cases.
    pub switches: &'static str,
    /// Words that start a block which just runs once, like `try`.
    pub wrappers: &'static str,
    /// Functions that count, as in `for i in range(1, n)`.
    pub ranges: &'static str,
    /// Methods that stand for `==`.
    pub equals: &'static str,
    /// Fields, methods and functions that give the size of a collection.
    pub lengths: &'static str,
    /// Methods that stand for a subscript.
    pub elements: &'static str,
    /// The methods that make an iterator, ask whether it has more, and take the next element.
    pub iterator: Option<[&'static str; 3]>,
}

impl Idioms {
    pub const NONE: Self = Self {
        outputs: "",
        receivers: "",
        receiver_is_parameter: false,
        keys_are_fields: false,
        private: "",
        selector: "",
        switches: "",
        wrappers: "",
        ranges: "",
        equals: "",
        lengths: "",
        elements: "",
        iterator: None,
    };

    /// What Java and most of its relatives have in common.
    pub const JAVA_LIKE: Self = Self {
        outputs: "print println printf printStackTrace err log logger LOG LOGGER Logger debug info
            warn warning error trace fine",
        receivers: "this",
        private: "private",
        switches: "switch",
        wrappers: "try finally synchronized",
        equals: "equals",
        lengths: "length size",
        elements: "get charAt",
        iterator: Some(["iterator", "hasNext", "next"]),
        ..Self::NONE
    };
}
