# The two libraries that the tests use. ci/adapters builds and checks all of them.

function(check_library name version command)
  if(NOT version)
    set(version unknown)
  endif()
  set(suffix "")
  if(NOT EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name}/known-failures-${version}.txt)
    # CTest hides the output of a test that passes, but shows its name.
    set(suffix _${version}_has_no_known_failures_file)
  endif()
  add_test(NAME library_${name}${suffix} COMMAND ${PROJECT_SOURCE_DIR}/ci/check-library
    $<TARGET_FILE:hpackcheck> ${name} ${version} ${command})
endfunction()

execute_process(COMMAND ${HPACKCHECK_PYTHON} -c "import hpack; print(hpack.__version__)"
  OUTPUT_VARIABLE hpack_version OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
check_library(python-hpack "${hpack_version}"
  "'${HPACKCHECK_PYTHON}' '${CMAKE_CURRENT_SOURCE_DIR}/python-hpack/adapter.py'")

# One codec with many legal habits and many faults, for the tests of verdicts and for ci/variants.py.
hpackcheck_add_adapter(variants_adapter SOURCES tests/variants/plugin.cpp tests/variants/variants.cpp)
hpackcheck_configure(variants_adapter)
set_target_properties(variants_adapter PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The same codec inside a server.
add_executable(variants_server tests/variants/server.cpp tests/variants/variants.cpp)
hpackcheck_configure(variants_server)
target_link_libraries(variants_server PRIVATE hpackcheck_http2 hpackcheck_net)
set_target_properties(variants_server PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(PkgConfig)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(NGHTTP2 IMPORTED_TARGET libnghttp2)
endif()
if(NGHTTP2_FOUND)
  enable_language(C)
  hpackcheck_add_adapter(nghttp2_adapter SOURCES nghttp2/plugin.c LIBRARIES PkgConfig::NGHTTP2)
  hpackcheck_add_fuzzer(nghttp2_replay REPLAY SOURCES nghttp2/plugin.c LIBRARIES PkgConfig::NGHTTP2)
  hpackcheck_configure(nghttp2_adapter)
  set_target_properties(nghttp2_adapter nghttp2_replay PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  check_library(nghttp2 "${NGHTTP2_VERSION}" "'$<TARGET_FILE:nghttp2_adapter>'")
  add_test(NAME plugin_nghttp2 COMMAND nghttp2_replay nghttp2_replay_corpus)
  if(HPACKCHECK_FUZZ_ENGINE)
    hpackcheck_add_fuzzer(nghttp2_fuzzer SOURCES nghttp2/plugin.c LIBRARIES PkgConfig::NGHTTP2)
  endif()

  set(faulty ${PROJECT_SOURCE_DIR}/fuzzers/plugin/tests/faulty)
  hpackcheck_add_fuzzer(faulty_replay REPLAY
    SOURCES ${faulty}/plugin.c ${faulty}/faults.c LIBRARIES PkgConfig::NGHTTP2)
  target_include_directories(faulty_replay PRIVATE .)
  function(check_fault fault report)
    add_test(NAME plugin_fault_${fault} COMMAND faulty_replay faulty_replay_corpus)
    set_tests_properties(plugin_fault_${fault} PROPERTIES
      ENVIRONMENT FAULT=${fault} PASS_REGULAR_EXPRESSION "FAIL RFC 7541, section [^\n]*${report}")
  endfunction()
  check_fault(truncation "the decoder accepts an invalid block")
  check_fault(setting "the encoder writes an invalid block")
endif()

if(PKG_CONFIG_FOUND)
  pkg_check_modules(NGHTTP3 IMPORTED_TARGET libnghttp3)
endif()
if(NGHTTP3_FOUND)
  enable_language(C)
  hpackcheck_add_adapter(nghttp3_adapter SOURCES nghttp3/plugin.c LIBRARIES PkgConfig::NGHTTP3)
  hpackcheck_configure(nghttp3_adapter)
  set_target_properties(nghttp3_adapter PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
