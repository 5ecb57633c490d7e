"""Writes the simulated views that sounder.toml names."""

from pathlib import Path

import numpy as np

from centerburst.models.instruments.sounder import COLD_K, HOT_K, Slip, Sounder, scan_line

folder = Path(__file__).resolve().parent.parent / "build" / "sounder"
folder.mkdir(parents=True, exist_ok=True)
sounder = Sounder()
np.save(folder / "cold.npy", sounder.view([COLD_K] * 8))
np.save(folder / "hot.npy", sounder.view([HOT_K] * 8))
np.save(folder / "scan_line.npy", scan_line(sounder, {9: Slip(lost=1, at=300), 22: Slip(lost=-2, at=40)})[0])
print(f"Wrote cold.npy, hot.npy and scan_line.npy in {folder}")
