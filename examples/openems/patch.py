"""A probe-fed patch antenna in openEMS. Reads parameters.json, and writes patch.s1p beside it. Lengths are in millimetres."""
import json
import os
import sys

import numpy as np

# openEMS 0.0.35 still uses these names, which NumPy has dropped.
np.float, np.int, np.complex = float, int, complex

from CSXCAD import ContinuousStructure
from openEMS import openEMS

with open("parameters.json", encoding="utf-8") as file:
    parameters = json.load(file)
length, width, feed = parameters["length"], parameters["width"], parameters["feed"]

board, height, eps_r = 32, 3.175, 2.2
air = 14
frequencies = np.linspace(5e9, 8e9, 151)
cell, layers, steps = (1.8, 2, 1400) if "--coarse" in sys.argv else (1.0, 4, 2400)

# openEMS tests its end criterion by the wall clock. A fixed number of steps gives the same result on every run.
fdtd = openEMS(NrTS=steps, EndCriteria=1e-30)
fdtd.SetGaussExcite(6.5e9, 3e9)
fdtd.SetBoundaryCond(["MUR"] * 6)
csx = ContinuousStructure()
fdtd.SetCSX(csx)

csx.AddMaterial("substrate", epsilon=eps_r).AddBox([-board / 2, -board / 2, 0], [board / 2, board / 2, height])
copper = csx.AddMetal("copper")
copper.AddBox([-board / 2, -board / 2, 0], [board / 2, board / 2, 0], priority=10)
copper.AddBox([-length / 2, -width / 2, height], [length / 2, width / 2, height], priority=10)

# The feed is a share of the way from the patch's centre to its edge, so that it stays on the patch.
feed_x = round(-feed * (length / 2 - 1.5), 6)
port = fdtd.AddLumpedPort(1, 50, [feed_x, 0, 0], [feed_x, 0, height], "z", excite=1, priority=5)


def lines_across(size):
    """The ends of the air and of the board, and lines about the patch's edges by the rule of thirds."""
    half = np.array([size / 2 - cell / 3, size / 2 + 2 * cell / 3, board / 2, board / 2 + air])
    return [*half, *-half]


mesh = csx.GetGrid()
mesh.SetDeltaUnit(1e-3)
mesh.AddLine("x", lines_across(length) + [feed_x])
mesh.AddLine("y", lines_across(width) + [0])
mesh.AddLine("z", [-air, *np.linspace(0, height, layers + 1), height + air])
mesh.SmoothMeshLines("all", 1.5 * cell, 1.4)

# Smoothing moves lines by rounding errors, and openEMS ignores a sheet or a port that is not exactly on one.
for axis in "xyz":
    mesh.SetLines(axis, np.round(mesh.GetLines(axis), 6))

# openEMS changes the working folder.
result, folder = os.path.abspath("patch.s1p"), os.path.abspath("fdtd")
fdtd.Run(folder, numThreads=1)
port.CalcPort(folder, frequencies)
s11 = port.uf_ref / port.uf_inc
np.savetxt(result, np.column_stack([frequencies, s11.real, s11.imag]), fmt="%.9g", header="Hz S RI R 50")
