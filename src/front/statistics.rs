//! What `--statistics` shows.

use super::item::Item;
use crate::{EngineStatistics, Report, SeparatorStatistics};

pub struct Statistics {
    engines: Vec<EngineStatistics>,
    closed_by: Option<&'static str>,
    nodes: u64,
    root_bound: Option<f64>,
    separators: Vec<SeparatorStatistics>,
}

impl Statistics {
    pub(super) fn of(report: &Report<usize>) -> Self {
        let Report { closed_by, nodes, root_bound, .. } = *report;
        Self {
            engines: report.engines.clone(),
            closed_by,
            nodes,
            root_bound,
            separators: report.separators.clone(),
        }
    }

    pub(super) fn put_into(&self, record: &mut Item) {
        let engine = |engine: &EngineStatistics| {
            Item::Record(vec![
                ("name", engine.name.to_string().into()),
                ("seconds", engine.time.into()),
                ("work", (engine.work as f64).into()),
                ("sets", (engine.sets as f64).into()),
                ("bounds", (engine.bounds as f64).into()),
                ("stepped_aside", engine.stepped_aside.into()),
            ])
        };
        let separator = |separator: &SeparatorStatistics| {
            Item::Record(vec![
                ("name", separator.name.clone().into()),
                ("calls", (separator.calls as f64).into()),
                ("cuts", (separator.cuts as f64).into()),
                ("seconds", separator.time.into()),
            ])
        };
        record.put("engines", Item::List(self.engines.iter().map(engine).collect()));
        record.put("closed_by", self.closed_by.map(str::to_owned));
        record.put("nodes", self.nodes as f64);
        record.put("root_bound", self.root_bound);
        record.put("separators", Item::List(self.separators.iter().map(separator).collect()));
    }

    /// The lines of the plain output, each with its heading.
    pub fn lines(&self) -> Vec<(&'static str, String)> {
        let mut lines = Vec::new();
        for EngineStatistics { name, time, work, sets, bounds, stepped_aside } in &self.engines {
            let (seconds, aside) =
                (time.as_secs_f64(), if *stepped_aside { ", short of memory" } else { "" });
            lines.push((
                "engine",
                format!("{name:<23}{seconds:>8.3} s, work {work}, {sets} sets, {bounds} bounds{aside}"),
            ));
        }
        lines.extend(self.closed_by.map(|name| ("proof", format!("closed by {name}"))));
        if self.nodes > 0 {
            let root = self.root_bound.map(|bound| format!(", root bound {bound:.3}"));
            lines.push(("tree", format!("{} nodes{}", self.nodes, root.unwrap_or_default())));
        }
        for SeparatorStatistics { name, calls, cuts, time } in &self.separators {
            lines.push((
                "cuts",
                format!("{name:<23}{:>8.3} s, {calls} calls, {cuts} cuts", time.as_secs_f64()),
            ));
        }
        lines
    }
}
