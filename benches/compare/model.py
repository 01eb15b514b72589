"""The 0-1 model that a practitioner would write: covering rows, then lazy minimal vertex cuts."""

import math
from collections.abc import Iterator

import networkx as nx

from definitions import CONNECTED, Problem

Row = tuple[dict[int, int], int]  # coefficients by vertex, and the lower bound


def bits(mask: int) -> Iterator[int]:
    while mask:
        low = mask & -mask
        yield low.bit_length() - 1
        mask ^= low


class Model:
    """Vertex sets are integer bit masks."""

    def __init__(self, graph: nx.Graph, problem: Problem) -> None:
        self.graph, self.problem, self.costs = graph, problem, problem.costs(graph)
        self.lazy = problem.name in CONNECTED
        if self.lazy:
            if any(degree == len(graph) - 1 for _, degree in graph.degree):
                raise SystemExit("these rows assume that no vertex is adjacent to all others")
            self.adjacent = {v: sum(1 << u for u in graph[v]) for v in graph}
            self.everything = sum(1 << v for v in graph)

    def rows(self) -> Iterator[Row]:
        graph, problem = self.graph, self.problem
        inside = problem.k if problem.name == "total" or self.lazy else 0
        for v in graph:
            need = problem.requirement(graph.degree[v])
            if need:
                own = {v: need - inside} if need > inside else {}
                yield dict.fromkeys(graph[v], 1) | own, need
        if problem.name == "club":
            for a, near in nx.all_pairs_shortest_path_length(graph, problem.s):
                yield from (({a: -1, b: -1}, -1) for b in graph if b > a and b not in near)

    def around(self, mask: int) -> int:
        result = 0
        for v in bits(mask):
            result |= self.adjacent[v]
        return result & ~mask

    def ball(self, seed: int, allowed: int, radius: float = math.inf) -> int:
        frontier = seed
        while frontier and radius > 0:
            frontier = self.around(frontier) & allowed & ~seed
            seed |= frontier
            radius -= 1
        return seed

    def components(self, mask: int) -> Iterator[int]:
        while mask:
            part = self.ball(mask & -mask, mask)
            yield part
            mask &= ~part

    def violated(self, chosen: list[int]) -> list[Row]:
        if not self.lazy:
            return []
        k, mask = self.problem.k, sum(1 << v for v in chosen)
        parts = list(self.components(mask))
        if len(parts) == 1 and k > 1:
            inside = nx.Graph(self.graph.subgraph(chosen))
            weak = [[v] for v in nx.articulation_points(inside)]
            if not weak and k > 2 and nx.node_connectivity(inside) < k:
                weak = [nx.minimum_node_cut(inside)]
            for cut in weak:
                parts += self.components(mask & ~sum(1 << v for v in cut))
            parts = parts[1:]
        if len(parts) > 1:
            cuts: set[int] = set()
            for part in parts:
                rest = self.everything & ~part & ~self.around(part)
                cuts.update(self.around(side) for side in self.components(rest))
            return [(dict.fromkeys(bits(c), 1), k) for c in cuts if (c & mask).bit_count() < k]
        return list(self.length_cuts(mask)) if self.problem.name == "club" else []

    def length_cuts(self, mask: int) -> Iterator[Row]:
        s = self.problem.s
        for a in bits(mask):
            far = mask & ~self.ball(1 << a, mask, s)
            b = far.bit_length() - 1
            if b > a:
                allowed, cut = mask, {}
                for v in bits(self.everything & ~mask):
                    if self.ball(1 << a, allowed | 1 << v, s) >> b & 1:
                        cut[v] = 1
                    else:
                        allowed |= 1 << v
                yield cut | {a: -1, b: -1}, -1
