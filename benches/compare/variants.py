"""Draws instances of the problems that have a plain 0-1 model, and times them beside HiGHS.

variants.py --seed 1 --match 'roman|edge'

Each series of graphs grows until HiGHS has no proof within the limit. The cases on which it takes
at least a tenth of a second count. Our time is that of the whole process; the time of HiGHS leaves
out reading and model building. Both are processor time on one thread.
"""

import argparse
import json
import math
import random
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import highspy
import networkx as nx

from variant_models import CASES, Case

HERE = Path(__file__).resolve().parent
SIZES = [round(60 * 2 ** (step / 2)) for step in range(21)]
LEAST_SECONDS = 0.1
FLOOR = 0.01  # seconds; shorter runs are start-up noise

FAMILIES: dict[str, Callable[[int, random.Random], nx.Graph]] = {
    "disk": lambda n, rng: nx.random_geometric_graph(n, math.sqrt(10 / (math.pi * n)), seed=rng),
    "sparse": lambda n, rng: nx.gnm_random_graph(n, 5 * n // 2, rng),
    "hubs": lambda n, rng: nx.powerlaw_cluster_graph(n, 3, 0.3, rng),
    "mesh": lambda n, rng: holed(nx.grid_2d_graph(math.isqrt(n), math.isqrt(n)), rng),
}


def holed(graph: nx.Graph, rng: random.Random) -> nx.Graph:
    graph.remove_nodes_from(rng.sample(sorted(graph), len(graph) // 10))
    return graph


def relabelled(graph: nx.Graph, rng: random.Random) -> nx.Graph:
    """The largest component, with the vertices 1..n in random order."""
    vertices = sorted(max(nx.connected_components(graph), key=len))
    rng.shuffle(vertices)
    return nx.relabel_nodes(graph.subgraph(vertices), {v: i for i, v in enumerate(vertices, 1)})


def highs(case: Case, limit: float) -> tuple[int | None, float]:
    """The optimum if it is proven, and the time."""
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    columns = {key: index for index, key in enumerate(case.costs)}
    for cost in case.costs.values():
        solver.addCol(cost, 0, 1, 0, [], [])
    count = len(columns)
    solver.changeColsIntegrality(count, range(count), [highspy.HighsVarType.kInteger] * count)
    for row, bound in case.rows:
        solver.addRow(bound, math.inf, len(row), [columns[key] for key in row], list(row.values()))
    start = time.process_time()
    solver.run()
    seconds = time.process_time() - start
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None, seconds
    return abs(round(solver.getObjectiveValue())), seconds


def ours(case: Case, binary: str, limit: float, folder: Path) -> tuple[dict[str, Any], float]:
    for name, text in case.files.items():
        (folder / name).write_text(text)
    command = [binary, "solve", *case.arguments.split(), "--json", "--statistics"]
    command += ["--threads", "1", "--time-limit", str(limit)]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = subprocess.run(command, check=False, capture_output=True, text=True, cwd=folder)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if not run.stdout:
        sys.exit(f"{case.arguments}: {run.stderr.strip()}")
    return json.loads(run.stdout), sum(after[:2]) - sum(before[:2])


def series(problem: str, family: str, is_weighted: bool, args: argparse.Namespace) -> list[float]:
    """How many times as long HiGHS takes, for each case that counts."""
    ratios: list[float] = []
    for size in SIZES:
        name = f"{problem}-{family}-{'weighted' if is_weighted else 'plain'}-{size}"
        rng = random.Random(f"{args.seed}-{name}")
        case = CASES[problem](relabelled(FAMILIES[family](size, rng), rng), is_weighted, rng)
        folder = args.folder / f"{args.seed}-{name}"
        folder.mkdir(parents=True, exist_ok=True)
        kept = folder / f"highs-{args.time_limit:g}.json"
        if not kept.exists():
            kept.write_text(json.dumps(highs(case, args.time_limit)))
        optimum, theirs = json.loads(kept.read_text())
        if optimum is None:
            break
        if theirs < LEAST_SECONDS:
            continue
        answer, seconds = ours(case, str(args.binary.resolve()), args.time_limit, folder)
        bound = answer["lower_bound" if "lower_bound" in answer else "upper_bound"]
        if not min(bound, answer["value"]) <= optimum <= max(bound, answer["value"]):
            sys.exit(f"{name}: HiGHS proves {optimum}, against {answer['value']} and {bound}")
        ratios.append(theirs / max(seconds, FLOOR))
        gap = "" if bound == answer["value"] else f", open at {answer['value']} and {bound}"
        print(f"{name}: HiGHS {theirs:.2f} s, ours {seconds:.2f} s{gap}", flush=True)
        if len(ratios) == args.cases:
            break
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--binary", type=Path, default=HERE.parents[1] / "target/release/domination"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--match", default="", help="regular expression on 'problem family'")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--cases", type=int, default=0, help="the most that count in a series")
    temporary = Path(tempfile.gettempdir()) / "domination-variants"
    parser.add_argument("--folder", type=Path, default=temporary, help="keeps the answers of HiGHS")
    args = parser.parse_args()
    for problem in CASES:
        families = [family for family in FAMILIES if re.search(args.match, f"{problem} {family}")]
        runs = [(family, is_weighted) for family in families for is_weighted in (False, True)]
        if ratios := [ratio for run in runs for ratio in series(problem, *run, args)]:
            mean, behind = statistics.geometric_mean(ratios), sum(ratio < 1 for ratio in ratios)
            print(f"{problem}: {mean:.1f} times as fast; behind on {behind} of {len(ratios)}")


if __name__ == "__main__":
    main()
