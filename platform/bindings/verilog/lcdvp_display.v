// A display module for Icarus Verilog and Verilator. See docs/guides/rtl.md.
//
// The datasheets' delays are whole nanoseconds, so this file asks for no finer precision. A
// simulation that has a finer one keeps it.
`timescale 1ns / 1ns

// Icarus reaches the model through VPI, and Verilator through DPI-C.
`ifdef VERILATOR
`define LCDVP_CALL(name) lcdvp_rtl_``name
`ifdef VERILATOR_TIMING
`define LCDVP_HAS_DELAYS
`endif
`else
`define LCDVP_CALL(name) $lcdvp_``name
`define LCDVP_HAS_DELAYS
`endif

// A testbench leaves out the ports of the buses that it does not use.
`ifdef VERILATOR
`verilator_config
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'rs'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'rw'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'e'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'e2'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'wr_n'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'rd_n'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'cs_n'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'reset_n'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'db'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'scl'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'sda'*"
lint_off -rule PINMISSING -file "*" -match "*missing pin: 'sod'*"
`verilog
`endif

module lcdvp_display (rs, rw, e, e2, wr_n, rd_n, cs_n, reset_n, db, scl, sda, sod);
  /*verilator no_inline_module*/  // Inlined, it would take its parent's time unit.
  parameter BOARD = "hd66712-16x2";
  parameter BUS = "";
  parameter SETTINGS = "";
  parameter WAIVE = "";

  /*verilator lint_off WIDTH*/  // The texts differ in length.
  localparam LINES = BUS == "68-4" || BUS == "80-4" ? 4 : BUS == "68-16" || BUS == "80-16" ? 16 : 8;
  /*verilator lint_on WIDTH*/
  localparam SDA_BIT = 23, SOD_BIT = 24;

  input rs, rw, e, e2, wr_n, rd_n, cs_n, reset_n, scl;
  inout [LINES-1:0] db;
  inout sda;
  output sod;

  // Counts each occurrence of an error that is not waived.
  /*verilator lint_off MULTIDRIVEN*/  // The testbench's calls bring it up to date too.
  integer errors = 0;
  /*verilator lint_on MULTIDRIVEN*/

  // The bits are those of lcdvp_levels in <lcdvp/lcdvp.h>.
  wire [31:0] wires = {reset_n, 5'b0, e2, 1'b0, sda, scl, rd_n, wr_n, cs_n, e, rw, rs,
                       {(16 - LINES) {1'b0}}, db};
  /*verilator lint_off UNUSED*/  // The chip drives only some of the pins.
  reg [31:0] chip_level = 0, chip_driven = 0;
  /*verilator lint_on UNUSED*/
  assign db = chip_driven[0] ? chip_level[LINES-1:0] : {LINES{1'bz}};
  assign sda = chip_driven[SDA_BIT] ? chip_level[SDA_BIT] : 1'bz;
  assign sod = chip_driven[SOD_BIT] ? chip_level[SOD_BIT] : 1'bz;

`ifdef VERILATOR
  // An open port would be low here, and so active.
  tri1 rd_n, reset_n;

  import "DPI-C" function void lcdvp_rtl_open(
      string place, string board, string bus, string settings, string waivers, int lines,
      int has_delays, string json_file, output int opened);
  import "DPI-C" function void lcdvp_rtl_follow(
      int display, real now, int seen, output int level, output int driven, output real delay,
      output int count);
  import "DPI-C" function void lcdvp_rtl_text(int display, real now, int row, output string shown);
  import "DPI-C" function void lcdvp_rtl_judge(int display, real now, output int count);
  import "DPI-C" function void lcdvp_rtl_save_png(int display, real now, string file);
  import "DPI-C" function void lcdvp_rtl_set_key(
      int display, real now, int kst, int kin, int pressed);
  import "DPI-C" function void lcdvp_rtl_end(int display, real now);

  final lcdvp_rtl_end(handle(0), $realtime);
  // $fatal and $stop skip the final blocks.
  initial $c("Verilated::addExitCb([](void*) { lcdvp_rtl_end(0, ", $realtime, "); }, nullptr);");
`systemc_imp_header
extern "C" void lcdvp_rtl_end(int display, double now);
`verilog
`define LCDVP_TEXT string
`else
`define LCDVP_TEXT reg [8*1024-1:0]
`endif

`ifdef LCDVP_HAS_DELAYS
  localparam HAS_DELAYS = 1;
`else
  localparam HAS_DELAYS = 0;
`endif

  /*verilator lint_off BLKSEQ*/  // Calls into a model, not registers.
  /*verilator lint_off UNUSED*/  // Verilog-2005 has no function without an input.
  integer id;
  // The first use opens the display, since a testbench's initial block may run before ours.
  function integer handle(input unused);
    `LCDVP_TEXT place, json_file;
    begin
      if (id === 0 || ^id === 1'bx) begin
        $sformat(place, "%m");
`ifdef VERILATOR
        // A C++ testbench may have given no arguments, and a look at them would then be fatal.
        $c("Verilated::commandArgsAdd(0, nullptr);");
`endif
        if (!$value$plusargs("lcdvp_json=%s", json_file)) json_file = "";
        `LCDVP_CALL(open)(place, BOARD, BUS, SETTINGS, WAIVE, LINES, HAS_DELAYS, json_file, id);
      end
      handle = id;
    end
  endfunction
  /*verilator lint_on UNUSED*/

  // Returns a row of the glass, counted from 1, without its trailing blanks.
`ifdef VERILATOR
  function string text(input integer row);
`else
  function [8*1024-1:0] text(input integer row);
`endif
    `LCDVP_TEXT shown;
    begin
      `LCDVP_CALL(text)(handle(0), $realtime, row, shown);
      `LCDVP_CALL(judge)(handle(0), $realtime, errors);
      text = shown;
    end
  endfunction

  // Ends the simulation with a failure if there has been an error.
  task check;
    begin
      `LCDVP_CALL(judge)(handle(0), $realtime, errors);
      if (errors != 0) $fatal(1, "the display's count of errors is %0d", errors);
    end
  endtask

  task save_png(input `LCDVP_TEXT file);
    `LCDVP_CALL(save_png)(handle(0), $realtime, file);
  endtask

  task set_key(input integer kst, input integer kin, input pressed);
    `LCDVP_CALL(set_key)(handle(0), $realtime, kst, kin, {31'b0, pressed});
  endtask

  // The model asks for an alarm when its outputs will change by themselves.
  /*verilator lint_off UNUSED*/  // Without delays there are no alarms.
  integer alarms = 0, alarm = 0;
  real next_delay;
  /*verilator lint_on UNUSED*/
  reg [31:0] next_level, next_driven;

`ifdef VERILATOR
  // The edge never comes, but without one this block would count as combinational logic.
  always @(wires or chip_level or chip_driven or alarm or posedge alarms[31]) begin
    lcdvp_rtl_follow(handle(0), $realtime, wires, next_level, next_driven, next_delay, errors);
`else
  always begin
    #0;  // The wires settle first.
    $lcdvp_follow(handle(0), $realtime, wires, db, sda, next_level, next_driven, next_delay, errors);
`endif
    chip_level <= next_level;
    chip_driven <= next_driven;
`ifdef LCDVP_HAS_DELAYS
    if (next_delay > 0) begin
      alarms = alarms % 1000000 + 1;
      alarm <= #(next_delay) alarms;
    end
`endif
`ifndef VERILATOR
    @(wires or chip_level or chip_driven or alarm);
`endif
  end
  /*verilator lint_on BLKSEQ*/
endmodule

`undef LCDVP_CALL
`undef LCDVP_HAS_DELAYS
`undef LCDVP_TEXT
