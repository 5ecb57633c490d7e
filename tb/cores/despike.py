from centerburst.models.exact.despike import Despike
from centerburst.tb.declaration import Core
from centerburst.tb.spike import stimulus

DECLARATION = Core(
    name=Despike.module,
    model=Despike,
    configurations={
        "short": {"bits": 12, "samples": 19, "directions": 2, "centre_taps": 5, "wing_taps": 3},
    },
    illegal=({"centre_taps": 33}, {"wing_taps": 4}, {"lanes": 3}, {"samples": 15}),
    reported={"": {"samples": 8192}},
    stimulus=stimulus.frame,
    coefficients=stimulus.despike_tables,
)
