reset = true;
wait(lcdvp::to_sc_time(front.lcd.reset_pulse()));
reset = false;
wait(25, sc_core::SC_MS);  // the HD66726 then initialises for 1000 clocks
