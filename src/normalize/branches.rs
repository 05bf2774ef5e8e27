//! One arrangement for branches that mean the same.
//!
//! Swapping `if` and `else` takes a minute, and so does turning a branch into an early exit. The
//! rules, in the order in which they apply:
//!
//! 1. `x = c ? a : b` and `return c ? a : b` become branches.
//! 2. A jump that would happen anyway goes: `if (c) continue; a();` is `if (!c) a();`.
//! 3. A branch that only holds another is joined with it by `&&`.
//! 4. An arm that jumps is a *guard*. It comes first, and the other arm follows without `else`.
//!    If both jump, the smaller is the guard.
//! 5. Otherwise the test is made [positive](is_positive), unless one arm is empty.
//!
//! ```text
//! one copy                                    the other, and both afterwards
//! if (n > 1) { return n * f(n - 1); }         if (n <= 1) return 1;
//! else { return 1; }                          return n * f(n - 1);
//! ```
//!
//! Invariant: two arrangements of one branch give the same result, so it may be arranged again.

use std::cmp::Ordering;
use std::collections::VecDeque;

use super::conditions::{boolean, both, is_positive, negate};
use super::loops;
use super::node::{Node, Role};

/// At most so many statements are moved into a branch, which keeps long blocks linear.
const MAX_NESTED: usize = 256;

/// The jump that the end of a block stands for: `return` in a function, and `continue` in a loop.
type Implied = Option<&'static str>;

/// Arranges the branches and loops of all blocks in `node`.
pub fn arrange(node: &mut Node) {
    let body = match node.role {
        Role::Block => return arrange_block(&mut node.children, None),
        Role::Function(_) => Some((1, "return")),
        Role::While => Some((1, "continue")),
        Role::Each => Some((2, "continue")),
        _ => None,
    };
    for (index, child) in node.children.iter_mut().enumerate() {
        match body {
            Some((at, jump)) if at == index => arrange_block(&mut child.children, Some(jump)),
            _ => arrange(child),
        }
    }
    if node.role == Role::While {
        loops::gather_tests(node);
    }
}

pub fn arrange_block(statements: &mut Vec<Node>, implied: Implied) {
    // From the end, since a branch is arranged together with all that follows it.
    let mut rest = VecDeque::with_capacity(statements.len());
    for mut statement in with_guards(std::mem::take(statements)).into_iter().rev() {
        if statement.role == Role::If {
            Branch::of(statement).push_before(&mut rest, implied);
        } else if !(rest.is_empty() && is_implied(&statement, implied)) {
            arrange(&mut statement);
            rest.push_front(statement);
        }
    }
    *statements = rest.into();
    loops::take_in_what_precedes(statements);
}

fn is_implied(statement: &Node, implied: Implied) -> bool {
    implied.is_some_and(|keyword| statement.is_bare_jump(keyword))
}

/// Where one arm of a branch jumps, takes the other out and puts it after the branch.
fn with_guards(mut pending: Vec<Node>) -> Vec<Node> {
    let mut done = Vec::with_capacity(pending.len());
    pending.reverse();
    while let Some(mut statement) = pending.pop() {
        choice_as_branch(&mut statement);
        if statement.role == Role::If {
            if !always_jumps(&statement.children[1]) && always_jumps(&statement.children[2]) {
                negate(&mut statement.children[0]);
                statement.children.swap(1, 2);
            }
            if always_jumps(&statement.children[1]) {
                pending.extend(statement.take_block(2).into_iter().rev());
            }
        }
        done.push(statement);
    }
    done
}

fn always_jumps(block: &Node) -> bool {
    block.children.last().is_some_and(|last| match last.role {
        Role::If => last.children[1..].iter().all(always_jumps),
        role => role == Role::Jump,
    })
}

fn choice_as_branch(statement: &mut Node) {
    let is_choice = |value: &mut Node| value.role == Role::Choice;
    let can_be_repeated = match statement.role {
        Role::Assign => statement.children[0].is_small(),
        role => role == Role::Jump,
    };
    if !can_be_repeated {
        return;
    }
    let Some(mut choice) = statement.children.pop_if(is_choice) else {
        return;
    };
    let arms = choice.children.split_off(1).into_iter().map(|value| {
        let mut arm = statement.clone();
        arm.children.push(value);
        Node::block(vec![arm])
    });
    let test = choice.children.remove(0);
    let mut branch = Node::branch(&choice.item, test, Vec::new(), Vec::new());
    branch.children.splice(1.., arms);
    *statement = branch;
}

