"""The benchmarked problems over NetworkX, sharing no code with the crate."""

import argparse
import math
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import networkx as nx

CONNECTED = ("connected", "k-connected", "club")


@dataclass(frozen=True)
class Problem:
    name: str
    k: int
    s: int
    fraction: Fraction | None
    weights: Path | None

    @staticmethod
    def parse(text: str) -> "Problem":
        """Reads a problem as the command line writes it, such as "club -s 3"."""
        parser = argparse.ArgumentParser(prog="problem")
        covering = ("dominating", "k-dominating", "total", "generalized")
        parser.add_argument("name", choices=(*covering, *CONNECTED))
        parser.add_argument("-k", type=int, default=1)
        parser.add_argument("-s", type=int, default=1)
        parser.add_argument("--fraction", type=Fraction)
        parser.add_argument("--weights", type=Path)
        return Problem(**vars(parser.parse_args(text.split())))

    def costs(self, graph: nx.Graph) -> dict[int, int]:
        lines = self.weights.read_text().splitlines() if self.weights else []
        return dict.fromkeys(graph, 1) | {int(v): int(cost) for v, cost in map(str.split, lines)}

    def requirement(self, degree: int) -> int:
        """How many chosen neighbours a vertex needs when it is not chosen itself."""
        return self.k if self.fraction is None else math.ceil(self.fraction * degree)


def read_graph(path: Path) -> nx.Graph:
    """Reads a well-formed PACE (.gr) or METIS (.graph) file; vertices are 1..n."""
    lines = path.read_text().split("\n")
    graph = nx.Graph()
    if path.suffix == ".graph":
        header, *rows = (line.split() for line in lines if not line.startswith("%"))
        graph.add_nodes_from(range(1, int(header[0]) + 1))
        step = 2 if len(header) > 2 and header[2].endswith("1") else 1
        graph.add_edges_from((v, int(u)) for v, row in enumerate(rows, 1) for u in row[::step])
    else:
        header, *rows = (line.split() for line in lines if line.strip() and line[0] != "c")
        graph.add_nodes_from(range(1, int(header[2]) + 1))
        graph.add_edges_from((int(u), int(v)) for u, v in rows)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def is_feasible(graph: nx.Graph, problem: Problem, chosen: set[int]) -> bool:
    for v in graph:
        binds = v not in chosen or problem.name == "total"
        if binds and sum(u in chosen for u in graph[v]) < problem.requirement(graph.degree[v]):
            return False
    if problem.name not in CONNECTED:
        return True
    inside = nx.Graph(graph.subgraph(chosen))
    if not chosen or not nx.is_connected(inside):
        return False
    if problem.name == "k-connected":
        return bool(len(chosen) > problem.k and nx.node_connectivity(inside) >= problem.k)
    return bool(problem.name != "club" or nx.diameter(inside) <= problem.s)
