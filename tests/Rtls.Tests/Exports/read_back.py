"""Has another program read an export, and prints which of some points lie in each of its layers.

Usage: read_back.py FORMAT FOLDER STEM POINTS.json
"""
import json
import math
import os
import re
import subprocess
import sys

import numpy as np

kind, folder, stem, points_file = sys.argv[1:]
with open(points_file, encoding="ascii") as file:
    points = json.load(file)


def marks(inside):
    return "".join("1" if inside(x, y) else "0" for x, y in points)


def in_loops(loops):
    from matplotlib.path import Path
    counts = sum((Path(loop).contains_points(points) for loop in loops), np.zeros(len(points), int))
    return "".join(str(count % 2) for count in counts)


def in_circles(circles):
    return marks(lambda x, y: any(math.hypot(x - cx, y - cy) < radius for cx, cy, radius in circles))


def rendered(name, fill=False):
    from PIL import Image
    dpi, left, low, inches = 1270, -0.4, -0.2, 1.3
    picture = f"{folder}/{name}.png"
    run = subprocess.run(
        ["gerbv", "-x", "png", "-o", picture, "-B", "0", "-D", str(dpi), f"--origin={left}x{low}", "-W", f"{inches}x{inches}",
         "-b", "#000000", "-f", "#ffffffff", f"{folder}/{stem}-{name}"], check=True, capture_output=True, text=True)
    # gerbv 2.9 reports X2's attributes as unknown, and skips them, as the format tells it to.
    assert all(re.search("extension found %T[FAD]%", line) for line in run.stderr.splitlines() if line), run.stderr
    lit = np.array(Image.open(picture).convert("L")) > 127
    if fill:
        from scipy.ndimage import binary_fill_holes
        lit = binary_fill_holes(lit)
    return marks(lambda x, y: lit[int((low + inches - y / 25.4) * dpi), int((x / 25.4 - left) * dpi)])


def gerber():
    return {
        "top": rendered("F_Cu.gbr"),
        "bottom": rendered("B_Cu.gbr"),
        "outline": rendered("Edge_Cuts.gbr", fill=True),
        "drills": rendered("PTH.drl") if os.path.exists(f"{folder}/{stem}-PTH.drl") else in_circles([]),
        "masks": [rendered("F_Mask.gbr"), rendered("B_Mask.gbr")],
    }


def kicad():
    import pcbnew
    footprint = pcbnew.FootprintLoad(folder, stem)
    pads = list(footprint.Pads())

    def corners(chain):
        return [(chain.CPoint(n).x / 1e6, -chain.CPoint(n).y / 1e6) for n in range(chain.PointCount())]

    def loops(shape):
        return [corners(chain) for n in range(shape.OutlineCount())
                for chain in [shape.Outline(n), *(shape.Hole(n, m) for m in range(shape.HoleCount(n)))]]

    def copper(layer):
        each = [in_loops(loops(pad.GetEffectivePolygon())) for pad in pads if pad.IsOnLayer(layer)]
        return "".join(max(column) for column in zip(in_loops([]), *each))

    def drawn(layer):
        return in_loops([loop for item in footprint.GraphicalItems() if item.GetLayer() == layer
                         for loop in loops(item.GetPolyShape())])

    return {
        "top": copper(pcbnew.F_Cu),
        "bottom": copper(pcbnew.B_Cu),
        "outline": drawn(pcbnew.Edge_Cuts),
        "drills": in_circles([(p.GetX() / 1e6, -p.GetY() / 1e6, p.GetDrillSizeX() / 2e6) for p in pads]),
        "masks": [drawn(pcbnew.F_Mask), drawn(pcbnew.B_Mask)],
        "pads": " ".join(sorted(
            (pad.GetNumber() or "-") + "F" * pad.IsOnLayer(pcbnew.F_Cu) + "B" * pad.IsOnLayer(pcbnew.B_Cu) for pad in pads)),
        "title": footprint.GetDescription(),
    }


def dxf():
    import ezdxf
    drawing = ezdxf.readfile(f"{folder}/{stem}.dxf")
    assert not drawing.audit().has_errors and drawing.header["$INSUNITS"] == ezdxf.units.MM
    space = drawing.modelspace()
    layers = {name: in_loops([[(p.x, p.y) for p in line.points()]
                              for line in space.query(f"POLYLINE[layer=='{name.upper()}']") if line.is_closed])
              for name in ("top", "bottom", "outline")}
    return layers | {"drills": in_circles([(c.dxf.center.x, c.dxf.center.y, c.dxf.radius) for c in space.query("CIRCLE")])}


print(json.dumps({"gerber": gerber, "kicad": kicad, "dxf": dxf}[kind]()))
