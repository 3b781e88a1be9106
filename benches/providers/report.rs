//! Measures taken in turns, and the table of them.

use std::{fmt, time::Instant};

use anyhow::Result;

/// One value for each round.
#[derive(Clone, Default)]
pub struct Rounds(pub Vec<f64>);

impl Rounds {
    pub fn median(&self) -> f64 {
        let mut values = self.0.clone();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    }

    /// Round by round, since a slow moment of the machine hits both alike.
    pub fn over(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(one, other)| one / other).collect())
    }

    pub fn times(&self, factor: f64) -> Self {
        Self(self.0.iter().map(|value| value * factor).collect())
    }
}

impl From<f64> for Rounds {
    fn from(value: f64) -> Self {
        Self(vec![value])
    }
}

impl fmt::Display for Rounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let median = self.median();
        let digits = if median < 10.0 { 2 } else { usize::from(median < 100.0) };
        let [least, most] =
            [f64::min, f64::max].map(|pick| self.0.iter().copied().fold(median, pick));
        write!(f, "{median:.digits$}")?;
        if self.0.len() > 1 { write!(f, " ({least:.digits$} to {most:.digits$})") } else { Ok(()) }
    }
}

pub fn seconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64())
}

pub fn in_turns<const N: usize>(
    rounds: usize,
    mut measures: [&mut dyn FnMut() -> Result<f64>; N],
) -> Result<[Rounds; N]> {
    let mut results = [const { Rounds(Vec::new()) }; N];
    for _ in 0..rounds {
        for (measure, results) in measures.iter_mut().zip(&mut results) {
            results.0.push(measure()?);
        }
    }
    Ok(results)
}

pub fn at_least(what: &str, value: &Rounds, target: f64) {
    judge(what, value, &format!("at least {target}"), value.median() >= target);
}

pub fn at_most(what: &str, value: &Rounds, target: f64) {
    judge(what, value, &format!("at most {target}"), value.median() <= target);
}

fn judge(what: &str, value: &Rounds, target: &str, is_met: bool) {
    println!("| {what} | {value} | {target} | {} |", if is_met { "met" } else { "MISSED" });
}

pub fn note(what: &str, value: impl fmt::Display) {
    println!("| {what} | {value} | | |");
}
