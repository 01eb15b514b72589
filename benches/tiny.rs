//! The time of one whole solve of a petgraph graph with 10 vertices, for each problem.

use criterion::{Criterion, criterion_group, criterion_main};
use domination::graph::generate;
use domination::problem::*;
use domination::{DominationProblem, Error, Solver};

type Named = (&'static str, Box<dyn DominationProblem>);

fn problems() -> Result<Vec<Named>, Error> {
    use MixedRequirement::{Banned, Dominated, Free, Paired};
    Ok(vec![
        ("dominating", Box::new(Dominating::new())),
        ("distance-2", Box::new(Dominating::new().within(2)?)),
        ("2-dominating", Box::new(KDominating::new(2)?)),
        ("total", Box::new(Total::new(1)?)),
        ("generalized", Box::new(Generalized::ratio(1, 2)?)),
        ("selective", Box::new(Selective::new([1, 1, 0, 1, -1, 1, 1, 0, 1, 1])?)),
        ("generalized-selective", Box::new(GeneralizedSelective::new([1, 2, 0, 1, -1, 2, 1, 0, 1, 2]))),
        (
            "mixed-selective",
            Box::new(MixedSelective::new([Paired, Dominated, Free, Dominated, Banned].repeat(2))),
        ),
        ("independent", Box::new(Independent::new())),
        ("max-coverage", Box::new(MaxCoverage::new(3)?)),
        ("connected", Box::new(Connected::new())),
        ("connected-total", Box::new(ConnectedTotal::new(2)?)),
        ("2-connected", Box::new(KConnected::new(2, 2)?)),
        ("3-connected", Box::new(KConnected::new(3, 3)?)),
        ("club", Box::new(Club::new(2)?)),
        ("clique", Box::new(Clique::new())),
        ("robust-club", Box::new(RobustClub::new(3, 2)?)),
    ])
}

fn tiny(criterion: &mut Criterion) {
    let graph = |seed: u64| {
        generate::random(10, 0.25 + 0.05 * (seed % 10) as f64, seed).map(|graph| graph.to_petgraph())
    };
    let graphs: Vec<_> = (0..1_000).map(graph).collect::<Result<_, _>>().expect("the densities are valid");
    for (name, problem) in problems().expect("the parameters are valid") {
        let (solver, mut graphs) = (Solver::new(), graphs.iter().cycle());
        criterion.bench_function(name, |bencher| {
            bencher.iter(|| graphs.next().map(|graph| solver.solve(graph, &problem)))
        });
    }
}

criterion_group!(benches, tiny);
criterion_main!(benches);
