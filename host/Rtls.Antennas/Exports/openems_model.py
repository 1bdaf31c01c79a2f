#!/usr/bin/env python3
"""Solves the board in model.json with openEMS, and writes its S-parameters as Touchstone.

Needs openEMS's Python bindings (on Debian: the package python3-openems, run with /usr/bin/python3).
Lengths are in millimetres.
"""
import argparse
import json
import os
import pathlib
import tempfile

import numpy as np

# openEMS 0.0.35 still uses these names, which NumPy has dropped.
np.float, np.int, np.complex = float, int, complex

from CSXCAD import ContinuousStructure
from openEMS import openEMS
from openEMS.physical_constants import C0, EPS0

HERE = pathlib.Path(__file__).resolve().parent
OHMS = 50
GROWTH = 1.4
ABSORBER_CELLS = 8
TOP_PRIORITY = 100000


def straight_edges(model, axis):
    """Copper edges across an axis, longest first, as (length, position, the way out of the copper)."""
    for loop in model["top"] + model["bottom"]:
        for a, b in zip(loop["points"], loop["points"][1:] + loop["points"][:1]):
            run = b[1 - axis] - a[1 - axis]
            if abs(a[axis] - b[axis]) < 1e-4:
                yield abs(run), a[axis], np.sign(run) * (1 if axis == 0 else -1)


def through(wanted, cell):
    """Lines through the wanted ones, the earlier winning where two crowd each other."""
    kept = []
    for line in wanted:
        if all(abs(line - other) >= 0.55 * cell for other in kept):
            kept.append(line)
    return sorted(kept)


def filled(lines, span, cell, air_cell):
    """Fills the gaps evenly, with small cells over the board's span and larger ones away from it."""
    result = [lines[0]]
    for low, high in zip(lines, lines[1:]):
        distance = max(span[0] - high, low - span[1])
        if distance < -0.3 * cell:
            sizes = np.ones(int(np.ceil((high - low) / cell - 0.05)))
        else:
            sizes = np.array(growing(cell + (GROWTH - 1) * max(distance, 0), air_cell, high - low))
            sizes = sizes[::-1] if high <= span[0] + 0.3 * cell else sizes
        result += list(low + (high - low) * np.cumsum(sizes) / sizes.sum())
    return result


def growing(first, largest, length):
    sizes = [min(first, largest)]
    while sum(sizes) < length:
        sizes.append(min(sizes[-1] * GROWTH, largest))
    return sizes


def mesh_lines(model, axis, cell):
    air_cell = C0 * 1e3 / model["band_hz"][1] / 20
    elements = [element for port in model["ports"] for element in port]
    if axis == 2:
        span = (0, model["substrate"]["thickness"])
        cell = span[1] / max(3, np.ceil(span[1] / cell))
        wanted = [*span] + [z for body in model["connector"] for z in body["z"]]
    else:
        span = (min(p[axis] for p in model["outline"]), max(p[axis] for p in model["outline"]))
        wanted = [e["start"][axis] for e in elements if e["start"][axis] == e["stop"][axis]]
        # The rule of thirds: a line a third of a cell inside each straight edge, and one two thirds outside.
        for length, at, out in sorted(straight_edges(model, axis), reverse=True):
            wanted += [at - out * cell / 3, at + out * 2 * cell / 3] if length > 2 * cell else []
        wanted += [*span] + [p[axis] for body in model["connector"] for p in body["points"]]
    lines = filled(through(wanted, cell), span, cell, air_cell)

    # Air of an eighth of the longest wavelength, within reason, and then the absorber.
    margin = min(C0 * 1e3 / model["band_hz"][0] / 8, 12 * air_cell)
    for _ in range(2):
        sizes = growing(lines[-1] - lines[-2], air_cell, margin)
        lines += list(lines[-1] + np.cumsum(sizes + sizes[-1:] * ABSORBER_CELLS))
        lines = [-line for line in reversed(lines)]
    return lines


