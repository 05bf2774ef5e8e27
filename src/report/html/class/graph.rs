//! A cluster drawn as labels, with a line for each pair that links two. Lengths are in pixels.

use std::collections::HashMap;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::layout::{HEIGHT, lay_out};
use super::people::People;
use crate::detect::compare::{Cluster, PairReport};
use crate::report::html::label::Label;

/// A larger graph would be unreadable. Its other members are only listed.
const MAX_DRAWN: usize = 60;
/// Labels are set in a fixed-width font of 12 pixels, so their size is known without a browser.
const COLUMN_WIDTH: f64 = 7.4;
const MAX_COLUMNS: usize = 22;
const PADDING: f64 = 9.0;
const MARGIN: i32 = 4;
/// A wider graph would be unreadable if it shrank to fit a phone, so it scrolls.
const MAX_NARROW: i32 = 480;
/// With more lines than this for each node, they are drawn faintly.
const MAX_SPARSE: usize = 3;

pub struct Node {
    pub name: String,
    /// Cut to fit.
    pub label: Label,
    /// The centre.
    pub x: i32,
    pub y: i32,
    pub width: i32,
    /// Of its best pair.
    pub score: f64,
}

/// A line between the nodes with the indexes `a` and `b`.
pub struct Edge<'a> {
    pub a: usize,
    pub b: usize,
    pub pair: &'a PairReport,
}

pub struct Graph<'a> {
    pub cluster: Cluster,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge<'a>>,
    pub width: i32,
    pub height: i32,
}

impl<'a> Graph<'a> {
    /// Of `pairs`, those between two drawn members become lines.
    pub fn new(cluster: Cluster, pairs: &[&'a PairReport], people: &People) -> Self {
        let drawn = &cluster.members[..cluster.members.len().min(MAX_DRAWN)];
        let mut nodes: Vec<_> = drawn.iter().map(|name| Node::new(name, people)).collect();
        let index_of: HashMap<&String, usize> = drawn.iter().zip(0..).collect();
        let mut edges = Vec::new();
        for &pair in pairs {
            if let Some(&a) = index_of.get(&pair.a)
                && let Some(&b) = index_of.get(&pair.b)
            {
                nodes[a].score = nodes[a].score.max(pair.score);
                nodes[b].score = nodes[b].score.max(pair.score);
                edges.push(Edge { a, b, pair });
            }
        }
        let (width, height) = place(&mut nodes, &edges);
        Self {
            cluster,
            nodes,
            edges,
            width,
            height,
        }
    }

    pub fn is_wide(&self) -> bool {
        self.width > MAX_NARROW
    }

    pub fn is_dense(&self) -> bool {
        self.edges.len() > MAX_SPARSE * self.nodes.len()
    }
}

impl Node {
    /// It is wide enough for the pseudonym too.
    fn new(name: &str, people: &People) -> Self {
        let mut label = people.name(name);
        label.text = shortened(&label.text);
        let columns = label
            .text
            .width()
            .max(label.alias.as_deref().map_or(0, str::width));
        Self {
            name: name.into(),
            label,
            x: 0,
            y: 0,
            width: (COLUMN_WIDTH * columns as f64 + 2.0 * PADDING) as i32,
            score: 0.0,
        }
    }

    pub fn left(&self) -> i32 {
        self.x - self.width / 2
    }

    pub fn top(&self) -> i32 {
        self.y - HEIGHT as i32 / 2
    }
}

/// Keeps both ends, since long names often differ only in a number at the end.
fn shortened(name: &str) -> String {
    fn half(letters: impl Iterator<Item = char>) -> Vec<char> {
        let mut columns = 0;
        let fitting = letters.take_while(|letter| {
            columns += letter.width().unwrap_or(1).max(1);
            columns < MAX_COLUMNS / 2
        });
        fitting.collect()
    }
    if name.width() <= MAX_COLUMNS {
        return name.into();
    }
    let (start, end) = (half(name.chars()), half(name.chars().rev()));
    start.iter().chain(&['…']).chain(end.iter().rev()).collect()
}

/// Gives each node its spot, and returns the width and height of the picture.
fn place(nodes: &mut [Node], edges: &[Edge]) -> (i32, i32) {
    let widths: Vec<f64> = nodes.iter().map(|node| node.width.into()).collect();
    let links: Vec<_> = edges.iter().map(|edge| [edge.a, edge.b]).collect();
    for (node, point) in nodes.iter_mut().zip(lay_out(&widths, &links)) {
        (node.x, node.y) = (point.x.round() as i32, point.y.round() as i32);
    }
    let left = nodes.iter().map(Node::left).min().unwrap_or(0) - MARGIN;
    let top = nodes.iter().map(Node::top).min().unwrap_or(0) - MARGIN;
    let (mut width, mut height) = (0, 0);
    for node in nodes {
        (node.x, node.y) = (node.x - left, node.y - top);
        width = width.max(node.left() + node.width + MARGIN);
        height = height.max(node.top() + HEIGHT as i32 + MARGIN);
    }
    (width, height)
}
