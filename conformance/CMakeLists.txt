find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
# Fuzzers may be built with another standard library than the system's {fmt} was.
set(fmt fmt::fmt$<$<NOT:$<BOOL:${HPACKCHECK_PROGRAM}>>:-header-only>)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
add_library(hpackcheck_rapidjson INTERFACE)
target_include_directories(hpackcheck_rapidjson SYSTEM INTERFACE ${RAPIDJSON_INCLUDE_DIR})

# A folder uses only those above it, which layers_test.py holds it to.
hpackcheck_harness_library(support support WITHOUT "^support/net/"
  USES ${fmt} hpackcheck_rapidjson Threads::Threads)
hpackcheck_harness_library(story story USES hpackcheck_support)
hpackcheck_harness_library(model model)
hpackcheck_harness_library(http2 http2 USES hpackcheck_support)
hpackcheck_harness_library(evidence evidence
  USES hpackcheck_http2 hpackcheck_model hpackcheck_story hpackcheck::codec)
hpackcheck_harness_library(subject subject WITHOUT "^subject/peer/" USES hpackcheck_evidence)
hpackcheck_harness_library(judge judge USES hpackcheck_subject)
hpackcheck_harness_library(suite suite USES hpackcheck_judge)
hpackcheck_harness_library(diff diff USES hpackcheck_judge)
hpackcheck_harness_library(report report WITHOUT "^report/files/" USES hpackcheck_diff
  TESTS_USE hpackcheck_suite)

set(vectors ${PROJECT_SOURCE_DIR}/corpus/vectors)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_vectors.cmake)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_vectors.cpp)
file(GLOB_RECURSE vector_files CONFIGURE_DEPENDS ${vectors}/*.json)
# The list changes when a vector is removed, which no file's time would show.
file(CONFIGURE OUTPUT vector_files.txt CONTENT "${vector_files}")
add_custom_command(OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${vectors} -DOUTPUT=${embedded} -P ${embed}
  DEPENDS ${vector_files} ${embed} ${CMAKE_CURRENT_BINARY_DIR}/vector_files.txt VERBATIM)
set_source_files_properties(${embedded} PROPERTIES
  COMPILE_OPTIONS -Wno-overlength-strings SKIP_UNITY_BUILD_INCLUSION ON)
target_sources(hpackcheck_suite PRIVATE ${embedded})

set(HPACKCHECK_PUGIXML_SOURCE "" CACHE PATH
  "Sources of pugixml, for the fuzz target spec_reader in a build without the program")
if(HPACKCHECK_PROGRAM)
  find_package(pugixml REQUIRED)
elseif(HPACKCHECK_PUGIXML_SOURCE)
  add_library(hpackcheck_pugixml STATIC ${HPACKCHECK_PUGIXML_SOURCE}/src/pugixml.cpp)
  add_library(pugixml::pugixml ALIAS hpackcheck_pugixml)
  target_include_directories(hpackcheck_pugixml SYSTEM PUBLIC ${HPACKCHECK_PUGIXML_SOURCE}/src)
else()
  return()
endif()
hpackcheck_harness_library(spec revisions/spec USES hpackcheck_suite pugixml::pugixml)
if(NOT HPACKCHECK_PROGRAM)
  return()
endif()

# Only the program has sockets, so that fuzzers and plug-ins need neither Boost nor OpenSSL.
find_package(Boost 1.74 REQUIRED)
find_package(OpenSSL 3 REQUIRED)
hpackcheck_harness_library(net support/net USES hpackcheck_support Boost::headers OpenSSL::SSL)
hpackcheck_harness_library(peer subject/peer USES hpackcheck_net hpackcheck_subject)
hpackcheck_harness_library(compare revisions/compare USES hpackcheck_suite)
hpackcheck_harness_library(report_files report/files USES hpackcheck_report pugixml::pugixml)
hpackcheck_harness_library(cli cli
  USES hpackcheck_compare hpackcheck_peer hpackcheck_report_files hpackcheck_spec)

find_package(CLI11 REQUIRED)
add_executable(hpackcheck cli/main.cpp)
hpackcheck_configure(hpackcheck)
target_link_libraries(hpackcheck PRIVATE hpackcheck_cli CLI11::CLI11)
target_compile_definitions(hpackcheck PRIVATE HPACKCHECK_VERSION="${PROJECT_VERSION}")
# CLI11 is not worth full optimisation. With none, the linker would take this file's slow copies of
# the standard library's templates for the whole program, and halve its speed.
target_compile_options(hpackcheck PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
set_target_properties(hpackcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(benchmarks)

if(HPACKCHECK_TESTS)
  # Debian's modules belong to Debian's interpreter, which may not be the first on the PATH.
  find_program(HPACKCHECK_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME schema COMMAND ${HPACKCHECK_PYTHON} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/story/tests/schema_test.py ${vectors})
  add_test(NAME layers COMMAND ${HPACKCHECK_PYTHON} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/tests/layers_test.py)
  file(GLOB scripts CONFIGURE_DEPENDS cli/tests/*_test.py)
  foreach(script IN LISTS scripts)
    get_filename_component(module ${script} NAME_WE)
    string(REPLACE _test "" name cli_${module})
    add_test(NAME ${name} COMMAND ${HPACKCHECK_PYTHON} -B -m unittest ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli/tests)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT HPACKCHECK=$<TARGET_FILE:hpackcheck>)
  endforeach()
endif()
