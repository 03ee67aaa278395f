add_subdirectory(plugin)

set(HPACKCHECK_FUZZ_ENGINE "" CACHE STRING
  "The flags that link a fuzzing engine, as in OSS-Fuzz's LIB_FUZZING_ENGINE")
set(HPACKCHECK_FUZZ_FEEDBACK "" CACHE STRING
  "Compiler flags for the code under test alone. The model is faster without them.")
separate_arguments(engine UNIX_COMMAND "${HPACKCHECK_FUZZ_ENGINE}")
separate_arguments(feedback UNIX_COMMAND "${HPACKCHECK_FUZZ_FEEDBACK}")

hpackcheck_harness_library(traffic traffic USES hpackcheck_diff TESTS_USE hpackcheck_targets)
hpackcheck_harness_library(targets targets USES hpackcheck_traffic)
set(parsers hpackcheck_support hpackcheck_story hpackcheck_http2 hpackcheck_evidence
  hpackcheck_subject)
if(TARGET hpackcheck_spec)
  target_link_libraries(hpackcheck_targets PUBLIC hpackcheck_spec)
  list(APPEND parsers hpackcheck_spec)
else()
  target_compile_definitions(hpackcheck_targets PRIVATE HPACKCHECK_WITHOUT_SPEC)
endif()
foreach(library hpackcheck_codec ${parsers})
  target_compile_options(${library} PRIVATE ${feedback})
endforeach()

add_executable(fuzz_tool tool/main.cpp tool/seeds.cpp)
hpackcheck_configure(fuzz_tool)
target_link_libraries(fuzz_tool PRIVATE hpackcheck_targets hpackcheck_suite)
set_target_properties(fuzz_tool PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(HPACKCHECK_TESTS)
  add_test(NAME corpus COMMAND fuzz_tool corpus ${PROJECT_SOURCE_DIR}/corpus)
endif()
if(HPACKCHECK_TESTS AND HPACKCHECK_PROGRAM)
  add_test(NAME fuzz_scripts COMMAND ${HPACKCHECK_PYTHON} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/tool/tests/commands_test.py ${PROJECT_BINARY_DIR})
endif()

# afl-fuzz loads this, so it must come from a build without sanitizers.
add_library(afl_mutator MODULE engine/afl_mutator.cpp)
hpackcheck_configure(afl_mutator)
target_link_libraries(afl_mutator PRIVATE hpackcheck_diff)
if(HPACKCHECK_INSTALL AND HPACKCHECK_PROGRAM)
  install(TARGETS afl_mutator DESTINATION ${CMAKE_INSTALL_LIBDIR}/hpackcheck)
endif()

# A fuzzer is this, a definition of choose_target(), and an engine.
add_library(hpackcheck_fuzzer_entry OBJECT engine/entry.cpp)
hpackcheck_configure(hpackcheck_fuzzer_entry)
add_library(hpackcheck_own_targets OBJECT engine/own_targets.cpp)
hpackcheck_configure(hpackcheck_own_targets)
add_library(hpackcheck_boundaries OBJECT engine/boundaries.cpp)
hpackcheck_configure(hpackcheck_boundaries)
set(fuzzer_parts hpackcheck_fuzzer_entry hpackcheck_own_targets hpackcheck_targets)

if(engine)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE ${fuzzer_parts} ${engine})
endif()

# The same program with second builds of some libraries, under other flags. Their objects take the
# place of the libraries' own, and all the rest is shared.
function(fuzzer_variant name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "OF;FLAGS;LINK")
  add_executable(${name} EXCLUDE_FROM_ALL)
  foreach(library IN LISTS arg_OF)
    hpackcheck_second_build(${name}_${library} ${library} ${arg_FLAGS})
    target_sources(${name} PRIVATE $<TARGET_OBJECTS:${name}_${library}>)
  endforeach()
  target_link_libraries(${name} PRIVATE ${fuzzer_parts} ${arg_LINK})
endfunction()

if(engine AND feedback)
  # These checks of every pointer stop inlining. In the oracle, AddressSanitizer stands in for them.
  foreach(library hpackcheck_model hpackcheck_judge hpackcheck_diff hpackcheck_traffic
                  hpackcheck_targets)
    target_compile_options(${library} PRIVATE
      -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr)
  endforeach()

  # The check of a vptr has a cache by address, so its edges would differ from run to run.
  target_compile_options(hpackcheck_codec PRIVATE -fsanitize-coverage=trace-cmp -fno-sanitize=vptr)
  target_sources(fuzzer PRIVATE $<TARGET_OBJECTS:hpackcheck_boundaries>)
  _hpackcheck_watch_boundaries(fuzzer)

  fuzzer_variant(coverage_fuzzer OF hpackcheck_codec
    FLAGS -O0 -fno-sanitize=all -fprofile-instr-generate -fcoverage-mapping
    LINK ${engine} -fprofile-instr-generate)

  find_library(HPACKCHECK_AFL_DRIVER AFLDriver PATH_SUFFIXES afl)
  if(HPACKCHECK_AFL_DRIVER)
    get_filename_component(folder ${HPACKCHECK_AFL_DRIVER} DIRECTORY)
    set(afl FLAGS -fsanitize-coverage=trace-pc-guard
            LINK ${HPACKCHECK_AFL_DRIVER} ${folder}/afl-compiler-rt.o)
    fuzzer_variant(afl_codec_fuzzer OF hpackcheck_codec ${afl})
    fuzzer_variant(afl_parser_fuzzer OF ${parsers} ${afl})
  endif()
endif()
