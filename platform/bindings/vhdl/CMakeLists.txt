lcdvp_simulator_library(ghdl MODULE)

# GHDL takes at most 32 characters for a library's name, and some back ends hand it to the linker.
find_file(LCDVP_GHDL_LIBC libc.so.6 PATHS /lib/${CMAKE_LIBRARY_ARCHITECTURE} /lib64 /lib
          NO_DEFAULT_PATH)
mark_as_advanced(LCDVP_GHDL_LIBC)
set(libc libc.so.6)
string(LENGTH "${LCDVP_GHDL_LIBC}" length)
if(LCDVP_GHDL_LIBC AND length LESS_EQUAL 32)
  set(libc ${LCDVP_GHDL_LIBC})
endif()

list(LENGTH lcdvp_line_pins line_pin_count)
target_compile_definitions(lcdvp_ghdl PRIVATE LCDVP_LINE_PINS=${line_pin_count})
lcdvp_for_each_pin(line_signals "    signal NAME : real := 0.0;")
lcdvp_for_each_pin(line_updates "      NAME <= volts(SLOT);")
string(HEX "${lcdvp_prefix}" prefix_in_hex)
set(folder ${lcdvp_prefix}/share/lcdvp/vhdl)
foreach(name lcdvp_place lcdvp_bridge lcdvp_display)
  configure_file(${name}.vhd.in ${folder}/${name}.vhd @ONLY)
endforeach()
configure_file(lcdvp.vhd ${folder}/lcdvp.vhd COPYONLY)
