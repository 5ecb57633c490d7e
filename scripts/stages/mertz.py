"""The `phase` table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.figure import Figure
from pydantic import Field

from centerburst.models.arrays import Floats
from centerburst.models.design import mertz as design
from centerburst.models.design.windows import Window
from centerburst.models.exact.mertz import Mertz
from centerburst.models.reference import mertz as reference
from centerburst.scripts.report import plots
from centerburst.scripts.stages.apodize import ApodizeSettings
from centerburst.scripts.stages.base import Context, Outcome, Section, Stage, Table

_LEAST_SHORT_SIDE = 8
_LIT = 0.02  # the phase is plotted where the spectrum reaches this share of its peak


class PhaseSettings(Table):
    method: Literal["magnitude", "mertz"] = "magnitude"
    half_width: float | None = Field(default=None, ge=1)
    window: Window | None = None


@dataclass(frozen=True)
class _PhaseWindow:
    shape: Window
    half_width: float
    weights: Floats  # directions × samples


def phase_points(table: PhaseSettings, samples: int, points: int, zpd: Sequence[int]) -> int:
    """The chain's PHASE_POINTS: room for the given half-width, or for any that `plan` may choose."""
    return design.phase_points(min(table.half_width or design.HALF_WIDTHS[-1], _reach(samples, zpd)), points)


def _reach(samples: int, zpd: Sequence[int]) -> int:
    return max(design.short_side(samples, place) for place in zpd)


def plan(table: PhaseSettings, apodize: ApodizeSettings, context: Context) -> Stage:
    model, zpds = context.chain.stage(Mertz), context.zpd
    windows = np.stack([design.spectrum_window(apodize.window, model.samples, z, apodize.half_width) for z in zpds])
    short = _phase_window(table, apodize, context)
    return Stage(
        "phase",
        lambda rows: reference.mertz(rows, windows, short.weights, zpds, model.points, model.phase_points),
        model.encode(windows, short.weights, zpds),
        report=lambda outcome: _report(outcome, context, apodize, short),
    )


def _phase_window(table: PhaseSettings, apodize: ApodizeSettings, context: Context) -> _PhaseWindow:
    # A rectangle's deep negative side lobes would turn the phase over beside every strong line.
    shape = table.window or ("blackman-harris-3" if apodize.window == "rectangular" else apodize.window)
    samples, half_width = context.chain.samples, table.half_width
    if half_width is None:
        rows, step = context.incoming(), len(context.zpd)
        sweeps = enumerate(context.zpd[: len(rows)])
        half_width = max(design.fitting_half_width(rows[direction::step], shape, zpd) for direction, zpd in sweeps)
    weights = np.stack([design.phase_window(shape, samples, zpd, half_width) for zpd in context.zpd])
    return _PhaseWindow(shape, min(half_width, _reach(samples, context.zpd)), weights)


def _report(outcome: Outcome, context: Context, apodize: ApodizeSettings, short: _PhaseWindow) -> Section:
    chain = context.chain
    single_sided = any(design.is_single_sided(chain.samples, zpd, apodize.half_width) for zpd in context.zpd)
    sides = "single-sided, with a ramp" if single_sided else "double-sided"
    least = min(design.short_side(chain.samples, zpd) for zpd in context.zpd)
    too_near = f"the ZPD is {least} samples from the row's end, too near to measure the phase well"
    return Section(
        "Mertz phase correction",
        f"Each spectrum is turned by the phase of a short stretch about its ZPD. The sweeps are {sides}.",
        findings={
            "method": "mertz",
            "single_sided": single_sided,
            "window": short.shape,
            "half_width": short.half_width,
            "points": chain.phase_points,
        },
        figures=(_phase_plot(context, short),),
        summary=f"Mertz, from ±{short.half_width:g} samples; {sides}",
        warnings=(too_near,) if least < _LEAST_SHORT_SIDE else (),
    )


def _phase_plot(context: Context, short: _PhaseWindow) -> Figure:
    figure, (panel,) = plots.figure("The phase that is taken out, where there is light (float reference)")
    points, rows = context.chain.phase_points, context.incoming()
    wavenumber = np.linspace(0, context.wavenumber[-1], points // 2 + 1)
    for direction, zpd in enumerate(context.zpd[: len(rows)]):
        spectrum = reference.short_spectrum(rows[direction : direction + 1], short.weights[direction], zpd, points)[0]
        lit = np.abs(spectrum) >= _LIT * np.abs(spectrum).max()
        angles = np.full(len(spectrum), np.nan)
        angles[lit] = np.unwrap(np.angle(spectrum[lit]))
        panel.plot(wavenumber, angles, linewidth=1, label=f"row {direction}")
    panel.set(xlabel=plots.wavenumber_label(context.nyquist_cm1), ylabel="phase about the ZPD, rad")
    panel.legend()
    return figure
