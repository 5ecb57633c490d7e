from centerburst.tb.bench.declaration import Module

DECLARATION = Module(
    name="fts_ring_delay",
    configurations={
        "least_ring": {"bits": 8, "length": 8},
        "one_over": {"bits": 8, "length": 10},
        "most_registers": {"bits": 7, "length": 9},
        "short": {"bits": 16, "length": 7},
    },
)
