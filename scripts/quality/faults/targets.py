"""The designs of the fault campaigns, at sizes that simulate quickly."""

from centerburst.models.exact.adc_input import AdcInput
from centerburst.models.exact.chain import Chain, Phase
from centerburst.models.exact.chain_axi import ChainAxi
from centerburst.models.exact.chain_checked import ChainChecked
from centerburst.models.exact.corner_turn import CornerTurn
from centerburst.models.exact.joined import rewrapped
from centerburst.models.exact.model import Model
from centerburst.models.exact.resample import Resample
from centerburst.scripts.quality.small_chains import SMALL_CHAINS
from centerburst.tb.cores import resample

_PLAIN = SMALL_CHAINS | {"mertz": Chain(bits=10, samples=32, phase=Phase.MERTZ, directions=2, parity=1)}
_CHECKED = {f"checked_{name}": rewrapped(chain, ChainChecked) for name, chain in _PLAIN.items()}

TARGETS: dict[str, Model] = {
    **_PLAIN,
    **_CHECKED,
    "sums": Chain(bits=8, samples=16, directions=2, doppler=1, align_reach=4, coadd_rows=2, parity=1),
    "axi": ChainAxi(bits=8, samples=8, nuc=1, nuc_rows=2, doppler=1, queue_depth=4),
    "checked_axi": ChainAxi(bits=8, samples=16, nuc=1, nuc_rows=2, queue_depth=4, checked=1),
    "adc_input": AdcInput(bits=8, samples=64, depth=16),  # a flipped pointer replays up to twice the depth
    "resample": Resample(**resample.DECLARATION.configurations["four"]),
    "corner_turn": CornerTurn(pixels=10, steps=4, tile=4, depth=16),
}
GROUPS = {"plain": list(_PLAIN), "checked": list(_CHECKED)}
"""The same four chains, for which one share of silently wrong flips is given."""
