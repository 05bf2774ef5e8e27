//! A cluster drawn as a ring of submissions, with a line for each pair above the threshold.

use std::collections::HashMap;
use std::f64::consts::TAU;

use crate::detect::compare::{Cluster, PairReport};

/// A larger ring would be unreadable. Its other members are only listed.
const MAX_DRAWN: usize = 24;

pub struct Node<'a> {
    pub name: &'a str,
    pub x: i32,
    pub y: i32,
    /// Of its best pair.
    pub score: f64,
}

pub struct Graph<'a> {
    pub cluster: &'a Cluster,
    pub nodes: Vec<Node<'a>>,
    /// Both ends, as indexes of nodes.
    pub edges: Vec<(usize, usize, &'a PairReport)>,
    pub radius: i32,
}

impl<'a> Graph<'a> {
    pub fn new(cluster: &'a Cluster, pairs: &'a [PairReport]) -> Self {
        let drawn = &cluster.members[..cluster.members.len().min(MAX_DRAWN)];
        let radius = 50 + 6 * drawn.len() as i32;
        let node = |(index, name): (usize, &'a String)| {
            let (sine, cosine) =
                (TAU * (index as f64 + 0.5) / drawn.len() as f64 - TAU / 4.0).sin_cos();
            Node {
                name,
                x: (f64::from(radius) * cosine) as i32,
                y: (f64::from(radius) * sine) as i32,
                score: 0.0,
            }
        };
        let mut nodes: Vec<_> = drawn.iter().enumerate().map(node).collect();
        let index_of: HashMap<&String, usize> = drawn.iter().zip(0..).collect();
        let edges: Vec<_> = pairs
            .iter()
            .filter_map(|pair| Some((*index_of.get(&pair.a)?, *index_of.get(&pair.b)?, pair)))
            .collect();
        for &(a, b, pair) in &edges {
            [a, b]
                .into_iter()
                .for_each(|end| nodes[end].score = nodes[end].score.max(pair.score));
        }
        Self {
            cluster,
            nodes,
            edges,
            radius,
        }
    }

    /// With room for the names.
    pub fn view_box(&self) -> String {
        let (x, y) = (
            self.radius + 70,
            self.nodes
                .iter()
                .map(|node| node.y.abs())
                .max()
                .unwrap_or(0)
                + 40,
        );
        format!("{} {} {} {}", -x, -y, 2 * x, 2 * y)
    }
}
