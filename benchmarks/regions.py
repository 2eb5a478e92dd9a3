"""The CPU time to read a map of regions, whose borders were each rounded by themselves.

python benchmarks/regions.py
"""

import tempfile
import time
from pathlib import Path

import numpy as np
import shapely

from tile_export.readers.sheet import read_sheet

SIDE = 240.0


def regions(across: int, steps: int, jitter: float) -> str:
    """A grid of fills with wavy borders, and `steps` segments along each side of each."""
    generator, t = np.random.default_rng(0), np.arange(steps) / steps
    square = np.concatenate([t, 1 + 1j * t, 1 + 1j - t, 1j - 1j * t])
    paths = []
    for row, column in np.ndindex(across, across):
        z = (square + column + 1j * row) * SIDE / across + 10 + 10j
        points = np.c_[z.real + np.sin(z.imag), z.imag + np.sin(z.real)]
        points += generator.uniform(-jitter, jitter, points.shape)
        paths.append(f'<path d="M{" ".join(f"{value:.3f}" for value in points.ravel())}Z"/>')
    size = 'width="260mm" height="260mm" viewBox="0 0 260 260"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(paths)}</svg>'


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "map.svg")
        for across, steps, jitter in ((5, 100, 0.03), (10, 40, 0.03), (10, 60, 0.003)):
            file.write_text(regions(across, steps, jitter))
            for fit in (None, (300.0, 300.0)):
                start = time.process_time()
                sheet, _ = read_sheet(file, None, fit)
                seconds = time.process_time() - start
                holes = shapely.get_num_interior_rings(
                    shapely.get_parts(sheet.polygon(0.005))
                ).sum()
                print(
                    f"{across**2} regions, {4 * steps * across**2:,} segments, "
                    f"{'fitted' if fit else 'own size'}: {seconds:.1f} s, {holes} holes"
                )


if __name__ == "__main__":
    main()
