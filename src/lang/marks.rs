//! What the parse tree says about a text: comments, strings and statements, as byte ranges.

use std::ops::Range;

use tree_sitter::{Language as Grammar, Node, Tree};

use super::abridge::Abridged;
use super::outline;
use super::syntax::{Nodes, Syntax, lists};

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

/// The role of each node kind of one grammar.
pub struct Roles(Vec<Role>);

impl Roles {
    pub fn new(grammar: &Grammar, nodes: &Nodes) -> Self {
        let roles = [
            (nodes.comments, Role::Comment),
            (nodes.strings, Role::String),
            (nodes.interpolations, Role::Interpolation),
            (nodes.imports, Role::Import),
            (nodes.functions, Role::Function),
            (nodes.blocks, Role::Block),
        ];
        let role = |id| {
            let kind = grammar
                .node_kind_for_id(id)
                .filter(|_| grammar.node_kind_is_named(id))?;
            roles
                .iter()
                .find(|(kinds, _)| lists(kinds, kind))
                .map(|&(_, role)| role)
        };
        Self(
            (0..grammar.node_kind_count() as u16)
                .map(|id| role(id).unwrap_or(Role::Other))
                .collect(),
        )
    }

    fn of(&self, node: Node) -> Role {
        match self.0.get(usize::from(node.kind_id())) {
            // The extent of a damaged string is the parser's guess. The scanner's is the same in any context.
            Some(Role::String | Role::Comment) if node.has_error() => Role::Other,
            role => role.copied().unwrap_or(Role::Other),
        }
    }
}

/// A comment, or the part of a string between its interpolations.
#[derive(Clone)]
pub struct Atom {
    pub bytes: Range<usize>,
    pub is_comment: bool,
}

/// Each list is in the order of its starts.
#[derive(Default)]
pub struct Marks {
    pub atoms: Vec<Atom>,
    pub imports: Vec<Range<usize>>,
    pub functions: Vec<Range<usize>>,
    pub statements: Vec<Range<usize>>,
    /// Where names are introduced. Only for an outline, which also has more statements.
    pub declarations: Vec<usize>,
    pub has_errors: bool,
}

/// How much of a tree to read.
#[derive(Clone, Copy)]
pub enum Depth<'a> {
    /// Not the inside of a statement in which this text has nothing to mark.
    Abridged(&'a Abridged),
    All,
    /// With the outline, in this language.
    Outline(&'a Syntax),
}

struct Walk<'a> {
    roles: &'a Roles,
    marks: Marks,
    /// The roles of the ancestors of the current node.
    path: Vec<Role>,
    /// Where the current piece of a string began, unless the walk is in code.
    piece: Option<usize>,
}

impl Marks {
    pub fn ranges_mut(&mut self) -> impl Iterator<Item = &mut Range<usize>> {
        let atoms = self.atoms.iter_mut().map(|atom| &mut atom.bytes);
        atoms
            .chain(&mut self.imports)
            .chain(&mut self.functions)
            .chain(&mut self.statements)
    }

    /// Makes the ranges relative to what follows the first `len` bytes.
    pub fn drop_prefix(&mut self, len: usize) {
        self.atoms.retain(|atom| atom.bytes.start >= len);
        self.ranges_mut().for_each(|range| {
            *range = range.start.saturating_sub(len)..range.end.saturating_sub(len)
        });
        self.declarations
            .iter_mut()
            .for_each(|offset| *offset = offset.saturating_sub(len));
    }

    pub fn read(tree: &Tree, roles: &Roles, depth: Depth) -> Self {
        let mut walk = Walk {
            roles,
            marks: Self {
                has_errors: tree.root_node().has_error(),
                ..Self::default()
            },
            path: Vec::new(),
            piece: None,
        };
        let (mut cursor, mut ancestors) = (tree.walk(), Vec::new());
        loop {
            let node = cursor.node();
            walk.enter(node);
            if let Depth::Outline(syntax) = depth {
                ancestors.truncate(walk.path.len() - 1);
                ancestors.push((node.kind(), cursor.field_name()));
                walk.outline(node, &ancestors, syntax);
            }
            let has_more = match (&walk.path[..], depth) {
                ([.., Role::Comment], _) => false,
                ([.., Role::Block, Role::Other | Role::Import], Depth::Abridged(short)) => {
                    short.may_have_marks(node.byte_range())
                }
                _ => true,
            };
            if has_more && cursor.goto_first_child() {
                continue;
            }
            loop {
                walk.leave(|| cursor.node());
                if cursor.goto_next_sibling() {
                    break;
                }
                if !cursor.goto_parent() {
                    return walk.marks;
                }
            }
        }
    }
}

impl Walk<'_> {
    fn enter(&mut self, node: Node) {
        let role = match (self.roles.of(node), self.piece) {
            (Role::Interpolation, Some(_)) => Role::Interpolation,
            (Role::Interpolation, None) | (_, Some(_)) => Role::Other,
            (role, None) => role,
        };
        if self.path.last() == Some(&Role::Block) && role != Role::Comment && node.is_named() {
            self.marks.statements.push(node.byte_range());
        }
        match role {
            Role::Comment => self.marks.atoms.push(Atom {
                bytes: node.byte_range(),
                is_comment: true,
            }),
            Role::String => self.piece = Some(node.start_byte()),
            Role::Interpolation => {
                self.end_piece(delimiter(node.child(0)).map_or(node.start_byte(), |d| d.end_byte()))
            }
            Role::Import => self.marks.imports.push(node.byte_range()),
            Role::Function => self.marks.functions.push(node.byte_range()),
            Role::Block | Role::Other => {}
        }
        self.path.push(role);
    }

    fn outline(&mut self, node: Node, ancestors: &[outline::Step], syntax: &Syntax) {
        match self.path[..] {
            _ if !node.is_named() => {}
            _ if outline::declares(ancestors, syntax.assignment_declares) => {
                self.marks.declarations.push(node.start_byte())
            }
            [.., Role::Block, _] | [.., Role::Block | Role::Comment] => {}
            _ if outline::is_lone_statement(ancestors[ancestors.len() - 1]) => {
                self.marks.statements.push(node.byte_range())
            }
            _ => {}
        }
    }

    fn leave<'tree>(&mut self, node: impl Fn() -> Node<'tree>) {
        match self.path.pop() {
            Some(Role::String) => self.end_piece(node().end_byte()),
            Some(Role::Interpolation) => {
                let last = node().child_count().checked_sub(1).filter(|&last| last > 0);
                let closer = delimiter(last.and_then(|last| node().child(last)));
                self.piece = Some(closer.map_or(node().end_byte(), |closer| closer.start_byte()));
            }
            _ => {}
        }
    }

    fn end_piece(&mut self, end: usize) {
        if let Some(start) = self.piece.take().filter(|&start| start < end) {
            self.marks.atoms.push(Atom {
                bytes: start..end,
                is_comment: false,
            });
        }
    }
}

/// The brackets of an interpolation belong to the string around it.
fn delimiter(child: Option<Node>) -> Option<Node> {
    child.filter(|child| !child.is_named())
}
