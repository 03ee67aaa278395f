# Programs made from a plug-in: sources that define hpackcheck_describe() of <hpackcheck/plugin.h>.
# docs/fuzzing.md is the manual.

# hpackcheck_add_adapter(NAME SOURCES file... [LIBRARIES library...])
# Makes the program NAME, which serves the plug-in over the adapter protocol.
function(hpackcheck_add_adapter name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  _hpackcheck_add_program("hpackcheck_add_adapter(NAME")
  target_link_libraries(${name} PRIVATE hpackcheck::adapter_main ${arg_LIBRARIES})
endfunction()

# hpackcheck_add_fuzzer(NAME [REPLAY] [FORMAT format] SOURCES file... [LIBRARIES library...])
# Makes the fuzzer NAME, and beside it the folder NAME_corpus with the seeds of the format. With
# REPLAY, or for want of an engine, the program only runs the inputs that it is given.
function(hpackcheck_add_fuzzer name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "REPLAY" "FORMAT" "SOURCES;LIBRARIES")
  _hpackcheck_add_program("hpackcheck_add_fuzzer(NAME [REPLAY] [FORMAT format]")
  _hpackcheck_choose_engine()
  if(NOT arg_REPLAY)
    hpackcheck_instrument(${name})
    if(NOT engine)
      message(WARNING "${name} will only replay inputs. To fuzz, compile C and C++ with clang.")
    endif()
  endif()
  if(arg_REPLAY OR NOT engine)
    set(engine hpackcheck::replay_main)
  elseif(NOT APPLE)
    # The reference in AFL++'s driver is weak, and would take nothing from an archive.
    target_link_options(${name} PRIVATE LINKER:-u,LLVMFuzzerTestOneInput)
    if(NOT HPACKCHECK_FUZZ_ENGINE)
      _hpackcheck_watch_boundaries(${name})
    endif()
  endif()
  target_link_libraries(${name} PRIVATE ${engine} hpackcheck::plugin ${arg_LIBRARIES})

  if(NOT arg_FORMAT)
    set(arg_FORMAT rfc7541)
  endif()
  get_target_property(seeds hpackcheck::plugin HPACKCHECK_SEEDS)
  if(NOT EXISTS ${seeds}/${arg_FORMAT}_decoder)
    message(FATAL_ERROR "The FORMAT ${arg_FORMAT} is not one of `hpackcheck formats`.")
  endif()
  file(COPY ${seeds}/${arg_FORMAT}_decoder/ ${seeds}/${arg_FORMAT}_encoder/
       DESTINATION ${CMAKE_CURRENT_BINARY_DIR}/${name}_corpus)
endfunction()

# hpackcheck_instrument(TARGET...)
# Compiles the targets with sanitizers, and with the coverage that guides the engine.
function(hpackcheck_instrument)
  _hpackcheck_choose_engine()
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE ${sanitizers} ${feedback})
    target_link_options(${target} PUBLIC ${sanitizers})
  endforeach()
endfunction()

# Sends the program's comparisons through fuzzers/engine/boundaries.cpp on their way to libFuzzer.
function(_hpackcheck_watch_boundaries program)
  _hpackcheck_boundary_flags(flags)
  target_link_options(${program} PRIVATE ${flags})
endfunction()

function(_hpackcheck_boundary_flags result)
  set(flags "")
  if(CMAKE_SYSTEM_NAME STREQUAL Linux)
    # The libraries that call the hooks come after the archive that holds them.
    set(flags -Wl,-u,__wrap___sanitizer_cov_trace_cmp1)
    foreach(hook cmp1 cmp2 cmp4 cmp8 const_cmp1 const_cmp2 const_cmp4 const_cmp8)
      list(APPEND flags -Wl,--wrap=__sanitizer_cov_trace_${hook})
    endforeach()
  endif()
  set(${result} ${flags} PARENT_SCOPE)
endfunction()

# Reads `name` and the parsed arguments of its caller.
function(_hpackcheck_add_program usage)
  if(NOT arg_SOURCES OR arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: ${usage} SOURCES file... [LIBRARIES library...])")
  endif()
  if(NOT TARGET hpackcheck::plugin)
    message(FATAL_ERROR "Set HPACKCHECK_PLUGIN to ON before adding hpackcheck to the project.")
  endif()
  if(NOT CMAKE_CXX_COMPILER_LOADED)
    message(FATAL_ERROR "${name} links C++ code: add CXX to the languages of project().")
  endif()
  add_executable(${name} ${arg_SOURCES})
endfunction()

# Sets the flags `engine`, `sanitizers` and `feedback`. Whoever names an engine, as OSS-Fuzz does,
# has also chosen the sanitizers.
macro(_hpackcheck_choose_engine)
  set(sanitizers "")
  separate_arguments(feedback UNIX_COMMAND "${HPACKCHECK_FUZZ_FEEDBACK}")
  separate_arguments(engine UNIX_COMMAND "${HPACKCHECK_FUZZ_ENGINE}")
  if(NOT engine)
    set(sanitizers -g -fsanitize=address,undefined -fno-sanitize-recover=all)
    if(CMAKE_CXX_COMPILER_ID MATCHES Clang AND NOT CMAKE_C_COMPILER_ID STREQUAL GNU)
      set(engine -fsanitize=fuzzer)
      set(feedback -fsanitize=fuzzer-no-link)
    endif()
  endif()
endmacro()
