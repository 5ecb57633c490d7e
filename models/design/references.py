"""The cold and hot references of one sweep direction: their spectra, their noise, and the calibration they give."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from centerburst.models.arrays import Bools, Complexes, Floats, Ints
from centerburst.models.design.sweeps import Aligned, advance, wings
from centerburst.models.design.windows import find_zpd

_ROUNDING_VARIANCE = 1 / 12
_LEAST_RESPONSE = 3  # times its own noise


@dataclass(frozen=True)
class References:
    """Spectra are in the units of `rfft` of ADC codes, with the phase of the first hot row."""

    cold_views: Aligned
    hot_views: Aligned
    window: Floats
    points: int
    cold_offset: int = 0  # by how many samples the first cold row's burst came earlier than the first hot row's
    home: int = 0  # the scenes' usual shift. The references are windowed there, so that the window treats all alike

    @cached_property
    def cold_spectra(self) -> Complexes:
        return self.transform(self.cold_rows, self.home)

    @cached_property
    def hot_spectra(self) -> Complexes:
        return self.transform(self.hot_views.rows, self.home)

    @cached_property
    def cold_rows(self) -> Floats:
        return advance(self.cold_views.rows, -self.cold_offset)

    @cached_property
    def mean_rows(self) -> Floats:
        """Cold, then hot."""
        return np.stack([self.cold_rows.mean(axis=0), self.hot_views.rows.mean(axis=0)])

    @cached_property
    def cold(self) -> Complexes:
        return np.asarray(self.cold_spectra.mean(axis=0))

    @cached_property
    def hot(self) -> Complexes:
        return np.asarray(self.hot_spectra.mean(axis=0))

    @cached_property
    def zpd(self) -> int:
        return find_zpd(self.hot_views.rows[:1])

    def transform(self, rows: Floats, shift: int, bins: Ints | None = None) -> Complexes:
        """The corrected spectra of aligned rows, had they come `shift` samples early."""
        spectra = scipy.fft.rfft(advance(rows, shift) * self.window, self.points)
        bins = np.arange(spectra.shape[1]) if bins is None else bins
        return np.asarray(spectra[:, bins] * ramp(shift, bins, self.points))

    def window_loss(self, shifts: Ints) -> Floats:
        """By what share the window weighs a burst at each shift differently from the references'."""
        weights = self.window.take(self.zpd - np.append(shifts, self.home), mode="clip")
        return np.asarray(np.abs(weights[:-1] - weights[-1]) / np.abs(self.window).max())

    @cached_property
    def scatter(self) -> Complexes:
        """Each row's departure from its view's mean, scaled to the size of one row's noise. Single rows give none."""
        views = [spectra for spectra in (self.cold_spectra, self.hot_spectra) if len(spectra) > 1]
        departures = [(spectra - spectra.mean(axis=0)) / np.sqrt(1 - 1 / len(spectra)) for spectra in views]
        return np.concatenate([np.empty((0, len(self.hot)), complex), *departures])

    @cached_property
    def noise(self) -> Floats:
        """The rms noise in either part of each bin of one row: from the scatter, or failing that from the wings."""
        energy = self.window @ self.window
        rounding = _ROUNDING_VARIANCE * energy
        power = np.sum(np.abs(self.scatter) ** 2, axis=0) / max(len(self.scatter), 1)
        if power.mean() < rounding / 4:  # single rows, or copies of them
            outer = wings(self.hot_views.rows[:1])
            taper = scipy.signal.windows.hann(outer.shape[1] + 2)[1:-1]
            power = np.abs(scipy.fft.rfft(outer[0] * taper, self.points)) ** 2 * energy / (taper @ taper)
        smooth = scipy.ndimage.uniform_filter1d(power, max(self.points // 32, 1), mode="mirror")
        return np.asarray(np.sqrt(np.maximum(smooth, rounding) / 2))

    @cached_property
    def seen(self) -> Bools:
        """The bins in which hot and cold differ by clearly more than noise."""
        power = np.abs(self.hot - self.cold) ** 2
        noise = 2 * self.noise**2 * (1 / len(self.hot_spectra) + 1 / len(self.cold_spectra))
        smooth = scipy.ndimage.median_filter(power, 4 * (self.points // len(self.window)) + 1, mode="mirror")
        return np.asarray((smooth > _LEAST_RESPONSE**2 * noise) & (power > noise) & (np.arange(len(power)) > 0))

    @cached_property
    def strong_bins(self) -> Ints:
        """Where the response is at least half its peak, leaving out the drift at the lowest frequencies."""
        response = np.abs(self.hot - self.cold) * self.seen
        response[: max(self.points // 256, 2)] = response[-1] = 0
        return np.flatnonzero(response > response.max() / 2)

    def calibration(self, cold_radiance: Floats, hot_radiance: Floats) -> tuple[Complexes, Complexes]:
        """The gain and emission for which radiance = (spectrum - emission) × gain; both 0 in a blind bin."""
        usable = self.seen & (hot_radiance > cold_radiance)
        gain, emission = np.zeros((2, len(usable)), complex)
        gain[usable] = (hot_radiance - cold_radiance)[usable] / (self.hot - self.cold)[usable]
        emission[usable] = self.cold[usable] - cold_radiance[usable] / gain[usable]
        return gain, emission


def ramp(shifts: Ints | int, bins: Ints, points: int) -> Complexes:
    """What undoes each shift, in each bin."""
    return np.asarray(np.exp(-2j * np.pi / points * np.multiply.outer(shifts, bins)))
