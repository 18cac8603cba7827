sc_core::sc_signal<sc_dt::sc_logic> rs, rw, e;
sc_core::sc_vector<sc_core::sc_signal_resolved> db{"db", 8};

lcdvp::pin_transactor<> pins{"pins", lcd.bus(), lcd.log()};
pins.parallel.bind(lcd.parallel);  // or serial
pins.rs(rs);
pins.rw(rw);
pins.e(e);
pins.db(db);  // one for each wired line, from the lowest