def add_board(structure, model):
    substrate = model["substrate"]
    height, eps_r = substrate["thickness"], substrate["eps_r"]
    centre_hz = np.sqrt(np.prod(model["band_hz"], dtype=float))
    conductivity = 2 * np.pi * centre_hz * EPS0 * eps_r * substrate["tan_delta"]
    dielectric = structure.AddMaterial("substrate", epsilon=float(eps_r), kappa=float(conductivity))
    dielectric.AddLinPoly(np.transpose(model["outline"]), "z", 0, height)

    # Polygons have no holes here, so a hole is a sheet of substrate that outranks the copper.
    metal = structure.AddMetal("metal")
    for layer, z in (("bottom", 0), ("top", height)):
        for rank, loop in enumerate(model[layer]):
            (dielectric if loop["hole"] else metal).AddPolygon(np.transpose(loop["points"]), "z", z, priority=10 + rank)
    for via in model["vias"]:
        metal.AddCylinder([via["x"], via["y"], 0], [via["x"], via["y"], height], via["radius"], priority=TOP_PRIORITY)
    for body in model["connector"]:
        low, high = body["z"]
        metal.AddLinPoly(np.transpose(body["points"]), "z", low, high - low, priority=TOP_PRIORITY)


def solve_column(model, driven, frequencies, options):
    """One column of the S-matrix."""
    low, high = model["band_hz"]
    solver = openEMS(NrTS=options.steps, EndCriteria=10 ** (-options.decay_db / 10))
    solver.SetGaussExcite((low + high) / 2, max((high - low) / 2, 0.2 * (low + high)))
    solver.SetBoundaryCond([f"PML_{ABSORBER_CELLS}"] * 6)
    structure = ContinuousStructure()
    solver.SetCSX(structure)
    grid = structure.GetGrid()
    grid.SetDeltaUnit(1e-3)
    for axis in range(3):
        grid.SetLines(axis, np.round(mesh_lines(model, axis, options.cell), 6))
    add_board(structure, model)
    ports = [
        [solver.AddLumpedPort(10 * n + m + 1, OHMS * len(port), e["start"], e["stop"], "xyz"[e["axis"]],
                              int(n == driven), priority=5)
         for m, e in enumerate(port)]
        for n, port in enumerate(model["ports"])]

    with tempfile.TemporaryDirectory() as folder:
        solver.Run(folder, numThreads=options.threads)
        # openEMS has moved into the folder, and the next port's run would fail once that is gone.
        os.chdir(HERE)
        for element in (element for port in ports for element in port):
            element.CalcPort(folder, frequencies)
    volts = np.array([np.mean([e.uf_tot for e in port], axis=0) for port in ports])
    amps = np.array([np.sum([e.if_tot for e in port], axis=0) for port in ports])
    return (volts - OHMS * amps) / (volts[driven] + OHMS * amps[driven])


def write_touchstone(path, frequencies, columns):
    with open(path, "w", encoding="ascii") as file:
        file.write(f"! Simulated by openEMS\n# Hz S RI R {OHMS}\n")
        for n, frequency in enumerate(frequencies):
            matrix = np.array([column[:, n] for column in columns]).T
            rows = [matrix.T.ravel()] if len(columns) == 2 else matrix
            lines = (" ".join(f"{s.real:.8g} {s.imag:.8g}" for s in row) for row in rows)
            file.write(f"{frequency:.12g} " + "\n  ".join(lines) + "\n")


def main():
    model = json.loads((HERE / "model.json").read_text(encoding="utf-8"))
    wavelength = C0 * 1e3 / model["band_hz"][1] / np.sqrt(model["substrate"]["eps_r"])
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--cell", type=float, default=round(wavelength / 90, 3), help="cell size over the board, in mm")
    parser.add_argument("--points", type=int, default=301, help="frequencies in the result")
    parser.add_argument("--decay-db", type=float, default=40, help="stop when the energy has fallen by this much")
    parser.add_argument("--steps", type=int, default=1000000, help="stop after so many steps at the latest")
    parser.add_argument("--threads", type=int, default=0, help="0 leaves it to openEMS")
    parser.add_argument("--out", type=pathlib.Path, default=HERE / f"openems.s{len(model['ports'])}p", help="the Touchstone file")
    options = parser.parse_args()

    # openEMS changes the working folder.
    out = options.out.resolve()
    frequencies = np.linspace(*model["band_hz"], options.points)
    columns = [solve_column(model, port, frequencies, options) for port in range(len(model["ports"]))]
    write_touchstone(out, frequencies, columns)
    worst_db = 20 * np.log10(np.abs(columns[0][0]).max())
    print(f"Simulated worst S11: {worst_db:.2f} dB. Wrote {out}")


if __name__ == "__main__":
    main()
