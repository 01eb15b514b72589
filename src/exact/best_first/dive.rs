//! Looks for a set below a node by rounding up one variable after another.

use super::node::Relaxation;
use crate::exact::cuts::is_fractional;
use crate::exact::lp::LpStatus;
use crate::search::{Pacer, Work};

/// Dives until the point is whole or too dear, and leaves `relaxation` as it was.
pub(super) async fn dive(relaxation: &mut Relaxation<'_>, pacer: &mut Pacer<'_>) {
    relaxation.lp.save();
    let count = relaxation.point.len();
    for _ in 0..count {
        let point = &relaxation.point;
        let fractional = (0..count).filter(|&column| is_fractional(point[column]));
        let Some(column) = fractional.max_by(|&a, &b| point[a].total_cmp(&point[b])) else {
            relaxation.offer_point(&mut pacer.budget);
            break;
        };
        relaxation.lp.fix(column, true);
        let end = relaxation.lp.pivots + count;
        let status = loop {
            match relaxation.lp.solve(relaxation.cutoff(), end - relaxation.lp.pivots, &mut pacer.budget) {
                LpStatus::Paused => pacer.pause().await,
                status => break status,
            }
        };
        if status != LpStatus::Optimal {
            break;
        }
        relaxation.read_point();
        pacer.spend(6 * count as Work).await;
    }
    relaxation.lp.restore();
    relaxation.read_point();
}
