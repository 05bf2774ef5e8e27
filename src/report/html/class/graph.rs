//! A cluster drawn as a ring of submissions, with a line for each pair that links them.
//!
//! Lengths are in the units of the SVG, whose origin is the centre of the ring.

use std::collections::HashMap;
use std::f64::consts::TAU;

use crate::detect::compare::{Cluster, PairReport};

/// A larger ring would be unreadable. Its other members are only listed.
const MAX_DRAWN: usize = 24;
const BASE_RADIUS: i32 = 50;
const RADIUS_PER_NODE: i32 = 6;
// Room for the names around the ring.
const MARGIN_X: i32 = 70;
const MARGIN_Y: i32 = 40;

pub struct Node {
    pub name: String,
    pub x: i32,
    pub y: i32,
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
    radius: i32,
}

impl<'a> Graph<'a> {
    /// Of `pairs`, those between two drawn members become lines.
    pub fn new(cluster: Cluster, pairs: &[&'a PairReport]) -> Self {
        let drawn = &cluster.members[..cluster.members.len().min(MAX_DRAWN)];
        let radius = BASE_RADIUS + RADIUS_PER_NODE * drawn.len() as i32;
        let mut nodes = ring(drawn, f64::from(radius));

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
        Self {
            cluster,
            nodes,
            edges,
            radius,
        }
    }

    /// The SVG's `viewBox`: left, top, width and height.
    pub fn view_box(&self) -> String {
        let farthest_y = self.nodes.iter().map(|node| node.y.abs()).max();
        let x = self.radius + MARGIN_X;
        let y = farthest_y.unwrap_or(0) + MARGIN_Y;
        format!("{} {} {} {}", -x, -y, 2 * x, 2 * y)
    }
}

/// Goes clockwise, starting half a step after the top, so that two nodes lie side by side.
fn ring(names: &[String], radius: f64) -> Vec<Node> {
    let mut nodes = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let angle = TAU * (index as f64 + 0.5) / names.len() as f64 - TAU / 4.0;
        let (sine, cosine) = angle.sin_cos();
        nodes.push(Node {
            name: name.clone(),
            x: (radius * cosine) as i32,
            y: (radius * sine) as i32,
            score: 0.0,
        });
    }
    nodes
}
