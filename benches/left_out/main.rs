//! Chooses the constants of a score, and measures how well that choice carries over:
//! `cargo bench --bench left_out -- FOLDER`. `labelled` describes the folder.
//!
//! Every combination of the values in [`KNOBS`] is tried on every set. A set's *left-out* figure is
//! its average precision under the combination that does best on the other sets. That is repeated
//! with one constant held at one value, and with one measure taken out, to show what each earns.

mod choice;
mod labelled;
#[path = "../support/mod.rs"]
mod support;

use anyhow::Result;
use choice::{Trial, average_precision, best, left_out};
use clonehound::detect::compare::{Constants, Measures, Overlap};
use labelled::Set;
use rayon::prelude::*;

/// A constant, and the values to try for it.
struct Knob {
    name: &'static str,
    values: &'static [f32],
    set: fn(&mut Constants, f32),
}

const fn knob(name: &'static str, values: &'static [f32], set: fn(&mut Constants, f32)) -> Knob {
    Knob { name, values, set }
}

/// These change what a pair shares, so each combination of them is measured anew.
const MEASURING_KNOBS: usize = 4;
const KNOBS: &[Knob] = &[
    knob("rarity_power", &[1.0, 2.0], |c, x| c.rarity_power = x),
    knob("window", &[8.0, 12.0, 16.0], |c, x| c.window = x as usize),
    knob("form_len", &[8.0, 12.0], |c, x| c.form_len = x as usize),
    knob("wording_len", &[5.0, 8.0], |c, x| {
        c.wording_len = x as usize
    }),
    knob("unused_weight", &[0.1, 1.0], |c, x| c.unused_weight = x),
    knob("padding", &[0.0, 3.0, 10.0], |c, x| c.padding = x),
];

type Omission = fn(&mut Measures<Overlap>);

/// The first takes nothing out.
const OMISSIONS: &[(&str, Omission)] = &[
    ("nothing", |_| {}),
    ("tiles", |measures| {
        measures.tiles.shared = Default::default()
    }),
    ("form", |measures| measures.form.shared = Default::default()),
    ("wording", |measures| {
        measures.wording.shared = Default::default()
    }),
];

fn main() -> Result<()> {
    let sets = labelled::read_sets(&support::folders()?[0], &support::loader())?;
    let measured = combinations(Constants::CHOSEN, &KNOBS[..MEASURING_KNOBS]).into_par_iter();
    let trials: Vec<Vec<Trial>> = measured.map(|x| try_all(&sets, x)).collect::<Result<_>>()?;
    let without = |omitted: &str| -> Vec<&Trial> {
        let all = trials.iter().flatten();
        all.filter(|trial| trial.omitted == omitted).collect()
    };
    let whole = without(OMISSIONS[0].0);
    print_sets(&sets, &whole);
    println!(
        "\nThe best on all sets: {:?}\n",
        best(&whole, None).constants
    );

    let lead = |trials: &[&Trial]| mean_lead(&sets, &left_out(trials));
    println!("| With | Left-out lead |\n|---|---|");
    for (omitted, _) in &OMISSIONS[1..] {
        println!("| No {omitted} | {:+.3} |", lead(&without(omitted)));
    }
    for knob in KNOBS {
        for &value in knob.values {
            let mut held = whole.clone();
            held.retain(|trial| knob.with(trial.constants, value) == trial.constants);
            println!("| {} {value} | {:+.3} |", knob.name, lead(&held));
        }
    }
    Ok(())
}

impl Knob {
    fn with(&self, mut constants: Constants, value: f32) -> Constants {
        (self.set)(&mut constants, value);
        constants
    }
}

fn combinations(start: Constants, knobs: &[Knob]) -> Vec<Constants> {
    let mut all = vec![start];
    for knob in knobs {
        let each_value = |constants| knob.values.iter().map(move |&x| knob.with(constants, x));
        all = all.into_iter().flat_map(each_value).collect();
    }
    all
}

/// Measures the sets once, and scores them with each combination of the other knobs.
fn try_all(sets: &[Set], measuring: Constants) -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    let measured: Vec<_> = sets
        .iter()
        .map(|set| set.measure(measuring))
        .collect::<Result<_>>()?;
    for constants in combinations(measuring, &KNOBS[MEASURING_KNOBS..]) {
        for &(omitted, omit) in OMISSIONS {
            let score = |mut measures| {
                omit(&mut measures);
                measures.likeness(&constants).score()
            };
            let precision = |(set, pairs): (&Set, &Vec<Option<_>>)| {
                let scores = pairs.iter().map(|pair| pair.map_or(1.0, score));
                average_precision(scores.zip(set.is_copy()).collect())
            };
            trials.push(Trial {
                constants,
                omitted,
                precisions: sets.iter().zip(&measured).map(precision).collect(),
            });
        }
    }
    Ok(trials)
}

fn mean_lead(sets: &[Set], precisions: &[f64]) -> f64 {
    let lead = |(set, ours): (&Set, &f64)| Some(ours - set.best_peer?);
    let leads: Vec<f64> = sets.iter().zip(precisions).filter_map(lead).collect();
    leads.iter().sum::<f64>() / leads.len() as f64
}

fn print_sets(sets: &[Set], trials: &[&Trial]) {
    let left_out = left_out(trials);
    let chosen = trials.iter().find(|x| x.constants == Constants::CHOSEN);
    let chosen = &chosen.expect("the chosen values are tried").precisions;
    println!("| Set | Best peer | Left out | As chosen |\n|---|---|---|---|");
    for (index, set) in sets.iter().enumerate() {
        let peer = set
            .best_peer
            .map_or(String::new(), |peer| format!("{peer:.3}"));
        println!(
            "| {} | {peer} | {:.3} | {:.3} |",
            set.name, left_out[index], chosen[index]
        );
    }
    let leads = [&left_out, chosen].map(|precisions| mean_lead(sets, precisions));
    println!("| Mean lead | | {:+.3} | {:+.3} |", leads[0], leads[1]);
}
