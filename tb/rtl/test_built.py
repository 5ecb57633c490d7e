"""What a short simulation cannot show: first contents, long time-outs, and where a core changes its structure."""

import pytest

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
        case("fts_chain_axi", {"samples": 128, "doppler": 1}, {"g_plain.shell.gate.QUIET_BITS": 12}),
        case("fts_chain_axi", {"samples": 256, "doppler": 1}, {"g_plain.shell.gate.QUIET_BITS": 13}),
    ],
)
def test_a_time_out_grows_with_the_chain(module, parameters, wanted, simulator):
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
        case("fts_row_mean", {"bits": 8, "samples": 31}, {"SERIAL": 1, "RECIPROCAL": round(2**14 / 31)}),
    ],
)
def test_a_mean_takes_the_nearest_reciprocal_and_a_multiplier_only_where_it_must(module, parameters, wanted, simulator):
    check(module, parameters, wanted)
