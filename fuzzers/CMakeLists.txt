add_subdirectory(plugin)

set(HPACKCHECK_FUZZ_ENGINE "" CACHE STRING
  "The flags that link a fuzzing engine, as in OSS-Fuzz's LIB_FUZZING_ENGINE")
set(HPACKCHECK_FUZZ_FEEDBACK "" CACHE STRING
  "Compiler flags for the code under test alone. The model is faster without them.")
separate_arguments(engine UNIX_COMMAND "${HPACKCHECK_FUZZ_ENGINE}")
separate_arguments(feedback UNIX_COMMAND "${HPACKCHECK_FUZZ_FEEDBACK}")
set(under_test hpackcheck_codec hpackcheck_story hpackcheck_implementation)
foreach(library IN LISTS under_test)
  target_compile_options(${library} PRIVATE ${feedback})
endforeach()

hpackcheck_library(mutator mutator USES hpackcheck_model)
hpackcheck_library(targets targets USES hpackcheck_mutator hpackcheck_implementation)
# Linking the libraries of these two would double the time that a fuzzer takes to build.
target_sources(hpackcheck_targets PRIVATE
  ../conformance/generate/broken_block.cpp ../conformance/runner/comparison.cpp)
hpackcheck_library(tool tool USES hpackcheck_targets hpackcheck_runner)

add_executable(fuzz_tool tool/main.cpp)
hpackcheck_configure(fuzz_tool)
target_link_libraries(fuzz_tool PRIVATE hpackcheck_tool)
set_target_properties(fuzz_tool PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(HPACKCHECK_TESTS)
  add_test(NAME corpus COMMAND fuzz_tool corpus ${PROJECT_SOURCE_DIR}/corpus)
endif()

# afl-fuzz loads this, so it must come from a build without sanitizers.
add_library(afl_mutator MODULE engine/afl_mutator.cpp)
hpackcheck_configure(afl_mutator)
target_link_libraries(afl_mutator PRIVATE hpackcheck_mutator)
set_target_properties(hpackcheck_model hpackcheck_mutator PROPERTIES
  POSITION_INDEPENDENT_CODE ON)
if(HPACKCHECK_INSTALL AND HPACKCHECK_PROGRAM)
  install(TARGETS afl_mutator DESTINATION ${CMAKE_INSTALL_LIBDIR}/hpackcheck)
endif()

# A fuzzer is this, a definition of choose_target(), and an engine.
add_library(hpackcheck_fuzzer_entry OBJECT engine/entry.cpp)
hpackcheck_configure(hpackcheck_fuzzer_entry)
add_library(hpackcheck_own_targets OBJECT engine/own_targets.cpp)
hpackcheck_configure(hpackcheck_own_targets)
set(fuzzer_parts hpackcheck_fuzzer_entry hpackcheck_own_targets hpackcheck_targets)

if(engine)
  add_executable(fuzzer)
  target_link_libraries(fuzzer PRIVATE ${fuzzer_parts} ${engine})
endif()

# AFL++ beside libFuzzer in one build: only the code under test is compiled again, with the guards
# that AFL++ counts, and these objects take the place of the libraries' own.
find_library(HPACKCHECK_AFL_DRIVER AFLDriver PATH_SUFFIXES afl)
if(engine AND feedback AND HPACKCHECK_AFL_DRIVER)
  add_executable(afl_fuzzer EXCLUDE_FROM_ALL)
  hpackcheck_configure(afl_fuzzer)
  foreach(library IN LISTS under_test)
    get_target_property(folder ${library} SOURCE_DIR)
    get_target_property(sources ${library} SOURCES)
    list(TRANSFORM sources PREPEND ${folder}/)
    target_sources(afl_fuzzer PRIVATE ${sources})
  endforeach()
  target_compile_options(afl_fuzzer PRIVATE -fsanitize-coverage=trace-pc-guard)
  get_filename_component(afl ${HPACKCHECK_AFL_DRIVER} DIRECTORY)
  target_link_libraries(afl_fuzzer PRIVATE
    ${fuzzer_parts} ${HPACKCHECK_AFL_DRIVER} ${afl}/afl-compiler-rt.o)
endif()
