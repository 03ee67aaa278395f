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
  hpackcheck_configure(nghttp2_adapter)
  set_target_properties(nghttp2_adapter PROPERTIES
    C_STANDARD 99 C_EXTENSIONS OFF RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  check_library(nghttp2 "'$<TARGET_FILE:nghttp2_adapter>'")
endif()
