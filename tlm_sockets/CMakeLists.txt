file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
lcdvp_library(tlm_sockets ${sources})
target_link_libraries(lcdvp_tlm_sockets PUBLIC lcdvp::systemc)
