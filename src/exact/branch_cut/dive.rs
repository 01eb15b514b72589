//! Looks for a set below a node by rounding up one column after another.

use super::relaxation::Relaxation;
use crate::exact::cuts::is_fractional;
use crate::exact::lp::LpStatus;
use crate::search::{Work, Yielder};

/// Dives until the point is whole or too dear, and leaves the node as it was.
pub(super) async fn dive(node: &mut Relaxation<'_>, yielder: &mut Yielder<'_>) {
    let (mark, before, count) =
        (node.push(), (node.point.clone(), node.norms.clone()), node.program.member_count);
    loop {
        let fractional = (0..count).filter(|&column| is_fractional(node.point[column]));
        let Some(column) = fractional.max_by(|&a, &b| node.point[a].total_cmp(&node.point[b])) else {
            node.whole_point().inspect(|set| _ = node.offer(set, &mut yielder.budget));
            break;
        };
        node.fix(column, true);
        if node.probe(count, yielder).await.0 != LpStatus::Optimal {
            break;
        }
        node.read_point();
        yielder.spend(6 * count as Work).await;
    }
    node.pop(mark);
    (node.point, node.norms) = before;
}
