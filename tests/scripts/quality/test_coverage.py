import pytest

from centerburst.scripts.quality.coverage import Counts, constant_lines, main, read_counts, unbuilt
from centerburst.tb.sim.build import COVERAGE_FILE, Design, build
from centerburst.tb.sim.runner import run_cocotb

VERILOG = """module fts_toy #(parameter integer MORE = 0) (input clk, input [1:0] a, output reg b, output reg c);
  always @(posedge clk) begin
    if (a[0]) b <= a[1] ? 1'b0 : !b;
    if (a[1]) begin
      b <= 1'b1;
    end
  end
  if (MORE != 0) begin : g_more
    always @(posedge clk) c <= b;
  end
endmodule
"""
TEST = """import os
import cocotb
from cocotb.triggers import Timer

@cocotb.test(timeout_time=100)
async def drive(dut):
    for value in os.environ["VALUES"]:
        for clk in (0, 1):
            dut.a.value, dut.clk.value = int(value), clk
            await Timer(1)
"""


@pytest.fixture
def counts(simulator, tmp_path, monkeypatch):
    """counts(values) clocks these values into `a` and leaves Verilator's counts in tmp_path / values."""
    file = tmp_path / "rtl" / "toys" / "fts_toy.v"
    file.parent.mkdir(parents=True)
    file.write_text(VERILOG)
    (tmp_path / "toy_coverage.py").write_text(TEST)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("CENTERBURST_RTL", str(tmp_path / "rtl"))

    def run(values):
        (tmp_path / values).mkdir()
        command = build(Design("fts_toy", (file,)), simulator, coverage=("line",))
        run_cocotb(command, "fts_toy", ["toy_coverage"], tmp_path / values, env={"VALUES": values})
        return tmp_path / values / COVERAGE_FILE

    return run


def test_a_process_that_needs_a_macro_is_not_missed(tmp_path):
    process = "always @(posedge clk) b <= a;"
    (tmp_path / "m.v").write_text("\n".join(["`ifdef MORE", process, "`else", process, "`endif", process]))
    assert unbuilt(Counts(), tmp_path / "m.v") == [4, 6]


def test_only_functions_that_no_logic_calls_are_left_out():
    verilog = """module m #(parameter integer N = twice(2)) ();
      function integer twice(input integer n); twice = 2 * n;
      endfunction
      function [N-1:0] inner(input a); inner = a; endfunction
      function [N-1:0] outer(input a); outer = inner(a); endfunction
      localparam integer M = twice(N) + outer(1);
      assign b = outer(a);  // not twice(a)
    endmodule"""
    assert constant_lines(verilog) == {2, 3}


@pytest.mark.parametrize("simulator", ["verilator"])
def test_a_line_that_never_ran_fails_until_another_run_reaches_it(counts, tmp_path, capsys):
    assert main([str(tmp_path)]) == 1
    assert "holds no coverage counts" in capsys.readouterr().err

    toy = read_counts([counts("01")])["fts_toy"]
    assert {line for line, reached in toy.lines.items() if not reached} == {4, 5}
    assert sorted(line for (line, _, _), reached in toy.branches.items() if not reached) == [3, 4]
    assert main([str(tmp_path)]) == 1
    assert "fts_toy is under 95% of lines: 4, 5 never ran" in capsys.readouterr().out

    counts("2")
    assert main([str(tmp_path)]) == 0
    assert main([str(tmp_path), "--full"]) == 1
    assert "no bench built fts_toy under Verilator with lines 9" in capsys.readouterr().out

    (tmp_path / "rtl" / "toys" / "fts_other.v").write_text(VERILOG)
    assert main([str(tmp_path)]) == 1
    assert "no bench built fts_other" in capsys.readouterr().out
