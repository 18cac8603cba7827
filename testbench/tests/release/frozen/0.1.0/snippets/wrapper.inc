struct lcd_peripheral : sc_core::sc_module {
  tlm::tlm_target_socket<> in{"in"};
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66712_16x2()};
  SC_CTOR(lcd_peripheral) { in.bind(lcd.parallel); }
};
