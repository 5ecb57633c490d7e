"""The blocks of rtl/common that have benches of their own. The others are tested inside the cores."""

from centerburst.tb.declaration import Module

SKID = Module(name="fts_skid", configurations={"byte": {"bits": 8}}, illegal=({"bits": 0},))
FIFO = Module(
    name="fts_fifo",
    configurations={"least": {"bits": 8, "depth": 4}, "deep": {"bits": 12, "depth": 32}},
    illegal=({"depth": 12}, {"depth": 2}),
)
NARROW = Module(
    name="fts_narrow",
    configurations={
        "clipping": {"in_bits": 9, "shift": 3, "out_bits": 4},
        "one_bit": {"in_bits": 6, "shift": 1, "out_bits": 5},
        "extending": {"in_bits": 5, "shift": 0, "out_bits": 9},
    },
    illegal=({"shift": 24}, {"out_bits": 1}),
)
COMPLEX_MULTIPLY = Module(
    name="fts_complex_multiply",
    configurations={
        "three_by_two_limbs": {"a_bits": 36, "b_bits": 19},
        "one_tile": {"a_bits": 18, "b_bits": 2},
        "full_limbs": {"a_bits": 35, "b_bits": 52},
    },
    illegal=({"a_bits": 1}, {"b_bits": 1}),
)
CORDIC = Module(
    name="fts_cordic",
    configurations={
        "typical": {"bits": 20, "steps": 16, "angle_bits": 20},
        "more_steps_than_bits": {"bits": 6, "steps": 32, "angle_bits": 32},
    },
    illegal=({"bits": 5}, {"steps": 33}, {"angle_bits": 33}),
)
SETTINGS = Module(
    name="fts_settings",
    configurations={"checked": {"number": 5, "bits": 7, "count": 3, "parity": 1}, "single": {"bits": 32, "count": 1}},
    illegal=({"number": 16}, {"bits": 33}, {"parity": 2}),
)

DECLARATIONS = [SKID, FIFO, NARROW, COMPLEX_MULTIPLY, CORDIC, SETTINGS]
