// An HD44780U whose master does what +mode says. test_scoreboard.py checks what it prints.
`timescale 1ns / 1ps

module bench;
  reg [8*16-1:0] mode;
  reg rs = 0, e = 0, osc1 = 0;
  reg [7:0] data = 0;
  wire [7:0] db = data;
  wire cl1, cl2;
  integer shifts = 0;
  real began;

  lcdvp_display #(.BOARD("hd44780-16x2"), .DRIVE("line"), .EXTENSION(1), .WAIVE("bus-timing:tAS"))
      lcd (.rs(rs), .e(e), .db(db), .cl1(cl1), .cl2(cl2), .osc1(osc1));

  task strobe(input is_data, input [7:0] value, input integer set_up);
    begin
      {rs, data} = {is_data, value};
      #(set_up) e = 1;
      #500 e = 0;
      #500;
    end
  endtask
  task send(input is_data, input [7:0] value);
    begin
      strobe(is_data, value, 500);
      #100_000;
    end
  endtask

  initial forever #2500 if (mode != "no_clock" || $time < 1_000_000) osc1 = !osc1;
  event last_strobe;
  always @(last_strobe) #500 e = 0;
  always @(negedge cl2) shifts = shifts + 1;
  always @(lcd.violation) $display("heard %0s %0s", lcd.violation_text("severity"),
                                   lcd.violation_text("rule"));
  always @(lcd.word) begin
    $display("word %0d %0d %0d %0s", lcd.word_value("rs"), lcd.word_value("value"),
             lcd.word_value("lost"), lcd.word_text("instruction"));
    if (lcd.word_text("instruction") == "function set") $display("N %0d", lcd.word_value("N"));
  end

  task look;
    begin
      $display("board %0d %0d %0d %0d", lcd.state("AC"), lcd.peek('h1000),
               $rtoi(lcd.grey("COM1", "SEG1")), $rtoi(lcd.grey("COM1", "SEG2")));
      lcd.inject_fault("swap SEG1 SEG2");
      $display("swapped %0d %0d", $rtoi(lcd.grey("COM1", "SEG1")), $rtoi(lcd.grey("COM1", "SEG2")));
      lcd.clear_faults;
      lcd.adjust("vcc", 4.75);
      #1 $display("VCC %0d", $rtoi(1e3 * lcd.line.VCC));
      @(posedge cl1) #1 shifts = 0;
      began = $realtime;
      @(posedge cl1) #1 $display("line %0d %0d", $rtoi(($realtime - began) / 1000 + 0.5), shifts);
    end
  endtask

  initial begin
    if (!$value$plusargs("mode=%s", mode)) mode = "";
    if (mode == "hasty") lcd.watch_words;
    #20_000;
    if (mode != "silent" && mode != "silent_strict") begin
      send(0, 8'h38);
      if (mode != "dark" && mode != "dark_strict") send(0, 8'h0C);
      strobe(1, "H", mode == "waived" ? 10 : 500);
    end
    if (mode == "last_edge" || mode == "last_check") begin
      e = 1;
      ->last_strobe;
      @(negedge e) if (mode == "last_check") lcd.check;
      $display("the end");
      $finish;
    end
    if (mode == "pale") #(64'd10_000_000) lcd.adjust("v0", 1.9);
    if (mode == "hasty" || mode == "hasty_check") repeat (2) strobe(1, "i", 500);
    #100_000 $display("count %0d %0d", lcd.count("write-while-busy"), lcd.count("bus-timing:tAS"));
    if (mode == "look") look;
    if (mode == "no_clock") #3_000_000;
    if (mode == "wrong_pin") $display(lcd.volts("VLOUT"));
    if (mode == "silent_strict" || mode == "dark_strict" || mode == "look" || mode == "pale")
      lcd.check_strict;
    if (mode == "hasty_check" || mode == "silent" || mode == "dark") lcd.check;
    $display("the end");
    $finish;
  end
endmodule
