find_package(fmt REQUIRED)
# Fuzzers may be built with another standard library than the system's {fmt} was.
set(fmt fmt::fmt$<$<NOT:$<BOOL:${HPACKCHECK_PROGRAM}>>:-header-only>)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
add_library(hpackcheck_rapidjson INTERFACE)
target_include_directories(hpackcheck_rapidjson SYSTEM INTERFACE ${RAPIDJSON_INCLUDE_DIR})

hpackcheck_library(model model)
hpackcheck_library(story story USES ${fmt} hpackcheck_rapidjson)
hpackcheck_library(generate generate USES hpackcheck_model hpackcheck_story)
hpackcheck_library(implementation implementation
  USES hpackcheck_model hpackcheck_story hpackcheck::codec)
hpackcheck_library(runner runner USES hpackcheck_generate hpackcheck_implementation
  TESTS_USE hpackcheck_report)

set(vectors ${PROJECT_SOURCE_DIR}/corpus/vectors)
set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_vectors.cmake)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded_vectors.cpp)
file(GLOB_RECURSE vector_files CONFIGURE_DEPENDS ${vectors}/*.json)
# The list changes when a vector is removed, which no file's time would show.
file(CONFIGURE OUTPUT vector_files.txt CONTENT "${vector_files}")
add_custom_command(OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${vectors} -DOUTPUT=${embedded} -P ${embed}
  DEPENDS ${vector_files} ${embed} ${CMAKE_CURRENT_BINARY_DIR}/vector_files.txt VERBATIM)
set_source_files_properties(${embedded} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
target_sources(hpackcheck_runner PRIVATE ${embedded})

if(NOT HPACKCHECK_PROGRAM)
  return()
endif()

find_package(pugixml REQUIRED)
hpackcheck_library(report report USES hpackcheck_runner pugixml::pugixml)
hpackcheck_library(compare compare USES hpackcheck_report)
hpackcheck_library(spec spec USES hpackcheck_runner pugixml::pugixml)
hpackcheck_library(commands commands USES hpackcheck_compare hpackcheck_report hpackcheck_spec)

find_package(CLI11 REQUIRED)
add_executable(hpackcheck cli/main.cpp)
hpackcheck_configure(hpackcheck)
target_link_libraries(hpackcheck PRIVATE hpackcheck_commands CLI11::CLI11)
target_compile_definitions(hpackcheck PRIVATE HPACKCHECK_VERSION="${PROJECT_VERSION}")
# Parsing arguments is not worth the time that optimising CLI11 takes.
target_compile_options(hpackcheck PRIVATE -O0)
set_target_properties(hpackcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(benchmarks)

if(HPACKCHECK_TESTS)
  # Debian's modules belong to Debian's interpreter, which may not be the first on the PATH.
  find_program(HPACKCHECK_PYTHON python3 HINTS /usr/bin REQUIRED)
  add_test(NAME schema COMMAND ${HPACKCHECK_PYTHON} -B
    ${CMAKE_CURRENT_SOURCE_DIR}/story/tests/schema_test.py ${vectors})
  file(GLOB scripts CONFIGURE_DEPENDS cli/tests/*_test.py)
  foreach(script IN LISTS scripts)
    get_filename_component(module ${script} NAME_WE)
    string(REPLACE _test "" name cli_${module})
    add_test(NAME ${name} COMMAND ${HPACKCHECK_PYTHON} -B -m unittest ${module}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli/tests)
    set_tests_properties(${name} PROPERTIES ENVIRONMENT HPACKCHECK=$<TARGET_FILE:hpackcheck>)
  endforeach()
endif()
