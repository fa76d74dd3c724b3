"""Writes the curve of a CSV file as MAT files of many shapes, with scipy: write-mat.py CURVE FOLDER [SHAPE...]"""
import sys
import numpy as np
from scipy.io import savemat
from scipy.sparse import eye

t, torque = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1).T
both = np.column_stack([t, torque])
cells = lambda *items: np.array(items, dtype=object)
runs = np.zeros(2, dtype=[("t", object), ("torque_Nm", object)])
runs[0], runs[1] = (t, 2 * torque), (t, torque)
each = np.empty(2, dtype=object)
each[0], each[1] = both * [1, 2], both

files = {
    "vectors": {"time_s": t, "torque_Nm": torque, "rpm": 22.5, "note": "Плашка", "z": np.array([1j, 2])},
    "matrix": {"data": both},
    "rows": {"data": both.T, "names": cells("t", "Момент"), "units": ["s  ", "Ncm"]},
    "rate": {"torque": torque.astype(np.float32), "fs": 10, "unit": "Nm"},
    "time-beside": {"t": t, "volts": np.column_stack([torque, torque / 2])},
    "struct": {"cut": {"time": t, "signals": {"values": torque, "label": "die"}}},
    "two": {"first": both * [1, 2], "second": both},
    "struct-array": {"runs": runs},
    "cells": {"cuts": each},
    "counts": {"torque": (1000 * torque).round().astype(np.int16), "dt": 0.1},
    "catman": {
        "File_Header": {"SampleFrequency": "10,00"},
        "Channel_1_Header": {"SignalName": "Die", "Unit": "Nm"},
        "Channel_1_Data": torque,
    },
    "experiment": {"fluid": cells("oil", "dry", "oil"), "rake": [5, 10, 15], "kc": [2501.0, 2736, 2214]},
    "nothing": {"s": eye(3).tocsc()},
}
for name in sys.argv[3:] or files:
    variables = files[name]
    savemat(f"{sys.argv[2]}/{name}.mat", variables)
    savemat(f"{sys.argv[2]}/{name}-packed.mat", variables, do_compression=True, oned_as="column")
savemat(f"{sys.argv[2]}/version-4.mat", {"A": torque.astype(np.float32), "Tstart": -1.0, "Tinterval": 0.1}, format="4")
