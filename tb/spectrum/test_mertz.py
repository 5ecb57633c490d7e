import cocotb
import numpy as np
import pytest
from cocotb.triggers import ClockCycles

from centerburst.models.exact.mertz import Mertz
from centerburst.models.stream import Flag, Frame
from centerburst.tb.beats import beats_of
from centerburst.tb.bench import StreamBench
from centerburst.tb.bulk import Bulk
from centerburst.tb.contract import bench_case
from centerburst.tb.cores.mertz import DECLARATION, loud_and_quiet_rows
from centerburst.tb.regression import bench_test
from centerburst.tb.stimulus import random_tables

pytestmark = pytest.mark.core("fts_mertz")
test_rtl = bench_test(DECLARATION, __file__)