/// An `if`, taken apart.
struct Branch<'a> {
    node: Node<'a>,
    test: Node<'a>,
    then: Vec<Node<'a>>,
    otherwise: Vec<Node<'a>>,
}

impl<'a> Branch<'a> {
    fn of(mut node: Node<'a>) -> Self {
        Self {
            test: node.children[0].take(),
            then: node.take_block(1),
            otherwise: node.take_block(2),
            node,
        }
    }

    fn into_node(mut self) -> Node<'a> {
        self.node.children[0] = self.test;
        self.node.children[1].children = self.then;
        self.node.children[2].children = self.otherwise;
        self.node
    }

    fn flip(&mut self) {
        negate(&mut self.test);
        std::mem::swap(&mut self.then, &mut self.otherwise);
    }

    /// `rest` is what follows the branch in its block, and is arranged already.
    fn push_before(mut self, rest: &mut VecDeque<Node<'a>>, implied: Implied) {
        let skips_rest = self
            .then
            .last()
            .is_some_and(|last| is_implied(last, implied))
            && rest.len() <= MAX_NESTED
            && !rest.iter().any(Node::is_too_tall);
        let implied = implied.filter(|_| skips_rest || rest.is_empty());
        arrange_block(&mut self.then, implied);
        arrange_block(&mut self.otherwise, implied);
        if skips_rest {
            self.otherwise.extend(rest.drain(..));
        }
        self.move_common_end(rest);
        if self.then.is_empty() && !self.otherwise.is_empty() {
            self.flip();
        }
        self.join_inner();

        if !ends_with_jump(self.then.last()) && ends_with_jump(self.otherwise.last()) {
            self.flip();
        }
        if ends_with_jump(self.then.last()) {
            return self.push_guard_before(rest);
        }
        if self.then.is_empty() == self.otherwise.is_empty() && !is_positive(&self.test) {
            self.flip();
        }
        rest.push_front(self.into_node());
    }

    /// What both arms end with happens in any case, like the step of a loop before a `continue`.
    fn move_common_end(&mut self, rest: &mut VecDeque<Node<'a>>) {
        while let Some(other) = self.otherwise.last()
            && let Some(common) = self.then.pop_if(|last| last.is_same_as(other))
        {
            self.otherwise.pop();
            rest.push_front(common);
        }
    }

    /// `if (a) { if (b) c(); }` gives `if (a && b) c();`.
    fn join_inner(&mut self) {
        if let [inner] = &mut self.then[..]
            && inner.role == Role::If
            && inner.children[2].children.is_empty()
            && !inner.children[1].children.is_empty()
            && self.otherwise.is_empty()
        {
            self.test = both(self.test.take(), inner.children[0].take());
            self.then = inner.take_block(1);
        }
    }

    fn push_guard_before(mut self, rest: &mut VecDeque<Node<'a>>) {
        for statement in self.otherwise.drain(..).rev() {
            rest.push_front(statement);
        }
        let is_rest_the_guard = ends_with_jump(rest.back())
            && match compare_sizes(rest, &self.then) {
                Ordering::Equal => !is_positive(&self.test),
                order => order.is_lt(),
            };
        if is_rest_the_guard {
            self.otherwise.extend(rest.drain(..));
            self.flip();
            rest.extend(self.otherwise.drain(..));
        }
        // `if (c) return true; return false;` is `return c;`.
        if let [only] = &self.then[..]
            && let (Some(value), Some(next)) = (returned_boolean(only), rest.front_mut())
            && returned_boolean(next) == Some(!value)
        {
            if !value {
                negate(&mut self.test);
            }
            next.children[0] = self.test;
            return;
        }
        rest.push_front(self.into_node());
    }
}

fn ends_with_jump(last: Option<&Node>) -> bool {
    last.is_some_and(|last| last.role == Role::Jump)
}

/// Reads no more of `rest` than it must, since every guard of a block asks.
fn compare_sizes(rest: &VecDeque<Node>, arm: &[Node]) -> Ordering {
    let arm: usize = arm.iter().map(Node::size).sum();
    let mut size = 0;
    for statement in rest {
        size += statement.size();
        if size > arm {
            break;
        }
    }
    size.cmp(&arm)
}

fn returned_boolean(statement: &Node) -> Option<bool> {
    let value = statement.children.first()?;
    boolean(value).filter(|_| statement.is(Role::Jump, "return"))
}
