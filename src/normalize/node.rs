//! The tree on which every rule works. It is the same for all languages.
//!
//! A node has a *role*, one token and children. `if (n > 0) total += f(n);` is:
//!
//! ```text
//! If ─┬─ Infix >  ─┬─ Word n
//!     │            └─ Word 0
//!     ├─ Block ────── Assign += ─┬─ Word total
//!     │                          └─ Call ─┬─ Word f
//!     └─ Block                            └─ Word n
//! ```
//!
//! A *statement* is any child of a block. What no rule knows becomes a [`Role::Row`], so nothing
//! has to parse.
//!
//! Invariant: every stage recurses, so whatever makes the tree taller checks [`MAX_HEIGHT`] first.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::item::Item;
use crate::lang::Kind;

/// No rule puts a tree that is taller than this under another node.
const MAX_HEIGHT: usize = 48;
/// No rule makes copies of a tree with more nodes than this.
const MAX_COPIED: usize = 16;

/// What a node is. The comments name its token, and then its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A name, keyword or literal.
    Word,
    /// The `x` of `this.x` or of `{ x: 1 }`. It becomes a word once names are resolved.
    Own,
    /// The member's name; its owner.
    Member,
    /// None; what is called, and the arguments.
    Call,
    /// `[`; the collection, and the subscripts.
    Index,
    /// The operator; its operand. That includes `x++`.
    Unary,
    /// The operator; two or more operands.
    Infix,
    /// `?`; the test, and the values if it holds and if not.
    Choice,
    /// The operator, such as `=` or `+=`; the target, and the value.
    Assign,
    /// `[` or none; the elements.
    List,
    /// None; things that stand side by side.
    Row,
    /// None; statements.
    Block,
    /// `if`; the test, and a block each for where it holds and where not.
    If,
    /// `while`; the test, the body, and a block that runs after each round.
    While,
    /// `for`; the loop's variables, the collection, and the body.
    Each,
    /// `return`, `break`, `continue`, `throw` or `goto`; a value, if there is one.
    Jump,
    /// The name of a place that a jump may lead to.
    Label,
    /// A variable whose scope starts here; the names in its type.
    Declare,
    /// Its name; a list of parameters, the body, and a row of the names in its signature.
    Function(Callers),
    /// Its name; a row of the names that it builds on, and the body.
    Type(Callers),
}

/// Who may use a function or type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callers {
    /// A runtime, library or framework does, although no call shows in the program.
    Outside,
    Anybody,
    OwnCode,
}

#[derive(Clone, Debug)]
pub struct Node<'a> {
    pub role: Role,
    pub item: Item<'a>,
    pub children: Vec<Node<'a>>,
}

impl Default for Node<'_> {
    fn default() -> Self {
        Self::new(Role::Row, Item::NONE, Vec::new())
    }
}

impl<'a> Node<'a> {
    pub fn new(role: Role, item: Item<'a>, children: Vec<Self>) -> Self {
        Self {
            role,
            item,
            children,
        }
    }

    pub fn word(item: Item<'a>) -> Self {
        Self::new(Role::Word, item, Vec::new())
    }

    pub fn block(statements: Vec<Self>) -> Self {
        Self::new(Role::Block, Item::NONE, statements)
    }

    /// A row or list of one is that one.
    pub fn group(role: Role, mut children: Vec<Self>) -> Self {
        if children.len() == 1 {
            return children.remove(0);
        }
        Self::new(role, Item::NONE, children)
    }

    /// An operator that a rewrite puts at the token `at`.
    pub fn operator(role: Role, at: &Item<'a>, text: &'static str, operands: Vec<Self>) -> Self {
        Self::new(role, at.replaced(Kind::Operator, text), operands)
    }

    pub fn assign(target: Self, value: Self) -> Self {
        let at = *target.first_item();
        Self::operator(Role::Assign, &at, "=", vec![target, value])
    }

    pub fn jump(at: &Item<'a>, keyword: &'static str) -> Self {
        Self::new(Role::Jump, at.replaced(Kind::Keyword, keyword), Vec::new())
    }

    pub fn label(name: &Item<'a>) -> Self {
        Self::new(Role::Label, *name, Vec::new())
    }

    pub fn branch(at: &Item<'a>, test: Self, then: Vec<Self>, otherwise: Vec<Self>) -> Self {
        let children = vec![test, Self::block(then), Self::block(otherwise)];
        Self::new(Role::If, at.replaced(Kind::Keyword, "if"), children)
    }

    pub fn is(&self, role: Role, text: &str) -> bool {
        self.role == role && self.item.text == text
    }

