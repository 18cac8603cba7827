# Writes each block of a page that follows a line "<!-- NAME -->" to the file NAME in `folder`, so
# that the code which is tested and installed is the code that readers see.
function(lcdvp_extract_blocks page folder)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
  file(READ ${page} text)
  while(text MATCHES "<!-- ([A-Za-z_.]+) -->\n```[a-z]*\n([^`]*)```(.*)")
    set(file ${folder}/${CMAKE_MATCH_1})
    file(WRITE ${file}.new "${CMAKE_MATCH_2}")
    set(text "${CMAKE_MATCH_3}")
    file(COPY_FILE ${file}.new ${file} ONLY_IF_DIFFERENT)
    file(REMOVE ${file}.new)
  endwhile()
endfunction()
