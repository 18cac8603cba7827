struct keypad_display : sc_core::sc_module {
  sc_core::sc_in<bool> reset{"reset"};
  sc_core::sc_out<bool> irq{"irq"};
  sc_core::sc_signal<bool> reset_n{"reset_n", true}, irq_n{"irq_n", true};
  lcdvp::display<> lcd{"lcd", lcdvp::boards::hd66726_16x5()};

  SC_CTOR(keypad_display) {
    lcd.reset_n(reset_n);
    lcd.irq_n(irq_n);
    SC_METHOD(invert);
    sensitive << reset << irq_n;
  }
  void invert() {
    reset_n = !reset;
    irq = !irq_n;
  }
};
