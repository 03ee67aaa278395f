# These tests count work, so they are a program of their own, with an instrumented codec.
get_target_property(tests codec_test SOURCES)
list(FILTER tests EXCLUDE REGEX "tests/cost/")
set_target_properties(codec_test PROPERTIES SOURCES "${tests}")

if(NOT CMAKE_SYSTEM_NAME STREQUAL "Linux")  # For the linker's --wrap.
  return()
endif()

add_library(hpackcheck_work_counter OBJECT work.cpp)
hpackcheck_configure(hpackcheck_work_counter)
foreach(function memcpy memmove memset memcmp memchr __asan_memcpy __asan_memmove __asan_memset)
  target_link_options(hpackcheck_work_counter INTERFACE LINKER:--wrap=${function})
endforeach()

# The tables are slow to compile and do no work, so they come from the ordinary library.
get_target_property(sources hpackcheck_codec SOURCES)
list(FILTER sources EXCLUDE REGEX "/tables\\.cpp$")
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/codec/)
hpackcheck_test(codec_cost SOURCES cost_test.cpp ${sources}
  USES hpackcheck_work_counter hpackcheck_codec)
target_compile_options(codec_cost_test PRIVATE -fsanitize-coverage=trace-pc)
set_target_properties(codec_cost_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(cost_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
