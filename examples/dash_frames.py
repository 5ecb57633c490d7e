"""Writes the simulated frames that dash.toml names into the folder dash/ beside this file."""

from pathlib import Path

import numpy as np
import tifffile

from centerburst.models.instruments.dash import Dash, struck

ROWS = 128
BIAS = 60  # codes

rng = np.random.default_rng(1)
instrument = Dash(snr=55.70, phase=2.9, tilt=0.004)  # the phase passes π on the way down
height = np.linspace(1, 0, ROWS)
wind = 120 * height * np.sin(3 * np.pi * height)
airglow = 0.6 + np.exp(-(((height - 0.4) / 0.25) ** 2))

# The detector's response falls off to the sides, and differs from column to column and from pixel to pixel.
across = np.linspace(-1, 1, instrument.samples)
gain = (1 - 0.2 * across**2) * rng.normal(1, 0.05, instrument.samples) * rng.normal(1, 0.005, (ROWS, across.size))

hits = instrument.random_hits(rng.integers(ROWS, size=40), rng, tallest=2)
frames = {
    "dark": np.full(gain.shape, BIAS),  # the two flat-field views stand for means of many exposures
    "flat": np.rint(BIAS + 3000 * gain),
    "zero_wind": BIAS + instrument.expose(gain * instrument.fringes(ROWS, brightness=4), rng),
    "scene": BIAS + struck(instrument.expose(gain * instrument.fringes(ROWS, wind, airglow), rng), hits),
}

folder = Path(__file__).parent / "dash"
folder.mkdir(exist_ok=True)
for name, frame in frames.items():
    tifffile.imwrite(folder / f"{name}.tif", frame.astype(np.uint16))
np.savetxt(folder / "planted_wind.txt", wind, "%.3f", header="m/s, one line a row")
print(f"Wrote {', '.join(frames)} and the planted wind to {folder}")
