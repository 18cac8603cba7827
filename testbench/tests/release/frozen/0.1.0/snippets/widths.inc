const lcdvp::board module = lcdvp::boards::hd66712_16x2();
lcdvp::display<> narrow{"narrow", module};  // 32 bits, as TLM's own default
lcdvp::display<64> wide{"wide", module};
lcdvp::display<0> loose{"loose", module};  // for loosely timed buses that state no width
bus32.socket.bind(narrow.parallel);
bus64.socket.bind(wide.parallel);
bus0.socket.bind(loose.parallel);
wide.parallel.set_rs_bit(3);  // the data register at offset 8
