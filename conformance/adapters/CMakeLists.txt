# The two libraries that the tests use. ci/adapters builds and checks all five.

function(check_library name command)
  add_test(NAME library_${name} COMMAND hpackcheck check --format rfc7541 --impl ${command}
    --known-failures ${CMAKE_CURRENT_SOURCE_DIR}/${name}/known-failures.txt)
endfunction()

check_library(python-hpack
  "'${HPACKCHECK_PYTHON}' '${CMAKE_CURRENT_SOURCE_DIR}/python-hpack/adapter.py'")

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
  check_library(nghttp2 "'$<TARGET_FILE:nghttp2_adapter>'")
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
