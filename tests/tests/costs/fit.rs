//! Finds the costs that best explain how long the kernels took.
//!
//! Each kernel gives one equation: its time is the sum of each term's count times its cost. The fit
//! makes the relative errors small. It works on the costs' logarithms, so that they stay positive,
//! and pulls each gently towards its guess, which settles terms that always occur together.

use smidge_cli::simulator::timing::Term;

/// A cost of e times its guess weighs as much as this relative error in one kernel.
const PULL: f64 = 0.1;
/// The same for an instruction, whose guess was itself measured.
const FIRM_PULL: f64 = 0.2;
const SWEEPS: usize = 200;

/// How often each term occurred in a run, and how long the run took.
pub struct Observation {
    pub tally: Vec<u64>,
    pub time: f64,
}

impl Observation {
    /// By what fraction `costs` overestimate its time.
    pub fn error(&self, costs: &[f64]) -> f64 {
        let parts = self.tally.iter().zip(costs).map(|(&count, cost)| count as f64 * cost);
        parts.sum::<f64>() / self.time - 1.0
    }
}

pub fn costs(observations: &[Observation], guesses: &[f64]) -> Vec<f64> {
    let column = |term: usize| -> Vec<(usize, f64)> {
        let shares = observations.iter().map(|it| it.tally[term] as f64 / it.time);
        shares.enumerate().filter(|&(_, share)| share > 0.0).collect()
    };
    let columns: Vec<_> = (0..guesses.len()).map(column).collect();
    let mut costs = guesses.to_vec();
    let mut errors: Vec<_> = observations.iter().map(|it| it.error(&costs)).collect();
    for _ in 0..SWEEPS {
        for (term, column) in Term::all().zip(&columns) {
            let (cost, guess) = (&mut costs[term.index()], guesses[term.index()]);
            let pull = if matches!(term, Term::Plain(_)) { FIRM_PULL } else { PULL };
            let (mut slope, mut curve) = (pull * pull * (*cost / guess).ln(), pull * pull);
            for &(row, share) in column {
                slope += errors[row] * share * *cost;
                curve += (share * *cost).powi(2);
            }
            let change = *cost * (-slope / curve).clamp(-0.5, 0.5).exp_m1();
            column.iter().for_each(|&(row, share)| errors[row] += share * change);
            *cost += change;
        }
    }
    costs
}
