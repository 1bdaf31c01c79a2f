"""Overlays measurement, openEMS and rtls for the benchmark 'boards', and prints each curve's features.

Usage: plot_boards.py RESULTS REFERENCE_BOARDS PICTURE
"""
import json
import pathlib
import sys

import matplotlib

matplotlib.use("Agg")
import matplotlib.pyplot as plt
import numpy as np

results, reference, picture = map(pathlib.Path, sys.argv[1:])


def curve(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)


def dips(ghz, db, below):
    return ghz[1:-1][(db[1:-1] < db[:-2]) & (db[1:-1] <= db[2:]) & (db[1:-1] < below)]


panels = [
    ("patch", "Patch (Sheen et al. 1990)", "S11", -30, lambda ghz, db: dips(ghz, db, -15)[:1]),
    ("lowpass", "Low-pass filter (Sheen et al. 1990)", "S21", -50, lambda ghz, db: dips(ghz, db, -30)),
    ("disc", "Disc monopole (Liang et al. 2005)", "S11", -35, lambda ghz, db: ghz[db < -10][:1]),
]
styles = {
    "-openems": dict(label="openEMS, simulated", color="#e69f00", linestyle="--"),
    "": dict(label="rtls, normal mesh, simulated", color="#0072b2"),
    "-sma": dict(label="rtls with the SMA body, simulated", color="#009e73", linestyle=":"),
}
figure, axes = plt.subplots(1, 3, figsize=(12, 4), layout="constrained")
for axis, (name, title, quantity, floor, features) in zip(axes, panels):
    for path in sorted(results.glob(f"{name}*.csv")):
        print(f"{path.stem:18} {np.round(features(*curve(path)), 3)} GHz")
        if style := styles.get(path.stem[len(name):]):
            axis.plot(*curve(path), **style)
    axis.set(title=title, xlabel="Frequency (GHz)", ylabel=f"|{quantity}| (dB)", xlim=(2, 11), ylim=(floor, 1))
    axis.grid(color="#dde1e6")

measured = dict(color="black", marker="o", markersize=3.5, linestyle="", label="measured")
axes[0].plot(*curve(reference / "sheen-1990-patch/measured_s11.csv"), **measured)
axes[1].plot(*curve(reference / "sheen-1990-lowpass/measured_s21.csv"), **measured)
edges = json.loads((reference / "liang-2005-disc/reference.json").read_text())["minus10db_band_ghz"]["measured"]
axes[2].plot(edges, [-10, -10], **measured)
figure.legend(*axes[2].get_legend_handles_labels(), loc="lower center", ncols=4, frameon=False)
figure.get_layout_engine().set(rect=(0, 0.08, 1, 0.92))
picture.parent.mkdir(parents=True, exist_ok=True)
figure.savefig(picture, dpi=100)
