"""Runs causal-learn's FCI on a CSV of measurements for so many seconds. Each run prints a line with its edges and the search's seconds."""
import contextlib
import csv
import io
import itertools
import json
import sys
import time

import numpy
from causallearn.search.ConstraintBased.FCI import fci

with open(sys.argv[1], newline="") as file:
    names, *rows = csv.reader(file)
data = numpy.array(rows, dtype=float)
near, far = {-1: "-", 1: "<", 2: "o"}, {-1: "-", 1: ">", 2: "o"}
end = time.perf_counter() + int(sys.argv[2])
while True:
    with contextlib.redirect_stdout(io.StringIO()):
        start = time.perf_counter()
        marks = fci(data, "fisherz", 0.01, show_progress=False)[0].graph
        seconds = time.perf_counter() - start
    pairs = itertools.combinations(range(len(names)), 2)
    edges = [f"{names[a]} {near[marks[a, b]]}-{far[marks[b, a]]} {names[b]}" for a, b in pairs if marks[a, b]]
    print(json.dumps({"Seconds": seconds, "Edges": edges}), flush=True)
    if time.perf_counter() > end:
        break
