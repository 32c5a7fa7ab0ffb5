"""Runs the NumPy prototype for places with no history on each split that it is sent.

Usage: sites_baseline.py FOLDER_OF_SITES_PY

Each line of input names a file, and gives the numbers of places, dimensions, rows, stations and new sites. The file holds the places'
points and then the stations' rows, column by column. It is overwritten with the means, the covariance, the safety factor and the sites.
"""
import importlib
import sys

import numpy as np


def main(folder: str) -> None:
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    sites = importlib.import_module("sites")
    for line in sys.stdin:
        path, *sizes = line.rstrip("\n").split("\t")
        places, dimensions, rows, stations, further = map(int, sizes)
        values = np.fromfile(path)
        points = values[: places * dimensions].reshape(dimensions, places).T
        readings = values[places * dimensions :].reshape(stations, rows).T
        means, covariance, safety = sites.prior(points, readings)
        chosen = sites.greedy(covariance, stations, further)
        np.concatenate([means, covariance.ravel(), [safety], chosen]).tofile(path)
        print("done", flush=True)


main(*sys.argv[1:])
