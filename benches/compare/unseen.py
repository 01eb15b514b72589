"""Draws covering problems of many kinds, and lists those on which an open solver is ahead.

unseen.py --seed 1 --cases 42

A solver is ahead if it has a proof and we need more than twice its time, or if neither has one and
its set or its bound is better. Each seed draws other graphs, so nothing can be tuned to a file.
"""

import argparse
import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

import networkx as nx

from definitions import Problem, is_feasible
from peers import SOLVERS
from run import HERE, solve
from variants import FAMILIES, FLOOR, relabelled

START_UP = 0.05  # seconds that our process may lose to reading, which the others leave out
PROBLEMS = [
    "dominating",
    "total",
    "total -k 2",
    "k-dominating -k 2",
    "k-dominating -k 3",
    "generalized --fraction 0.3",
    "generalized --fraction 0.5",
]
GRAPHS = FAMILIES | {
    "dense": lambda n, rng: nx.gnp_random_graph(min(n, 300), rng.uniform(0.3, 0.6), rng),
    "ring": lambda n, rng: nx.watts_strogatz_graph(n, rng.choice((4, 6, 10)), 0.08, rng),
}


def draw(index: int, rng: random.Random, folder: Path) -> tuple[nx.Graph, Path, str]:
    family, problem = list(GRAPHS)[index % len(GRAPHS)], PROBLEMS[index % len(PROBLEMS)]
    graph = GRAPHS[family](round(80 * 10 ** rng.random()), rng)
    graph = relabelled(nx.k_core(graph, 2) if problem == "total -k 2" else graph, rng)
    path = folder / f"{family}-{len(graph)}.gr"
    edges = "".join(f"{u} {v}\n" for u, v in graph.edges)
    path.write_text(f"p ds {len(graph)} {graph.number_of_edges()}\n{edges}")
    if rng.random() < 0.4:
        path.with_suffix(".w").write_text("".join(f"{v} {rng.randint(20, 70)}\n" for v in graph))
        problem += f" --weights {path.with_suffix('.w')}"
    return graph, path, problem


def lead(theirs: dict[str, Any], ours: dict[str, Any]) -> str | None:
    if theirs["status"] == "optimal":
        is_late = ours["status"] != "optimal" or ours["seconds"] > 2 * theirs["seconds"] + START_UP
        return f"a proof in {theirs['seconds']:.2f} s" if is_late else None
    if theirs["set"] is not None and theirs["value"] < ours["value"]:
        return f"a set of {theirs['value']}"
    is_higher = theirs["lower_bound"] > ours["lower_bound"]
    return f"a bound of {theirs['lower_bound']}" if is_higher else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=HERE.parents[1] / "target/release/domination")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cases", type=int, default=len(GRAPHS) * len(PROBLEMS))
    parser.add_argument("--time-limit", type=float, default=5)
    parser.set_defaults(threads=1)
    args = parser.parse_args()
    runs: list[dict[str, dict[str, Any]]] = []
    for index in range(args.cases):
        with tempfile.TemporaryDirectory() as folder:
            graph, path, problem = draw(index, random.Random(f"{args.seed}-{index}"), Path(folder))
            runs.append({by: solve(by, path, problem, args) for by in ("domination", *SOLVERS)})
        ours, name = runs[-1]["domination"], f"{path.stem} {problem.split(f' {folder}')[0]}"
        values = [answer["value"] for answer in runs[-1].values() if answer["set"] is not None]
        is_refuted = any(answer["lower_bound"] > min(values) for answer in runs[-1].values())
        if is_refuted or not is_feasible(graph, Problem.parse(problem), set(ours["set"])):
            sys.exit(f"{name}: wrong answer among {runs[-1]}")
        leads = [f"; {by} has {how}" for by in SOLVERS if (how := lead(runs[-1][by], ours))]
        summary = f"{ours['value']}, bound {ours['lower_bound']}, {ours['seconds']:.2f} s"
        print(f"{name}: {summary}{''.join(leads)}", flush=True)
    for by in ("domination", *SOLVERS):
        pairs = [(run[by], run["domination"]) for run in runs]
        decided = [pair for pair in pairs if any(answer["status"] == "optimal" for answer in pair)]
        ratios = [max(a["seconds"], FLOOR) / max(b["seconds"], FLOOR) for a, b in decided]
        proven = sum(theirs["status"] == "optimal" for theirs, _ in pairs)
        ahead = sum(lead(*pair) is not None for pair in pairs)
        mean = statistics.geometric_mean(ratios or [1])
        print(f"{by}: proves {proven} of {len(runs)}, ahead on {ahead}, {mean:.1f} times our time")


if __name__ == "__main__":
    main()
