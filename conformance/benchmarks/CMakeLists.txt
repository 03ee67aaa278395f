find_package(benchmark QUIET)
find_package(PkgConfig QUIET)
if(NOT benchmark_FOUND OR NOT PKG_CONFIG_FOUND)
  return()
endif()

add_library(hpackcheck_bench_common STATIC EXCLUDE_FROM_ALL best_times.cpp workload.cpp
  traffic/generator.cpp traffic/kinds.cpp traffic/pattern.cpp)
hpackcheck_configure(hpackcheck_bench_common)
target_link_libraries(hpackcheck_bench_common PUBLIC hpackcheck_evidence benchmark::benchmark)

# Makes the program NAME of the sources that follow, if the library to compare with is there.
function(hpackcheck_benchmark name peer)
  pkg_check_modules(${peer} QUIET IMPORTED_TARGET ${peer})
  if(NOT ${peer}_FOUND)
    return()
  endif()
  add_executable(${name} EXCLUDE_FROM_ALL ${ARGN})
  hpackcheck_configure(${name})
  target_link_libraries(${name} PRIVATE hpackcheck_bench_common PkgConfig::${peer} ${CMAKE_DL_LIBS})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endfunction()

hpackcheck_benchmark(hpackcheck_bench libnghttp2 main.cpp best_size.cpp cliffs.cpp nghttp2_library.cpp
  table.cpp)
hpackcheck_benchmark(hpackcheck_qpack_bench libnghttp3 qpack/main.cpp)
