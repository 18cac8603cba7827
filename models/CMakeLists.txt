file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
lcdvp_library(models ${sources})
target_link_libraries(lcdvp_models PUBLIC lcdvp::tlm_sockets PRIVATE Boost::headers)
