# Builds the frozen programs of each release against today's lcdvp.
set(environment
    CC=${CMAKE_C_COMPILER} CXX=${CMAKE_CXX_COMPILER}
    CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER} LCDVP_PYTHON=${LCDVP_PYTHON}
    LCDVP_AVR_GCC=${LCDVP_AVR_GCC} LCDVP_ARDUINO_DIR=${LCDVP_ARDUINO_DIR})

# The call is release_tests(VERSION CASE...). The version `all` is for cases that cover every one.
function(release_tests version)
  foreach(case ${ARGN})
    set(name release.${version}.${case})
    add_test(NAME ${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${case} ${PROJECT_SOURCE_DIR}
                                  ${PROJECT_BINARY_DIR} ${version})
    set_tests_properties(${name} PROPERTIES LABELS release TIMEOUT 600 SKIP_RETURN_CODE 77
                                            ENVIRONMENT "${environment}")
  endforeach()
endfunction()

release_tests(all the_frozen_files_are_unchanged)
release_tests(0.1.0 the_program_uses_every_name_of_the_reference
              the_guides_fetch_content_gives_the_models)
release_tests(0.2.0 the_program_uses_every_name_of_the_reference
              the_c_program_uses_every_name_of_the_reference
              the_python_program_uses_every_name_of_the_reference)

if(LCDVP_INSTALL AND PROJECT_IS_TOP_LEVEL)
  release_tests(all each_header_alone_declares_its_names)
  release_tests(0.1.0 the_guide_prints_its_output the_guides_snippets_run
                every_public_name_still_works)
  release_tests(
    0.2.0
    the_devices_guide_prints_its_output
    every_public_name_still_works
    every_c_function_still_works
    every_python_name_still_works
    every_verilog_name_still_works
    cocotb_still_takes_named_pins
    the_c_example_gives_its_report
    the_python_example_gives_its_reports
    the_verilog_example_gives_its_reports_on_icarus
    the_verilog_example_gives_its_report_on_verilator
    the_cocotb_example_gives_its_report
    the_rtl_example_passes_unless_it_is_hasty
    the_rtl_examples_recording_gives_its_report
    each_saved_state_goes_on_as_in_the_release)
  if(TARGET lcdvp_simavr AND TARGET lcdvp_arduino_demo)
    release_tests(0.2.0 each_scenario_passes the_waiver_file_accepts_its_findings)
  else()
    lcdvp_tests_left_out(release "libsimavr-dev, gcc-avr, avr-libc and arduino-core-avr")
  endif()
endif()

target_compile_definitions(test_release PRIVATE LCDVP_RELEASE="${CMAKE_CURRENT_SOURCE_DIR}")

# Only tells the linter how to compile the file.
add_library(release_reporter OBJECT EXCLUDE_FROM_ALL reporters/report_on_close.c)
target_link_libraries(release_reporter PRIVATE lcdvp::c)
