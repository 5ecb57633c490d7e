"""The four methods that Yu et al. (2020) compare theirs with, in section 3.2.

The paper gives no parameters. The filters use its own 9 × 1 window, which leaves the fringe along a row unsmeared.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage
from skimage.restoration import denoise_tv_chambolle

from centerburst.models.arrays import Floats
from centerburst.models.reference.spike_column import column_median


def mean_filter(frame: ArrayLike) -> Floats:
    return np.asarray(ndimage.uniform_filter(np.asarray(frame, dtype=np.float64), (9, 1), mode="mirror"))


def median_filter(frame: ArrayLike) -> Floats:
    return column_median(frame)


def total_variation(frame: ArrayLike, weight: float = 0.25) -> Floats:
    """Chambolle's denoising; `weight` is relative to the frame's mean."""
    image = np.asarray(frame, dtype=np.float64)
    return np.asarray(denoise_tv_chambolle(image, weight * abs(image.mean())))  # type: ignore[no-untyped-call]


def global_threshold(frame: ArrayLike, multiple: float = 2.5) -> Floats:
    """A pixel over the frame's mean by `multiple` of its σ becomes the mean of the other eight in its window."""
    image = np.asarray(frame, dtype=np.float64)
    return np.where(image > image.mean() + multiple * image.std(), (9 * mean_filter(image) - image) / 8, image)
