//! Places the labels of a graph so that linked ones lie near each other, and none overlap.
//!
//! It takes two steps:
//!
//! 1. *Stress majorization* (Gansner, Koren and North, 2004) looks for points whose distances are
//!    like those along the links. Each point in turn moves to the weighted mean of the spots where
//!    the others want it. Two cliques with one link between them become two clumps.
//! 2. The labels are put down from the centre outwards. One that would touch an earlier one slides
//!    on outwards until it is free.
//!
//! Invariant: any two labels are [`GAP`] apart, across or down. The same graph gives the same picture.

use std::f64::consts::{PI, TAU};

/// In pixels, as are all lengths here.
pub const HEIGHT: f64 = 24.0;
const GAP: f64 = 10.0;
const ROUNDS: usize = 100;
/// What a link adds to the mean width of a label, and its length when it runs straight down.
const LINK: Point = Point { x: 50.0, y: 75.0 };
/// Below 1, far nodes come closer, so a long chain curls up and fits the page.
const CURL: f64 = 0.7;
const SLIDE: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    fn length(self) -> f64 {
        self.x.hypot(self.y)
    }
}

/// The centre of each label, around the origin. `links` holds indexes into `widths`.
pub fn lay_out(widths: &[f64], links: &[[usize; 2]]) -> Vec<Point> {
    let count = widths.len();
    let mut points = least_stress(&distances(count, links));
    // All members of a clique want to be one link apart, so a crowded graph needs longer links.
    let mut degrees = vec![0.0; count];
    for &node in links.as_flattened() {
        degrees[node] += 1.0;
    }
    let spread = (degrees.into_iter().fold(0.0, f64::max) / 3.0)
        .sqrt()
        .max(1.0);
    let mean_width = widths.iter().sum::<f64>() / count as f64;
    for point in &mut points {
        point.x *= spread * (mean_width + LINK.x);
        point.y *= spread * LINK.y;
    }
    separate(&mut points, widths);
    points
}

/// How far apart each two nodes should be. Those without a way between them count as far.
fn distances(count: usize, links: &[[usize; 2]]) -> Vec<Vec<f64>> {
    let mut steps = vec![vec![count; count]; count];
    for &[a, b] in links {
        (steps[a][b], steps[b][a]) = (1, 1);
    }
    for via in 0..count {
        for a in 0..count {
            for b in 0..count {
                steps[a][b] = steps[a][b].min(steps[a][via] + steps[via][b]);
            }
        }
    }
    let linked = steps.iter().flatten().filter(|&&steps| steps < count);
    let far = linked.max().map_or(1, |most| most + 1);
    let curled = |steps: usize| (steps.min(far) as f64).powf(CURL);
    let rows = steps.into_iter();
    rows.map(|row| row.into_iter().map(curled).collect())
        .collect()
}

fn least_stress(distances: &[Vec<f64>]) -> Vec<Point> {
    let count = distances.len();
    // On a ring that starts at the left, so that two nodes lie side by side.
    let on_ring = |node: usize| {
        let (y, x) = (PI + TAU * node as f64 / count as f64).sin_cos();
        Point { x, y }
    };
    let mut points: Vec<Point> = (0..count).map(on_ring).collect();
    for _ in 0..ROUNDS {
        for (node, wanted) in distances.iter().enumerate() {
            points[node] = best_spot(node, &points, wanted);
        }
    }
    let sum = |part: fn(&Point) -> f64| points.iter().map(part).sum::<f64>();
    let (x, y) = (sum(|it| it.x) / count as f64, sum(|it| it.y) / count as f64);
    for point in &mut points {
        (point.x, point.y) = (point.x - x, point.y - y);
    }
    points
}

/// Near nodes have the greater say.
fn best_spot(node: usize, points: &[Point], wanted: &[f64]) -> Point {
    let here = points[node];
    let (mut sum, mut weights) = (Point::default(), 0.0);
    for (other, there) in points.iter().enumerate() {
        let (x, y) = (here.x - there.x, here.y - there.y);
        if other == node || x.hypot(y) == 0.0 {
            continue;
        }
        let (weight, stretch) = (wanted[other].powi(-2), wanted[other] / x.hypot(y));
        sum.x += weight * (there.x + stretch * x);
        sum.y += weight * (there.y + stretch * y);
        weights += weight;
    }
    if weights == 0.0 {
        return here;
    }
    Point {
        x: sum.x / weights,
        y: sum.y / weights,
    }
}

fn separate(points: &mut [Point], widths: &[f64]) {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| points[a].length().total_cmp(&points[b].length()));
    for (placed, &node) in order.iter().enumerate() {
        let mut point = points[node];
        let (down, across) = point.y.atan2(point.x).sin_cos();
        let touches = |point: Point, other: usize| {
            (point.x - points[other].x).abs() < (widths[node] + widths[other]) / 2.0 + GAP
                && (point.y - points[other].y).abs() < HEIGHT + GAP
        };
        while order[..placed].iter().any(|&other| touches(point, other)) {
            point.x += SLIDE * across;
            point.y += SLIDE * down;
        }
        points[node] = point;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn all_links(nodes: std::ops::Range<usize>) -> impl Iterator<Item = [usize; 2]> {
        let end = nodes.end;
        nodes.flat_map(move |a| (a + 1..end).map(move |b| [a, b]))
    }

    #[test]
    fn no_labels_overlap_in_any_graph() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..100 {
            let count = 1 + round % 40;
            let density = [0.0, 0.05, 0.3, 1.0][random.usize(..4)];
            let widths: Vec<f64> = (0..count).map(|_| random.u8(20..200).into()).collect();
            let mut links: Vec<_> = all_links(0..count).collect();
            links.retain(|_| random.f64() < density);
            let points = lay_out(&widths, &links);
            for [a, b] in all_links(0..count) {
                let across = (points[a].x - points[b].x).abs() - (widths[a] + widths[b]) / 2.0;
                let down = (points[a].y - points[b].y).abs() - HEIGHT;
                assert!(across.max(down) >= GAP - 1e-9, "round {round}");
            }
        }
    }

    #[test]
    fn two_cliques_with_one_link_become_two_clumps() {
        // Even nodes are one clique and odd ones the other, so the ring at the start mixes them.
        let mut links: Vec<_> = all_links(0..12).filter(|[a, b]| a % 2 == b % 2).collect();
        links.push([0, 1]);
        let points = least_stress(&distances(12, &links));
        let length =
            |[a, b]: [usize; 2]| (points[a].x - points[b].x).hypot(points[a].y - points[b].y);
        let longest_link = links.iter().copied().map(length).fold(0.0, f64::max);
        let across = all_links(2..12).filter(|[a, b]| a % 2 != b % 2);
        assert!(across.map(length).all(|it| it > longest_link));
    }
}
