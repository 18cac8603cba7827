// A Verilated master on a display's pins. With --hasty, its E pulse is too short.
#include <Vhasty.h>
#include <Vpatient.h>

#include <iostream>

#include <lcdvp/display.hpp>
#include <lcdvp/pin_transactor.hpp>

template <class Master>
int simulate() {
  sc_core::sc_clock clk{"clk", 20, sc_core::SC_NS};
  sc_core::sc_signal<bool> reset{"reset", true}, rs, rw, e, master_drives, done;
  sc_core::sc_signal<std::uint32_t> to_chip, from_chip;

  Master master{"master"};
  master.clk(clk);
  master.reset(reset);
  master.lcd_rs(rs);
  master.lcd_rw(rw);
  master.lcd_e(e);
  master.db_out(to_chip);
  master.db_oe(master_drives);
  master.db_in(from_chip);
  master.done(done);

  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
  lcdvp::two_state_transactor<> pins{"pins", lcd.bus(), lcd.log()};
  pins.parallel.bind(lcd.parallel);
  pins.rs(rs);
  pins.rw(rw);
  pins.e(e);
  pins.db_in(to_chip);
  pins.db_out(from_chip);
  pins.master_oe(master_drives);

  sc_core::sc_start(100, sc_core::SC_NS);
  reset = false;
  sc_core::sc_start(1, sc_core::SC_MS);
  master.final();

  std::cout << lcd.text().front() << (lcd.violations().empty() ? "passed\n" : "failed\n");
  return lcd.violations().empty() ? 0 : 1;
}

int sc_main(int argc, char* argv[]) {
  return argc > 1 && argv[1] == std::string{"--hasty"} ? simulate<Vhasty>() : simulate<Vpatient>();
}
