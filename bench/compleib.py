"""Designs static gains for COMPleib plants, and compares their norms with HIFOO's.

The folder holds NAME.json for each plant (A, B1, B, C1, C, D11, D12, D21), and reference.tsv with
the columns plant and hifoo, if there are norms to compare with. Prints a Markdown table.
"""

import argparse
import csv
import json
import math
import statistics
import time
from pathlib import Path

import numpy as np

import eigenbridge as eb
from large import unit_seconds
from sdpa_file import Array

CLOSE = 0.01


def read_plant(path: Path) -> tuple[tuple[Array, Array, Array, Array], int, int]:
    """The plant, with the numbers of its measurements and controls."""
    data = {name: np.array(value) for name, value in json.loads(path.read_text()).items()}
    nmeas, ncon = len(data["C"]), data["B"].shape[1]
    plant = (
        data["A"],
        np.hstack([data["B1"], data["B"]]),
        np.vstack([data["C1"], data["C"]]),
        np.block([[data["D11"], data["D12"]], [data["D21"], np.zeros((nmeas, ncon))]]),
    )
    return plant, nmeas, ncon


def design(path: Path, *, full_order: bool, limit: float) -> eb.control.DesignResult:
    plant, nmeas, ncon = read_plant(path)
    if full_order:
        return eb.control.hinf_synthesis(plant, nmeas, ncon, time_limit=limit)
    return eb.control.fixed_order_hinf(plant, nmeas, ncon, time_limit=limit)


def reference_norms(folder: Path) -> dict[str, float]:
    table = folder / "reference.tsv"
    if not table.exists():
        return {path.stem: math.nan for path in sorted(folder.glob("*.json"))}
    with table.open(newline="") as file:
        return {row["plant"]: float(row["hifoo"]) for row in csv.DictReader(file, delimiter="\t")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="the plants to run; by default all")
    parser.add_argument("--limit", type=float, default=120, help="seconds for each design")
    parser.add_argument("--full-order", action="store_true", help="run hinf_synthesis instead")
    options = parser.parse_args()
    hifoo = reference_norms(options.folder)
    if unknown := sorted(set(options.names) - set(hifoo)):
        parser.error(f"the folder lacks {', '.join(unknown)}")

    unit = unit_seconds()
    eb.solve(eb.feasibility([eb.symmetric(2) >> 1]))  # The server starts outside the timing.
    print("| Plant | Norm | Over HIFOO's | Status | Seconds | Units |\n|---|---|---|---|---|---|")
    ratios, times = [], []
    for name in options.names or hifoo:
        began = time.perf_counter()
        path = options.folder / f"{name}.json"
        result = design(path, full_order=options.full_order, limit=options.limit)
        times.append(time.perf_counter() - began)
        ratios.append(result.norm / hifoo[name])
        cells = f"{result.norm:.7g} | {ratios[-1]:.4f} | {result.status} | {times[-1]:.2f}"
        print(f"| {name} | {cells} | {times[-1] / unit:.0f} |", flush=True)
    print(
        f"\nWithin 1% of HIFOO or better: {sum(ratio <= 1 + CLOSE for ratio in ratios)} of "
        f"{len(ratios)}. More than 1% better: {sum(ratio < 1 - CLOSE for ratio in ratios)}. "
        f"Median {statistics.median(times):.2f} s, longest {max(times):.2f} s."
    )


if __name__ == "__main__":
    main()
