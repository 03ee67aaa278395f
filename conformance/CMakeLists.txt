find_package(fmt REQUIRED)
find_path(RAPIDJSON_INCLUDE_DIR rapidjson/reader.h REQUIRED)
add_library(hpackcheck_rapidjson INTERFACE)
target_include_directories(hpackcheck_rapidjson SYSTEM INTERFACE ${RAPIDJSON_INCLUDE_DIR})

hpackcheck_library(model model)
hpackcheck_library(story story USES fmt::fmt hpackcheck_rapidjson)
hpackcheck_library(generate generate USES hpackcheck_model hpackcheck_story)
hpackcheck_library(implementation implementation
  USES hpackcheck_model hpackcheck_story hpackcheck::codec)
hpackcheck_library(runner runner USES hpackcheck_generate hpackcheck_implementation)
hpackcheck_library(report report USES hpackcheck_runner)
hpackcheck_library(commands commands USES hpackcheck_report)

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

find_package(CLI11 REQUIRED)
add_executable(hpackcheck cli/main.cpp)
hpackcheck_configure(hpackcheck)
target_link_libraries(hpackcheck PRIVATE hpackcheck_commands CLI11::CLI11)
target_compile_definitions(hpackcheck PRIVATE HPACKCHECK_VERSION="${PROJECT_VERSION}")
# Parsing arguments is not worth the time that optimising CLI11 takes.
target_compile_options(hpackcheck PRIVATE -O0)
set_target_properties(hpackcheck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
