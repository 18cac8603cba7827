# Each page of the manual has a test.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
     ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page README.md ${pages})
  get_filename_component(name ${page} NAME_WE)
  add_test(NAME manual.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${page}
                                       ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(manual.${name} PROPERTIES LABELS manual TIMEOUT 300 ENVIRONMENT
                                                 LCDVP_ARDUINO_DIR=${LCDVP_ARDUINO_DIR})
endforeach()

# The circuit of the guide to the bare chip, as it stands and with its mistake mended.
lcdvp_extract_blocks(${PROJECT_SOURCE_DIR}/docs/guides/bare-chip.md ${lcdvp_guide})
file(READ ${lcdvp_guide}/bare_chip.cpp circuit)
file(READ ${lcdvp_guide}/restart.inc restart)
string(REPLACE "SC_THREAD(firmware);" "SC_THREAD(firmware);\n${restart}" circuit "${circuit}")
file(CONFIGURE OUTPUT ${lcdvp_guide}/restarted.cpp CONTENT "${circuit}" @ONLY)
foreach(name bare_chip restarted)
  add_executable(guide_${name} ${lcdvp_guide}/${name}.cpp)
  target_link_libraries(guide_${name} PRIVATE lcdvp::models)
  set_target_properties(guide_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${lcdvp_guide})
  add_test(NAME manual.${name} WORKING_DIRECTORY ${lcdvp_guide}
           COMMAND bash -o pipefail -c "./guide_${name} | grep -E '^(At|Viol|Warn)' | diff ${name}.txt -")
  set_tests_properties(manual.${name} PROPERTIES LABELS manual RESOURCE_LOCK waves)
endforeach()
