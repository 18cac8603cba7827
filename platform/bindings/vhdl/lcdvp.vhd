-- What a VHDL testbench may ask of an lcdvp_display. See docs/guides/vhdl.md.
package lcdvp is
  -- A process that changes a display drives its probe with zeros, and so the highest value wins.
  type lcdvp_naturals is array (natural range <>) of natural;
  function lcdvp_highest(values : lcdvp_naturals) return natural;
  subtype lcdvp_counter is lcdvp_highest natural;

  type lcdvp_probe is record
    id : lcdvp_counter;
    errors : lcdvp_counter;
    violation, word, line : lcdvp_counter;  -- Each counts its events.
  end record;

  function lcdvp_data_lines(bus_kind : string) return positive;

  impure function lcdvp_text(lcd : lcdvp_probe; row : integer) return string;
  impure function lcdvp_count(lcd : lcdvp_probe; rule : string) return natural;
  impure function lcdvp_state(lcd : lcdvp_probe; name : string) return integer;
  impure function lcdvp_peek(lcd : lcdvp_probe; address : natural) return natural;
  impure function lcdvp_volts(lcd : lcdvp_probe; pin : string) return real;
  impure function lcdvp_grey(lcd : lcdvp_probe; com, seg : string) return real;
  impure function lcdvp_violation_text(lcd : lcdvp_probe; field : string) return string;
  impure function lcdvp_word_text(lcd : lcdvp_probe; field : string) return string;
  impure function lcdvp_word_value(lcd : lcdvp_probe; field : string) return integer;

  procedure lcdvp_check(lcd : lcdvp_probe);
  procedure lcdvp_check_strict(lcd : lcdvp_probe);
  procedure lcdvp_save_png(lcd : lcdvp_probe; name : string);
  procedure lcdvp_watch_words(signal lcd : in lcdvp_probe);
  procedure lcdvp_set_key(signal lcd : inout lcdvp_probe; kst, kin : integer; pressed : boolean);
  procedure lcdvp_adjust(signal lcd : inout lcdvp_probe; name : string; value : real);
  procedure lcdvp_inject_fault(signal lcd : inout lcdvp_probe; fault : string);
  procedure lcdvp_clear_faults(signal lcd : inout lcdvp_probe);
end package;

use work.lcdvp_bridge.number_of, work.lcdvp_bridge.text_of;

package body lcdvp is
  function lcdvp_highest(values : lcdvp_naturals) return natural is
    variable highest : natural := 0;
  begin
    for place in values'range loop
      if values(place) > highest then
        highest := values(place);
      end if;
    end loop;
    return highest;
  end function;

  function lcdvp_data_lines(bus_kind : string) return positive is
  begin
    if bus_kind = "68-4" or bus_kind = "80-4" then
      return 4;
    elsif bus_kind = "68-16" or bus_kind = "80-16" then
      return 16;
    end if;
    return 8;
  end function;

  procedure tell(lcd : lcdvp_probe; name : string; texts : string := "";
                 first, second, third : real := 0.0) is
    constant unused : real := number_of(lcd.id, name, texts, first, second, third);
  begin
  end procedure;

  -- The transaction wakes the display, whose outputs may have changed.
  procedure change(signal lcd : inout lcdvp_probe; name : string; texts : string := "";
                   first, second, third : real := 0.0) is
  begin
    tell(lcd, name, texts, first, second, third);
    lcd.id <= 0;
  end procedure;

  impure function lcdvp_text(lcd : lcdvp_probe; row : integer) return string is
  begin
    return text_of(lcd.id, "text", "", real(row));
  end function;

  impure function lcdvp_count(lcd : lcdvp_probe; rule : string) return natural is
  begin
    return natural(number_of(lcd.id, "count", rule));
  end function;

  impure function lcdvp_state(lcd : lcdvp_probe; name : string) return integer is
  begin
    return integer(number_of(lcd.id, "state", name));
  end function;

  impure function lcdvp_peek(lcd : lcdvp_probe; address : natural) return natural is
  begin
    return natural(number_of(lcd.id, "peek", "", real(address)));
  end function;

  impure function lcdvp_volts(lcd : lcdvp_probe; pin : string) return real is
  begin
    return number_of(lcd.id, "volts", pin);
  end function;

  impure function lcdvp_grey(lcd : lcdvp_probe; com, seg : string) return real is
  begin
    return number_of(lcd.id, "grey", com & NUL & seg);
  end function;

  impure function lcdvp_violation_text(lcd : lcdvp_probe; field : string) return string is
  begin
    return text_of(lcd.id, "violation_text", field);
  end function;

  impure function lcdvp_word_text(lcd : lcdvp_probe; field : string) return string is
  begin
    return text_of(lcd.id, "word_text", field);
  end function;

  impure function lcdvp_word_value(lcd : lcdvp_probe; field : string) return integer is
  begin
    return integer(number_of(lcd.id, "word_value", field));
  end function;

  procedure lcdvp_check(lcd : lcdvp_probe) is
  begin
    assert number_of(lcd.id, "check") /= 0.0
      report "the display's count of errors is " & integer'image(integer(number_of(lcd.id, "errors")))
      severity failure;
  end procedure;

  procedure lcdvp_check_strict(lcd : lcdvp_probe) is
  begin
    assert number_of(lcd.id, "check", "", 1.0) /= 0.0
      report "the display has an error or a warning" severity failure;
  end procedure;

  procedure lcdvp_save_png(lcd : lcdvp_probe; name : string) is
  begin
    tell(lcd, "save_png", name);
  end procedure;

  procedure lcdvp_watch_words(signal lcd : in lcdvp_probe) is
  begin
    if lcd.id = 0 then
      wait for 0 ns;  -- At time zero, the display has yet to drive its probe.
    end if;
    tell(lcd, "watch_words");
  end procedure;

  procedure lcdvp_set_key(signal lcd : inout lcdvp_probe; kst, kin : integer; pressed : boolean) is
  begin
    change(lcd, "set_key", "", real(kst), real(kin), real(boolean'pos(pressed)));
  end procedure;

  procedure lcdvp_adjust(signal lcd : inout lcdvp_probe; name : string; value : real) is
  begin
    change(lcd, "adjust", name, value);
  end procedure;

  procedure lcdvp_inject_fault(signal lcd : inout lcdvp_probe; fault : string) is
  begin
    change(lcd, "inject_fault", fault);
  end procedure;

  procedure lcdvp_clear_faults(signal lcd : inout lcdvp_probe) is
  begin
    change(lcd, "clear_faults");
  end procedure;
end package body;
