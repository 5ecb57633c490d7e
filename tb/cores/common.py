"""The blocks of rtl/common that have benches of their own. The others are tested inside the cores."""

from centerburst.tb.bench.declaration import Module

SKID = Module(name="fts_skid", configurations={"byte": {"bits": 8}}, illegal=({"bits": 0},))
FIFO = Module(
    name="fts_fifo",
    configurations={"least": {"bits": 8, "depth": 4}, "deep": {"bits": 12, "depth": 32, "guarded": 1}},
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
    configurations={"two_limbs": {"a_bits": 23, "b_bits": 7, "multiplier_bits": 18}},
    illegal=({"a_bits": 1}, {"b_bits": 1}),
)
MULTIPLY = Module(
    name="fts_multiply",
    configurations={
        "spare_bits_on_both_sides": {"a_bits": 52, "b_bits": 39},
        "one_tile": {"a_bits": 2, "b_bits": 18},
        "full_limbs": {"a_bits": 35, "b_bits": 52, "multiplier_bits": 18},
        "swapped": {"a_bits": 17, "b_bits": 28, "multiplier_bits": 27},
    },
    illegal=({"multiplier_bits": 17},),
)
MULTIPLY_CONSTANT = Module(
    name="fts_multiply_constant",
    configurations={
        "eleven_digits": {"a_bits": 27, "b_bits": 31, "b": 652032874},
        "most_digits": {"a_bits": 9, "b_bits": 32, "b": 0x6AAAAAAB},
        "all_ones": {"a_bits": 2, "b_bits": 32, "b": 2**31 - 1},
        "one_digit": {"a_bits": 5, "b_bits": 5, "b": 8},
    },
    illegal=({"b": 0}, {"b": 2**17}),
)
MULTIPLY_GAIN = Module(
    name="fts_multiply_gain",
    configurations={
        "long": {"a_bits": 20, "b_bits": 30, "b": 0x0A0_0357 << 2, "multiplier_bits": 18},
        "negative": {"a_bits": 5, "b_bits": 12, "b": 2**12 - 40},
        "full": {"a_bits": 5, "b_bits": 6, "b": 31},
        "odd": {"a_bits": 5, "b_bits": 8, "b": 21},
        "least": {"a_bits": 5, "b_bits": 6, "b": 32},
        "top_bit": {"a_bits": 5, "b_bits": 6, "b": 16},
        "zero": {"a_bits": 2, "b_bits": 2, "b": 0},
    },
)
DELAY = Module(
    name="fts_delay",
    configurations={
        "three": {"bits": 5, "length": 3},
        "one": {"bits": 3, "length": 1},
        "wire": {"bits": 2, "length": 0},
    },
)
RAM = Module(
    name="fts_ram",
    configurations={
        "filled": {"bits": 32, "depth": 300, "init": 1, "fill": 0x7FFF_00FD, "used_from": 2, "used_to": 30}
    },
)
LOOKUP = Module(
    name="fts_lookup",
    configurations={
        "per_beat": {
            "number": 9,
            "bits": 32,
            "beats": 5,
            "rows": 3,
            "per_beat": 1,
            "flag_latency": 6,
            "fill": 6,
            "parity": 1,
        },
        "per_row": {"number": 0, "bits": 9, "beats": 4, "rows": 2, "per_beat": 0, "flag_latency": 4},
    },
)
ROW_BUFFER = Module(
    name="fts_row_buffer",
    configurations={
        "fullest": {"bits": 10, "samples": 8, "summary_bits": 6},
        "one_over": {"bits": 10, "samples": 9, "summary_bits": 6},
        "short": {"bits": 10, "samples": 3, "summary_bits": 6},
    },
)
CORDIC = Module(
    name="fts_cordic",
    configurations={
        "typical": {"bits": 20, "steps": 16, "angle_bits": 20},
        "seven": {"bits": 7, "steps": 4, "angle_bits": 8},
        "eight": {"bits": 8, "steps": 4, "angle_bits": 8},
        "more_steps_than_bits": {"bits": 6, "steps": 32, "angle_bits": 32},
    },
    illegal=({"bits": 5}, {"steps": 33}, {"angle_bits": 33}),
)
SETTINGS = Module(
    name="fts_settings",
    configurations={
        "checked": {"number": 5, "bits": 8, "count": 4, "fill": 0x13_06_C1_03, "parity": 1},
        "odd": {"bits": 7, "count": 3},
        "single": {"bits": 32, "count": 1},
    },
    illegal=({"number": 16}, {"bits": 33}, {"parity": 2}),
)

DECLARATIONS = [
    SKID,
    FIFO,
    NARROW,
    MULTIPLY,
    MULTIPLY_CONSTANT,
    MULTIPLY_GAIN,
    COMPLEX_MULTIPLY,
    CORDIC,
    DELAY,
    RAM,
    LOOKUP,
    ROW_BUFFER,
    SETTINGS,
]
