//! What prices on the rows prove. Each price is first moved to where it proves most.

use super::Line;
use crate::formulation::Cost;

pub(super) struct Proof {
    pub(super) reduced_costs: Vec<f64>,
    /// For each column, its cost and the absolute prices that it meets.
    volumes: Vec<f64>,
    /// The prices at which a reduced cost changes its sign, with the column's absolute coefficient.
    kinks: Vec<(f64, f64)>,
}

impl Proof {
    pub(super) fn new(costs: &[Cost]) -> Self {
        let costs: Vec<f64> = costs.iter().map(|&cost| cost as f64).collect();
        Self { reduced_costs: costs.clone(), volumes: costs, kinks: Vec::new() }
    }

    pub(super) fn is_nearly_paid(&self, column: usize, share: f64) -> bool {
        self.reduced_costs[column] <= share * self.volumes[column]
    }

    /// Computes the reduced costs for the prices of `lines`.
    pub(super) fn price(&mut self, lines: &[Line], costs: &[Cost]) {
        self.price_at(lines.iter().map(|line| (line, line.price)), costs);
    }

    fn price_at<'a>(&mut self, lines: impl Iterator<Item = (&'a Line, f64)>, costs: &[Cost]) {
        self.reduced_costs.iter_mut().zip(costs).for_each(|(reduced, &cost)| *reduced = cost as f64);
        self.volumes.copy_from_slice(&self.reduced_costs);
        for (line, price) in lines.filter(|&(_, price)| price > 0.0) {
            for &(column, c) in &line.terms {
                self.reduced_costs[column as usize] -= price * f64::from(c);
                self.volumes[column as usize] += price * f64::from(c.abs());
            }
        }
    }

    /// Moves the price of `line` to where it proves most beside the others.
    pub(super) fn reprice(&mut self, line: &mut Line) {
        line.price += self.shift(line, line.price);
    }

    /// How far the `price` of `line` should move. The reduced costs follow.
    fn shift(&mut self, line: &Line, price: f64) -> f64 {
        let reduced = &mut self.reduced_costs;
        let taken = line.terms.iter().filter(|&&(column, _)| reduced[column as usize] < 0.0);
        let slope = line.bound - taken.map(|&(_, c)| f64::from(c)).sum::<f64>();
        if slope == 0.0 || slope < 0.0 && price == 0.0 {
            return 0.0;
        }
        let (way, mut left) = (slope.signum(), slope.abs());
        self.kinks.clear();
        for &(column, c) in &line.terms {
            let (cost, rate) = (reduced[column as usize], way * f64::from(c));
            if (cost < 0.0) == (rate < 0.0) {
                self.kinks.push((cost / rate, rate.abs()));
            }
        }
        let nearest = self.kinks.iter().copied().min_by(|a, b| a.0.total_cmp(&b.0));
        let length = match nearest {
            Some((length, rate)) if rate >= left => Some(length),
            _ => {
                self.kinks.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                let is_past = |kink: &&(f64, f64)| {
                    left -= kink.1;
                    left <= 0.0
                };
                self.kinks.iter().find(is_past).map(|kink| kink.0)
            }
        };
        // A row that no point meets would prove any bound, and the tree finds that out.
        let shift = if way > 0.0 { length.unwrap_or(0.0) } else { -length.unwrap_or(price).min(price) };
        line.terms.iter().for_each(|&(column, c)| reduced[column as usize] -= shift * f64::from(c));
        shift
    }

    /// The bound of prices near those of `lines`, after [`Proof::price`]. It leaves their reduced costs.
    pub(super) fn improve(&mut self, lines: &[Line], costs: &[Cost], fixings: &[Option<bool>]) -> f64 {
        let mut prices: Vec<f64> = lines.iter().map(|line| line.price).collect();
        // Rows that tie columns to each other come first, since they gather what several are overpaid.
        for is_tie in [true, false] {
            for (line, price) in
                lines.iter().zip(&mut prices).filter(|(line, _)| (line.bound == 0.0) == is_tie)
            {
                *price = (*price + self.shift(line, *price)).max(0.0);
            }
        }
        self.price_at(lines.iter().zip(prices.iter().copied()), costs);
        let (mut bound, mut magnitude) = (0.0, self.volumes.iter().sum::<f64>());
        for (line, price) in lines.iter().zip(prices) {
            bound += price * line.bound;
            magnitude += price * line.bound.abs();
        }
        for (&reduced, &fixing) in self.reduced_costs.iter().zip(fixings) {
            bound += reduced * f64::from(fixing.unwrap_or(reduced < 0.0));
        }
        let margin = 4.0 * f64::EPSILON * (lines.len() + costs.len() + 2) as f64 * magnitude;
        if margin.is_finite() { bound - margin } else { f64::NEG_INFINITY }
    }
}
