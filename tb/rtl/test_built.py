"""What a short simulation cannot show: first contents, long time-outs, and where a core changes its structure."""

import pytest

from centerburst.models.exact.spike_threshold import SIGMA_BLOCK, block_samples
from centerburst.tb.sim.elaborated import elaborated

pytestmark = pytest.mark.parametrize("simulator", ["icarus"])


def case(module, parameters, wanted):
    return pytest.param(module, parameters, wanted, marks=pytest.mark.core(module), id=f"{module}-{parameters}")


def check(module, parameters, wanted):
    assert dict(zip(wanted, elaborated(module, parameters, list(wanted)), strict=True)) == wanted


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case("fts_mertz", {"samples": 201, "directions": 2}, {"settings.words[0]": 100, "settings.words[1]": 100}),
        case("fts_nonlinearity", {"bits": 8}, {f"settings.words[{n}]": (n == 1) << 29 for n in range(4)}),
    ],
)
def test_a_table_starts_as_the_manual_says(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case("fts_chain_checked", {"samples": 16, "despike": 1, "despike_sparse": 1}, {"QUIET": 1024 + 64 * 16}),
        case("fts_chain_checked", {"samples": 16, "align_reach": 1}, {"QUIET": 512 + 16 * 16}),
        case("fts_chain_checked", {"samples": 16, "coadd_rows": 1}, {"QUIET": 512 + 16 * 16}),
        case("fts_resample", {"fringe": 96}, {"LONGEST": 13 * 96 // 16 + 1}),
        case("fts_chain_axi", {"samples": 128, "doppler": 1}, {"g_plain.shell.gate.QUIET_BITS": 12}),
        case("fts_chain_axi", {"samples": 256, "doppler": 1}, {"g_plain.shell.gate.QUIET_BITS": 13}),
    ],
)
def test_a_time_out_grows_with_the_design(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case(
            "fts_mertz",
            {"points": 2048, "phase_points": 512},
            {"queue.DEPTH": 512, "g_few_more.before_queue.DEPTH": 32},
        ),
        case("fts_mertz", {"points": 1024, "phase_points": 512}, {"queue.DEPTH": 1024}),
        case("fts_mertz", {"points": 1024, "phase_points": 256}, {"queue.DEPTH": 512}),
        case("fts_rfft_reorder", {"points": 2048}, {"RAMS": 1, "g_ram[0].ram.DEPTH": 1536}),
        case("fts_rfft_reorder", {"points": 4096}, {"RAMS": 3, "g_ram[2].ram.DEPTH": 1024}),
        case("fts_rfft", {"points": 8192}, {"g_core.g_stage[1].g_butterfly.butterfly.LUT_RAM_WORDS": 64}),
        case("fts_rfft", {"points": 16384}, {"g_core.g_stage[1].g_butterfly.butterfly.LUT_RAM_WORDS": 128}),
    ],
)
def test_a_memory_is_no_larger_than_it_need_be(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case("fts_row_mean", {"bits": 8, "samples": 12}, {"SERIAL": 1, "RECIPROCAL": round(2**13 / 12)}),
        case("fts_row_mean", {"bits": 8, "samples": 11}, {"SERIAL": 0, "RECIPROCAL": round(2**13 / 11)}),
        case("fts_row_mean", {"bits": 8, "samples": 16}, {"SERIAL": 0, "RECIPROCAL": 2**13 // 16}),
        case("fts_row_mean", {"bits": 8, "samples": 2049}, {"g_serial.divide.b": 2**10}),  # it rounds up to its top bit
        case("fts_row_mean", {"bits": 8, "samples": 31}, {"SERIAL": 1, "RECIPROCAL": round(2**14 / 31)}),
    ],
)
def test_a_mean_takes_the_nearest_reciprocal_and_a_multiplier_only_where_it_must(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case(module, {"samples": samples}, {"BLOCK": block_samples(samples, SIGMA_BLOCK)})
        for module in ("fts_spike_centre", "fts_spike_wings", "fts_despike", "fts_despike_paper")
        for samples in (23, 24, 383, 1000)
    ],
)
def test_a_row_holds_three_of_the_blocks_that_share_a_sigma(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case("fts_multiply", {"a_bits": 29, "b_bits": 21}, {"X_SPARE": 4, "Y_SPARE": 3}),
        *(
            case("fts_despike_paper", {"samples": samples}, {"COUNT_BITS": bits})
            for samples, bits in ((48, 4), (104, 4), (106, 5), (7 * 2**16, 16))
        ),
        *(
            case("fts_rfft_rotator", {"bits": bits, "twiddle_bits": twiddle_bits}, {"PRODUCT_LATENCY": latency})
            for bits, twiddle_bits, latency in ((25, 18, 2), (26, 18, 4), (25, 19, 4))
        ),
    ],
)
def test_a_word_or_a_pipeline_grows_just_where_it_must(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.core("fts_corner_turn")
@pytest.mark.parametrize("size", [1, 5])
def test_bursts_are_as_wide_as_the_bus_incrementing_bufferable_and_unprivileged(size, simulator):
    fields = {"size": size, "burst": 0b01, "cache": 0b0011, "prot": 0, "id": 0}
    wanted = {f"m_axi_{channel}{name}": value for channel in ("aw", "ar") for name, value in fields.items()}
    check("fts_corner_turn", {"bits": 8, "data_bits": 8 << size}, wanted)


@pytest.mark.parametrize(
    ("module", "parameters", "wanted"),
    [
        case("fts_spike_centre", {"bits": bits}, {"threshold.g_centre.gains.WORD": max(bits + 2, 17)})
        for bits in (8, 15, 16)
    ],
)
def test_a_table_is_as_wide_as_its_files(module, parameters, wanted, simulator):
    check(module, parameters, wanted)


@pytest.mark.core("fts_corner_turn")
def test_the_banks_may_end_with_the_address_space(simulator):
    check("fts_corner_turn", {"base_page": 2**20 - 2**14}, {"LAST_PAGE": 2**20 - 1})


@pytest.mark.core("fts_chain_checked")
def test_a_recovery_fills_rows_to_the_length_of_a_spectrum(simulator):
    check("fts_chain_checked", {"samples": 16}, {"outlet.BEATS": 9})
