"""Runs tigramite's PCMCI+ on a CSV of series, and prints its edges and the seconds of the search alone."""
import csv
import json
import sys
import time

import numpy

folder, path, lag = sys.argv[1], sys.argv[2], int(sys.argv[3])
sys.path.insert(0, folder)
from tigramite.data_processing import DataFrame
from tigramite.independence_tests.parcorr import ParCorr
from tigramite.pcmci import PCMCI

with open(path, newline="") as file:
    names, *rows = csv.reader(file)
search = PCMCI(DataFrame(numpy.array([row[1:] for row in rows], dtype=float)), ParCorr())
start = time.perf_counter()
marks = search.run_pcmciplus(tau_max=lag, pc_alpha=0.01)["graph"]
seconds = time.perf_counter() - start
edges = [
    {"From": names[1 + cause], "To": names[1 + effect], "Lag": int(back), "Kind": "Directed" if mark == "-->" else "Undirected"}
    for (cause, effect, back), mark in numpy.ndenumerate(marks)
    if mark == "-->" or (mark in ("o-o", "x-x") and cause < effect)
]
print(json.dumps({"Seconds": seconds, "Edges": edges}))