    /// Whether this is `break`, say, without a value or label.
    pub fn is_bare_jump(&self, keyword: &str) -> bool {
        self.is(Role::Jump, keyword) && self.children.is_empty()
    }

    pub fn is_function(&self) -> bool {
        matches!(self.role, Role::Function(_))
    }

    /// Whether this is a function or a type.
    pub fn is_definition(&self) -> bool {
        matches!(self.role, Role::Function(_) | Role::Type(_))
    }

    /// Whether this stands for nothing, as the missing test of `for (;;)` does.
    pub fn is_blank(&self) -> bool {
        matches!(self.role, Role::Row | Role::List) && self.children.is_empty()
    }

    /// The variable that this is, as a whole.
    pub fn variable(&self) -> Option<u32> {
        self.item.variable.filter(|_| self.role == Role::Word)
    }

    /// The variable that this assigns to as a whole: `x` in `x += 1`, and none in `x[0] = 1`.
    pub fn target(&self) -> Option<u32> {
        if self.role != Role::Assign {
            return None;
        }
        self.children[0].variable()
    }

    /// The variable that this gives a value with a plain `=`.
    pub fn defined(&self) -> Option<u32> {
        self.target().filter(|_| self.item.text == "=")
    }

    /// A token that lies in this node, if there is any.
    pub fn first_item(&self) -> &Item<'a> {
        match self.children.first() {
            Some(first) if self.item.text.is_empty() => first.first_item(),
            _ => &self.item,
        }
    }

    /// A copy that stands where the token `at` does.
    pub fn placed_at(&self, at: &Item) -> Self {
        let mut copy = self.clone();
        copy.rewrite(&mut |node| {
            node.item.token = at.token;
            node.item.usage = at.usage;
        });
        copy
    }

    /// Takes the node out, and leaves a blank.
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    /// Takes out the statements of the block that is the child at `index`.
    pub fn take_block(&mut self, index: usize) -> Vec<Self> {
        std::mem::take(&mut self.children[index].children)
    }

    /// Whether this holds for the node or any below it.
    pub fn any(&self, holds: &impl Fn(&Self) -> bool) -> bool {
        holds(self) || self.children.iter().any(|child| child.any(holds))
    }

    /// Each node before its children.
    pub fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        for child in &self.children {
            child.visit(visitor);
        }
    }

    /// Each node after its children.
    pub fn rewrite(&mut self, rule: &mut impl FnMut(&mut Self)) {
        for child in &mut self.children {
            child.rewrite(rule);
        }
        rule(self);
    }

    /// The statements of each block, the inner blocks first.
    pub fn rewrite_blocks(&mut self, rule: &mut impl FnMut(&mut Vec<Self>)) {
        self.rewrite(&mut |node| {
            if node.role == Role::Block {
                rule(&mut node.children);
            }
        });
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        1 + self.children.iter().map(Self::size).sum::<usize>()
    }

    /// Whether a rule may repeat it. Copies of copies would otherwise grow without bound.
    pub fn is_small(&self) -> bool {
        self.size() <= MAX_COPIED
    }

    /// Whether it may not be put under another node.
    pub fn is_too_tall(&self) -> bool {
        self.is_taller_than(MAX_HEIGHT)
    }

    fn is_taller_than(&self, height: usize) -> bool {
        height == 0 || (self.children.iter()).any(|child| child.is_taller_than(height - 1))
    }

    /// Whether its operands may stand in any order.
    pub fn commutes(&self) -> bool {
        self.role == Role::Infix
            && matches!(
                self.item.text,
                "+" | "*" | "==" | "!=" | "&&" | "||" | "&" | "|" | "^"
            )
    }

    /// Whether the two are the same code, but for the order of operands that commute.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.role == other.role && self.code() == other.code()
    }

    /// A hash that is equal for the same code.
    pub fn code(&self) -> u64 {
        self.hash_by(&|item| match item.variable {
            Some(variable) => u64::from(variable),
            None => FxBuildHasher.hash_one(item.text),
        })
    }

    /// A hash of the tree in which the order of operands that commute plays no part.
    pub fn hash_by(&self, hash_item: &impl Fn(&Item) -> u64) -> u64 {
        let hashes = self.children.iter().map(|child| child.hash_by(hash_item));
        let children = if self.commutes() {
            hashes.fold(0, u64::wrapping_add)
        } else {
            hashes.fold(0, |before, hash| FxBuildHasher.hash_one((before, hash)))
        };
        FxBuildHasher.hash_one((self.role, hash_item(&self.item), children))
    }
}
