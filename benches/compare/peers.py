"""Solves one case with SCIP, HiGHS or CP-SAT, and prints the keys of `domination solve --json`.

SCIP adds the lazy rows inside its tree; HiGHS and CP-SAT solve again. `seconds` leaves out reading
and model building. Each solver is imported in its own process, as their libraries can clash.
"""

import argparse
import json
import math
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from definitions import Problem, read_graph
from model import Model, Row

Round = tuple[list[int] | None, float, bool]  # the best set, the bound, and whether it is a proof
Result = tuple[list[int] | None, float, bool, float]  # the same, and when the search began


def scip(instance: Model, limit: float) -> Result:
    from pyscipopt import SCIP_RESULT, Conshdlr, quicksum
    from pyscipopt import Model as Scip

    model = Scip()
    model.hideOutput()
    x = {v: model.addVar(vtype="B", obj=cost) for v, cost in instance.costs.items()}

    def add(rows: Iterable[Row]) -> None:
        for row, bound in rows:
            model.addCons(quicksum(c * x[v] for v, c in row.items()) >= bound)

    def chosen(solution: Any) -> list[int]:
        return [v for v in x if model.getSolVal(solution, x[v]) > 0.5]

    class Lazy(Conshdlr):  # type: ignore[misc]
        def conscheck(self, constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
            bad = instance.violated(chosen(solution))
            return {"result": SCIP_RESULT.INFEASIBLE if bad else SCIP_RESULT.FEASIBLE}

        def consenfolp(self, *_: Any) -> dict[str, Any]:
            rows = instance.violated(chosen(None))
            add(rows)
            return {"result": SCIP_RESULT.CONSADDED if rows else SCIP_RESULT.FEASIBLE}

        consenfops = consenfolp

        def conslock(self, constraint: Any, kind: Any, positive: int, negative: int) -> None:
            for variable in x.values():
                model.addVarLocks(variable, positive + negative, positive + negative)

    add(instance.rows())
    if instance.lazy:
        handler = Lazy()
        model.includeConshdlr(handler, "lazy", "", chckpriority=-9999999, enfopriority=-9999999)
        model.addPyCons(model.createCons(handler, "lazy"))
        model.setParams({"misc/usesymmetry": 0})
    model.setParams({"limits/time": limit})
    start = time.perf_counter()
    model.optimize()
    best = chosen(model.getBestSol()) if model.getNSols() else None
    return best, model.getDualbound(), model.getStatus() != "timelimit", start


def solve_again(
    instance: Model,
    limit: float,
    add: Callable[[Iterable[Row]], None],
    solve: Callable[[float], Round],
) -> Result:
    add(instance.rows())
    start, bound = time.perf_counter(), 0.0
    while (left := limit - (time.perf_counter() - start)) > 0:
        best, proven, done = solve(left)
        bound = max(bound, proven)
        rows = instance.violated(best) if best is not None else []
        if not rows:
            return best, bound, done, start
        add(rows)
    return None, bound, False, start


def highs(instance: Model, limit: float) -> Result:
    import highspy

    model, n = highspy.Highs(), len(instance.graph)
    for option in (("output_flag", False), ("threads", 1), ("mip_rel_gap", 0.0)):
        model.setOptionValue(*option)
    model.addBinaries(n)
    model.changeColsCost(n, range(n), [instance.costs[v + 1] for v in range(n)])

    def add(rows: Iterable[Row]) -> None:
        for row, bound in rows:
            model.addRow(bound, math.inf, len(row), [v - 1 for v in row], list(row.values()))

    def solve(left: float) -> Round:
        model.setOptionValue("time_limit", left)
        model.run()
        point = model.getSolution()
        best = [i + 1 for i, x in enumerate(point.col_value) if x > 0.5]
        done = model.getModelStatus() != highspy.HighsModelStatus.kTimeLimit
        return best if point.value_valid else None, model.getInfo().mip_dual_bound, done

    return solve_again(instance, limit, add, solve)


def cpsat(instance: Model, limit: float) -> Result:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    x = {v: model.new_bool_var(str(v)) for v in instance.graph}
    model.minimize(sum(cost * x[v] for v, cost in instance.costs.items()))
    solver.parameters.num_workers = 8  # fewer workers drop its LP and core searches

    def add(rows: Iterable[Row]) -> None:
        for row, bound in rows:
            model.add(sum(c * x[v] for v, c in row.items()) >= bound)

    def solve(left: float) -> Round:
        solver.parameters.max_time_in_seconds = left
        status = solver.solve(model)
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        best = [v for v in x if solver.value(x[v])] if found else None
        return best, solver.best_objective_bound, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    return solve_again(instance, limit, add, solve)


SOLVERS = {"scip": scip, "highs": highs, "cpsat": cpsat}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=SOLVERS)
    parser.add_argument("file", type=Path)
    parser.add_argument("problem", type=Problem.parse)
    parser.add_argument("limit", type=float)
    args = parser.parse_args()
    model = Model(read_graph(args.file), args.problem)
    best, bound, done, start = SOLVERS[args.solver](model, args.limit)
    statuses = ("unknown", "infeasible") if best is None else ("feasible", "optimal")
    value = None if best is None else sum(model.costs[v] for v in best)
    answer = {
        "status": statuses[done],
        "value": value,
        "lower_bound": value if done else math.ceil(max(bound, 0) - 1e-6),
        "set": best,
        "seconds": time.perf_counter() - start,
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main()
