from centerburst.models.exact.spike_repair import SpikeRepair
from centerburst.tb.declaration import Core
from centerburst.tb.spike import stimulus

DECLARATION = Core(
    name=SpikeRepair.module,
    model=SpikeRepair,
    configurations={
        "two_lanes": {"samples": 70, "lanes": 2, "parity": 1},
    },
    illegal=({"bits": 26}, {"samples": 15}, {"lanes": 3}),
    reported={"": {"samples": 8192}},
    stimulus=stimulus.frame,
    coefficients=stimulus.repair_tables,
)
