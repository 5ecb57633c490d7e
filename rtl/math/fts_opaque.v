// Wires that Yosys does not see through, so that it takes a constant for a variable. Other tools see wires.

`timescale 1ns / 1ps
`default_nettype none

`ifdef YOSYS
(* keep_hierarchy *)
`endif
module fts_opaque #(
    parameter integer BITS = 1
) (
    input  wire [BITS-1:0] in_data,
    output wire [BITS-1:0] out_data
);
  assign out_data = in_data;
endmodule

`default_nettype wire
