"""Writes the sweeps that despike.toml reads: clean ones to train on, and others with spikes in them."""

from pathlib import Path

import numpy as np

from centerburst.models.instruments.long_wave import LongWave, with_spikes

folder = Path(__file__).parent / "spikes"
folder.mkdir(exist_ok=True)
instrument = LongWave()
spiky = with_spikes(instrument.sweeps(4, seed=2), [700, 4090, 6000], [300, -1500, 70000])
np.save(folder / "clean.npy", instrument.sweeps(2, seed=1))
np.save(folder / "spiky.npy", with_spikes(spiky, 2500, 5000, shape=[0.5, 1, 0.5]))
