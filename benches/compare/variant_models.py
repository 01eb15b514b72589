"""For each problem, its files and arguments, and the 0-1 model that a practitioner would write."""

import math
import random
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

import networkx as nx

Row = tuple[dict[Hashable, int], int]  # coefficients by variable, and the lower bound


@dataclass
class Case:
    arguments: str
    files: dict[str, str]
    costs: dict[Hashable, int]
    rows: list[Row]


Maker = Callable[[nx.Graph, bool, random.Random], Case]


def lines(rows: Iterable[Iterable[object]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def ones(keys: Iterable[Hashable]) -> dict[Hashable, int]:
    return dict.fromkeys(keys, 1)


def plain(options: str, graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    """The files of the graph and its weights, and a variable for each vertex."""
    costs: dict[Hashable, int] = {v: rng.randint(20, 70) if is_weighted else 1 for v in graph}
    text = f"p ds {len(graph)} {graph.number_of_edges()}\n{lines(graph.edges)}"
    files = {"graph": text, "weights": lines(costs.items())}
    return Case(f"graph {options}{' --weights weights' * is_weighted}", files, costs, [])


def k_tuple(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = plain("--problem k-tuple -k 2", graph, is_weighted, rng)
    case.rows = [(ones([v, *graph[v]]), 2) for v in graph]
    return case


def influence(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = plain("--problem total --fraction 0.5", graph, is_weighted, rng)
    case.rows = [(ones(graph[v]), math.ceil(graph.degree[v] / 2)) for v in graph]
    return case


def restrained(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = plain("--problem restrained", graph, is_weighted, rng)
    for v in graph:
        case.rows.append((ones([v, *graph[v]]), 1))
        case.rows.append((dict.fromkeys(graph[v], -1) | {v: 1}, 1 - graph.degree[v]))
    return case


def with_levels(problem: str, most: int, graph: nx.Graph, weighs: bool, rng: random.Random) -> Case:
    case, levels = plain(f"--problem {problem}", graph, weighs, rng), range(1, most + 1)
    case.costs = {(v, level): level * case.costs[v] for v in graph for level in levels}
    return case


def roman(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = with_levels("roman", 2, graph, is_weighted, rng)
    case.rows = [(ones([(v, 1), (v, 2), *((u, 2) for u in graph[v])]), 1) for v in graph]
    return case


def double_roman(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = with_levels("double-roman", 3, graph, is_weighted, rng)
    for v in graph:
        row: dict[Hashable, int] = {(u, level): level - 1 for u in graph[v] for level in (2, 3)}
        case.rows.append((row | {(v, 1): 1, (v, 2): 2, (v, 3): 2}, 2))
    return case


def rainbow(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case, colours = plain("--problem rainbow -k 2", graph, is_weighted, rng), (1, 2)
    case.costs = {(v, colour): case.costs[v] for v in graph for colour in colours}
    for v in graph:
        own = ones((v, colour) for colour in colours)
        case.rows += [(own | ones((u, colour) for u in graph[v]), 1) for colour in colours]
    return case


def edge(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = plain("--problem edge", graph, is_weighted, rng)
    weights = {pair: rng.randint(20, 70) if is_weighted else 1 for pair in graph.edges}
    case.files["weights"] = lines((*pair, weight) for pair, weight in weights.items())
    case.costs = {frozenset(pair): weight for pair, weight in weights.items()}
    case.rows = [(ones(map(frozenset, graph.edges(pair))), 1) for pair in graph.edges]
    return case


def directed(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = plain("--directed --format edge-list --header no", graph, is_weighted, rng)
    ways = (rng.choice([[(u, v)], [(v, u)], [(u, v), (v, u)]]) for u, v in graph.edges)
    arcs = nx.DiGraph([arc for way in ways for arc in way])
    case.files["graph"] = lines(arcs.edges)
    case.rows = [(ones([v, *arcs.pred[v]]), 1) for v in arcs]
    return case


def reach(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    case = plain("--edge-values km --reach 100", graph, is_weighted, rng)
    roads = nx.Graph([(u, v, {"weight": rng.randint(30, 100)}) for u, v in graph.edges])
    case.files["graph"] = "source target km\n" + lines(roads.edges(data="weight"))
    case.rows = [(ones(near), 1) for _, near in nx.all_pairs_dijkstra_path_length(roads, 100)]
    return case


def hitting_set(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    """Each vertex gives two sets, each of about two thirds of its closed neighbourhood."""
    case = plain("--problem hitting-set", graph, is_weighted, rng)
    closed = [[v, *graph[v]] for v in graph for _ in range(2)]
    sets = [rng.sample(around, math.ceil(2 * len(around) / 3)) for around in closed]
    case.files["graph"] = f"p hs {len(graph)} {len(sets)}\n{lines(sets)}"
    case.rows = [(ones(members), 1) for members in sets]
    return case


def coverage(graph: nx.Graph, is_weighted: bool, rng: random.Random) -> Case:
    """Half as many members as could cover all; weights stand for worths."""
    k = math.ceil(len(graph) ** 2 / (len(graph) + 2 * graph.number_of_edges()) / 2)
    case = plain(f"--problem max-coverage -k {k}", graph, is_weighted, rng)
    case.arguments = case.arguments.replace("--weights", "--values")
    case.costs = dict.fromkeys(graph, 0) | {(v, "served"): -case.costs[v] for v in graph}
    case.rows = [(ones([v, *graph[v]]) | {(v, "served"): -1}, 0) for v in graph]
    case.rows.append((dict.fromkeys(graph, -1), -k))
    return case


CASES: dict[str, Maker] = {
    "k-tuple": k_tuple,
    "influence": influence,
    "restrained": restrained,
    "roman": roman,
    "double-roman": double_roman,
    "rainbow": rainbow,
    "edge": edge,
    "directed": directed,
    "reach": reach,
    "hitting-set": hitting_set,
    "coverage": coverage,
}
