# Programs made from a plug-in: sources that define hpackcheck_describe() of <hpackcheck/plugin.h>.

# hpackcheck_add_adapter(NAME SOURCES file... [LIBRARIES library...])
# Makes the program NAME, which serves the plug-in over the adapter protocol.
function(hpackcheck_add_adapter name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  if(NOT arg_SOURCES OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: hpackcheck_add_adapter(NAME SOURCES file... [LIBRARIES library...])")
  endif()
  if(NOT TARGET hpackcheck_adapter_main)
    message(FATAL_ERROR "hpackcheck_add_adapter needs HPACKCHECK_PROGRAM to be ON")
  endif()
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE hpackcheck_adapter_main ${arg_LIBRARIES})
endfunction()
