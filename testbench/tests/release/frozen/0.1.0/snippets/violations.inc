sc_core::sc_report_handler::set_actions("/lcdvp/write-while-busy", sc_core::SC_STOP);
