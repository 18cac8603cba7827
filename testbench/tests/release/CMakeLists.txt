# These tests build the release's frozen programs against today's lcdvp.
set(cases the_frozen_files_are_unchanged the_program_uses_every_name_of_the_reference
          the_guides_fetch_content_gives_the_models)
if(LCDVP_INSTALL AND PROJECT_IS_TOP_LEVEL)
  list(APPEND cases the_guide_prints_its_output the_guides_snippets_run
                    every_public_name_still_works)
endif()
foreach(case ${cases})
  add_test(NAME release.${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${case}
                                        ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
  set_tests_properties(
    release.${case}
    PROPERTIES LABELS release TIMEOUT 600 ENVIRONMENT
               "CXX=${CMAKE_CXX_COMPILER};CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER}")
endforeach()

target_compile_definitions(test_release PRIVATE LCDVP_FROZEN="${CMAKE_CURRENT_SOURCE_DIR}/frozen/0.1.0")
