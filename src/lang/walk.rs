//! Reads [`Marks`] from a parse tree, in one walk from left to right.
//!
//! The language's record gives some kinds of node a role. A comment, import or function is marked
//! when the walk enters it, and so is each child of a block, as a statement.
//!
//! A string is marked in pieces, because it may hold code. In `f"a{x}b"`, entering the string
//! begins a piece, and entering the interpolation ends it after the `{`. Then `x` is walked like
//! any code. Leaving the interpolation begins a piece at the `}`, and leaving the string ends it.
//!
//! The walk moves a cursor and does not recurse, so deep nesting cannot overflow the stack.

use tree_sitter::{Language as Grammar, Node, Tree, TreeCursor};

use super::marks::{Atom, Marks};
use super::outline::{self, Step};
use super::syntax::{Nodes, Syntax, lists};

/// How much of a tree to read.
#[derive(Clone, Copy)]
pub enum Depth<'a> {
    All,
    /// All, and also the outline, in this language.
    Outline(&'a Syntax),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Other,
    Comment,
    String,
    Interpolation,
    Import,
    Function,
    Block,
}

/// The role of each node kind of one grammar, by the kind's id, so the walk compares no names.
pub struct Roles(Vec<Role>);

impl Roles {
    pub fn new(grammar: &Grammar, nodes: &Nodes) -> Self {
        let ids = 0..grammar.node_kind_count() as u16;
        Self(ids.map(|id| listed_role(grammar, nodes, id)).collect())
    }

    fn of(&self, node: Node) -> Role {
        match self.0.get(usize::from(node.kind_id())) {
            // The extent of a damaged string is the parser's guess. The scanner's is the same in
            // any context.
            Some(Role::String | Role::Comment) if node.has_error() => Role::Other,
            Some(&role) => role,
            None => Role::Other,
        }
    }
}

fn listed_role(grammar: &Grammar, nodes: &Nodes, id: u16) -> Role {
    let Some(kind) = grammar.node_kind_for_id(id) else {
        return Role::Other;
    };
    // An unnamed node is a keyword or punctuation: the word `import` is not an import.
    if !grammar.node_kind_is_named(id) {
        return Role::Other;
    }
    let roles = [
        (nodes.comments, Role::Comment),
        (nodes.strings, Role::String),
        (nodes.interpolations, Role::Interpolation),
        (nodes.imports, Role::Import),
        (nodes.functions, Role::Function),
        (nodes.blocks, Role::Block),
    ];
    let listed = roles.iter().find(|(kinds, _)| lists(kinds, kind));
    listed.map_or(Role::Other, |&(_, role)| role)
}

pub fn read_marks(tree: &Tree, roles: &Roles, depth: Depth) -> Marks {
    let mut walk = Walk {
        roles,
        cursor: tree.walk(),
        marks: Marks::default(),
        path: Vec::new(),
        steps: Vec::new(),
        piece_start: None,
    };
    walk.marks.has_errors = tree.root_node().has_error();
    loop {
        let node = walk.cursor.node();
        walk.enter(node);
        if let Depth::Outline(syntax) = depth {
            walk.mark_outline(node, syntax);
        }
        if walk.path.last() != Some(&Role::Comment) && walk.cursor.goto_first_child() {
            continue;
        }
        // Leave this node, and each ancestor that ends with it.
        walk.leave();
        while !walk.cursor.goto_next_sibling() {
            if !walk.cursor.goto_parent() {
                return walk.marks;
            }
            walk.leave();
        }
    }
}

struct Walk<'a> {
    roles: &'a Roles,
    cursor: TreeCursor<'a>,
    marks: Marks,
    /// The roles of the nodes from the root to the current one.
    path: Vec<Role>,
    /// The same nodes by kind and field. Kept only for an outline.
    steps: Vec<Step<'a>>,
    /// Where the current piece of a string began. `None` while the walk is in code.
    piece_start: Option<usize>,
}

impl<'a> Walk<'a> {
    fn enter(&mut self, node: Node) {
        let role = self.role_here(node);
        let is_in_block = self.path.last() == Some(&Role::Block);
        if is_in_block && role != Role::Comment && node.is_named() {
            self.marks.statements.push(node.byte_range());
        }
        match role {
            Role::Comment => self.marks.atoms.push(Atom {
                bytes: node.byte_range(),
                is_comment: true,
            }),
            Role::String => self.piece_start = Some(node.start_byte()),
            Role::Interpolation => self.end_piece(code_start(node)),
            Role::Import => self.marks.imports.push(node.byte_range()),
            Role::Function => {
                self.marks.functions.push(node.byte_range());
                self.marks.is_misread |= lacks_parameters(node);
            }
            Role::Block | Role::Other => {}
        }
        self.path.push(role);
    }

    /// In a string only interpolations count, and they count nowhere else: PHP's `$x` is the same
    /// kind of node in `"a $x"` and in code.
    fn role_here(&self, node: Node) -> Role {
        let is_in_string = self.piece_start.is_some();
        match self.roles.of(node) {
            Role::Interpolation if is_in_string => Role::Interpolation,
            Role::Interpolation => Role::Other,
            _ if is_in_string => Role::Other,
            role => role,
        }
    }

    /// Marks the node just entered if it declares a name, or is a statement outside any block.
    fn mark_outline(&mut self, node: Node<'a>, syntax: &Syntax) {
        let step = Step {
            kind: node.kind(),
            field: self.cursor.field_name(),
        };
        self.steps.truncate(self.path.len() - 1);
        self.steps.push(step);
        if !node.is_named() {
            return;
        }
        if outline::declares(&self.steps, syntax.assignment_declares) {
            self.marks.declarations.push(node.start_byte());
            return;
        }
        // A child of a block is marked already, and a block or comment is no statement itself.
        let is_settled = matches!(
            self.path[..],
            [.., Role::Block, _] | [.., Role::Block | Role::Comment]
        );
        if !is_settled && outline::is_lone_statement(step) {
            self.marks.statements.push(node.byte_range());
        }
    }

    /// Asks the cursor for its node only where that is needed, because it is a call into C.
    fn leave(&mut self) {
        match self.path.pop() {
            Some(Role::String) => self.end_piece(self.cursor.node().end_byte()),
            Some(Role::Interpolation) => self.piece_start = Some(code_end(self.cursor.node())),
            _ => {}
        }
    }

    fn end_piece(&mut self, end: usize) {
        if let Some(start) = self.piece_start.take()
            && start < end
        {
            self.marks.atoms.push(Atom {
                bytes: start..end,
                is_comment: false,
            });
        }
    }
}

/// The grammars of C and C++ take `struct EXPORT Row { .. }` for a function called `Row`.
fn lacks_parameters(function: Node) -> bool {
    let declarator = function.child_by_field_name("declarator");
    declarator.is_some_and(|declarator| declarator.kind() == "identifier")
}

/// Where the code of an interpolation starts. The `${` of `${x}` belongs to the string around it,
/// and so does the `#` of Ruby's `#@x`.
fn code_start(interpolation: Node) -> usize {
    match interpolation.child(0) {
        Some(opener) if !opener.is_named() => opener.end_byte(),
        Some(code) => code.start_byte(),
        None => interpolation.start_byte(),
    }
}

/// Where the code of an interpolation ends: before the `}` of `${x}`, or at the end of `$x`.
fn code_end(interpolation: Node) -> usize {
    let children = interpolation.child_count();
    if children > 1
        && let Some(closer) = interpolation.child(children - 1)
        && !closer.is_named()
    {
        return closer.start_byte();
    }
    interpolation.end_byte()
}
