# Run as a script, this writes OUTPUT: a C++ function FUNCTION that maps the name of each of FILES to its text. A name
# is the path below ROOT, or the bare file name for a file that lies elsewhere.

if(CMAKE_SCRIPT_MODE_FILE)
  set(entries "")
  foreach(file IN LISTS FILES)
    file(RELATIVE_PATH name ${ROOT} ${file})
    if(name MATCHES "^\\.\\.")
      get_filename_component(name ${file} NAME)
    endif()
    file(READ ${file} text)
    string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(WRITE ${OUTPUT} "#include <map>\n#include <string_view>\n\nnamespace trimlab {\n"
    "const std::map<std::string_view, std::string_view>& ${FUNCTION}() {\n"
    "  static const std::map<std::string_view, std::string_view> files{\n${entries}  };\n  return files;\n}\n}\n")
  return()
endif()

function(trimlab_embed target function root)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  add_custom_command(OUTPUT ${output} DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} -DROOT=${root} "-DFILES=${ARGN}"
            -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE})
  target_sources(${target} PRIVATE ${output})
endfunction()
