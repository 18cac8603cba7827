lcdvp::board left_module = lcdvp::boards::hd66726_16x5(), right_module = left_module;
right_module.id = 1;
lcdvp::display<> left{"left", left_module};     // answers at 0x38 and 0x39
lcdvp::display<> right{"right", right_module};  // at 0x3A and 0x3B
lcdvp::display<> status{"status", lcdvp::boards::hd66712_24x2()};
i2c.socket.bind(left.addressed);  // a multi_passthrough_initiator_socket
i2c.socket.bind(right.addressed);
bus.socket.bind(status.parallel);
