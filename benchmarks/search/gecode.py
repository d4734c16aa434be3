"""Gecode through `fzn-gecode`, with its native globals, and printing no values.

The time is its own `solveTime`, or its CPU time if the machine was so busy that this is less.
"""

import json
import re
import resource
import subprocess
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.search.puzzles import Json, Puzzle, Run

# Declared by hand, since the library that comes with MiniZinc may decompose them.
_NATIVE = """
predicate all_different_int(array[int] of var int: x);
predicate all_different_offset(array[int] of int: offset, array[int] of var int: x);
predicate gecode_table_int(array[int] of var int: x, array[int] of int: rows);
predicate gecode_schedule_unary(array[int] of var int: start, array[int] of int: duration);
"""


def _satisfy(variables: str, order: str) -> str:
    return f"solve :: int_search({variables}, {order}, indomain_min) satisfy; output [];"


def _queens(data: Json) -> str:
    return f"""
        int: n = {data["n"]}; array[1..n] of var 1..n: q;
        constraint all_different_int(q);
        constraint all_different_offset([i | i in 1..n], q);
        constraint all_different_offset([-i | i in 1..n], q);
        {_satisfy("q", "first_fail")}"""


def _langford(data: Json) -> str:
    return f"""
        int: n = {data["n"]}; array[1..n] of var 0..2 * n: first; array[1..n] of var 0..2 * n - 1: second;
        constraint forall(k in 1..n)((second[k] = first[k] + k + 1) :: domain);
        constraint all_different_int(first ++ second);
        constraint first[1] < n - 1;
        {_satisfy("first", "first_fail")}"""


def _golomb(data: Json) -> str:
    return f"""
        int: n = {data["n"]}; array[1..n] of var 0..n * n: mark;
        constraint mark[1] = 0 /\\ forall(i in 1..n - 1)(mark[i] < mark[i + 1]);
        constraint all_different_int([mark[j] - mark[i] | i, j in 1..n where i < j]) :: bounds;
        constraint mark[2] - mark[1] < mark[n] - mark[n - 1];
        var int: cost :: add_to_output; constraint cost = mark[n];
        solve :: int_search(mark, input_order, indomain_min) minimize cost;"""


def _magic_square(data: Json) -> str:
    size = data["n"] ** 2
    sums = (" + ".join(f"cell[{i + 1}]" for i in line) for line in data["lines"])
    return f"""
        array[1..{size}] of var 1..{size}: cell;
        constraint all_different_int(cell);
        {" ".join(f"constraint {line} = {data['total']};" for line in sums)}
        {_satisfy("cell", "dom_w_deg")}"""


def _colouring(data: Json) -> str:
    return f"""
        array[0..{data["n"] - 1}] of var 1..{data["colours"]}: colour;
        {" ".join(f"constraint colour[{a}] != colour[{b}];" for a, b in data["edges"])}
        {_satisfy("colour", "dom_w_deg")}"""


def _random_tables(data: Json) -> str:
    tables = (f"[x[{t['a']}], x[{t['b']}]], {[value for row in t['rows'] for value in row]}" for t in data["tables"])
    return f"""
        array[0..{data["n"] - 1}] of var 0..{data["values"] - 1}: x;
        {" ".join(f"constraint gecode_table_int({table});" for table in tables)}
        {_satisfy("x", "dom_w_deg")}"""


def _job_shop(data: Json) -> str:
    """It branches on the order of each pair of tasks: on starts alone it does far worse."""
    tasks = [operation for job in data["jobs"] for operation in job["operations"]]
    length = [task["duration"] for task in tasks]
    firsts = [tasks.index(job["operations"][0]) for job in data["jobs"]]
    machines = [[i for i, task in enumerate(tasks) if task["machine"] == machine] for machine in data["machines"]]
    pairs = [pair for machine in machines for pair in combinations(machine, 2)]
    rules = [f"s[{i - 1}] + {length[i - 1]} <= s[{i}]" for i in range(len(tasks)) if i not in firsts]
    rules += [f"s[{i}] + {length[i]} <= cost" for i in range(len(tasks)) if i + 1 in [*firsts, len(tasks)]]
    rules += [f"gecode_schedule_unary([s[i] | i in {on}], {json.dumps([length[i] for i in on])})" for on in machines]
    for k, (i, j) in enumerate(pairs, 1):
        rules += [
            f"before[{k}] <-> s[{i}] + {length[i]} <= s[{j}]",
            f"not before[{k}] <-> s[{j}] + {length[j]} <= s[{i}]",
        ]
    return f"""
        array[0..{len(tasks) - 1}] of var 0..{data["horizon"]}: s; array[1..{len(pairs)}] of var bool: before;
        var 0..{data["horizon"]}: cost :: add_to_output;
        {" ".join(f"constraint {rule};" for rule in rules)}
        solve :: seq_search([
            bool_search(before, dom_w_deg, indomain_min), int_search([cost] ++ array1d(s), input_order, indomain_min)
        ]) minimize cost;"""


_MODELS = {
    "queens": _queens,
    "langford": _langford,
    "golomb": _golomb,
    "magic_square": _magic_square,
    "colouring": _colouring,
    "random_tables": _random_tables,
    "job_shop": _job_shop,
}


def solve(puzzle: Puzzle, seconds: float) -> Run:
    with TemporaryDirectory() as folder:
        model, flat, printed = (Path(folder, name) for name in ("model.mzn", "model.fzn", "printed.txt"))
        model.write_text(_NATIVE + _MODELS[puzzle.kind](puzzle.data))
        subprocess.run(["minizinc", "-c", "--solver", "gecode", model], check=True, capture_output=True)
        flags = ["-s", "-time", str(round(1000 * seconds)), *(["-a"] if puzzle.goal == "count" else [])]
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        subprocess.run(["fzn-gecode", *flags, "-o", printed, flat], check=True)
        busy = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before
        output = printed.read_text()
    stats = dict(re.findall(r"mzn-stat: (\w+)=(\S+)", output))
    spent = max(0.001, min(float(stats["solveTime"]), busy))
    if "==========" not in output and "UNSATISFIABLE" not in output:
        return Run(spent, None)
    answer = stats["solutions"] if puzzle.goal == "count" else re.findall(r"(\d+)\]?\)?;", output)[-1]
    return Run(spent, int(answer))
