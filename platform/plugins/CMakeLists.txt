# Each instruction-set simulator is an optional module, which the program finds from its own place.
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
pkg_check_modules(simavr QUIET IMPORTED_TARGET simavr)

if(NOT simavr_FOUND)
  message(STATUS "simavr (libsimavr-dev) not found: lcdvp will not run AVR firmware")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS simavr/*.cpp)
add_library(lcdvp_simavr MODULE ${sources})
lcdvp_configure(lcdvp_simavr)
target_link_libraries(lcdvp_simavr PRIVATE PkgConfig::simavr fmt::fmt)
set_target_properties(
  lcdvp_simavr
  PROPERTIES PREFIX "" OUTPUT_NAME simavr CXX_VISIBILITY_PRESET hidden
             LIBRARY_OUTPUT_DIRECTORY ${lcdvp_prefix}/lib/lcdvp)
add_dependencies(lcdvp_program lcdvp_simavr)
