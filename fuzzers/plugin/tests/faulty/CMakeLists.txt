# A user's project. ci/plugin builds it from a copy, against an installation or a checkout.
cmake_minimum_required(VERSION 3.21)
project(faulty C CXX)
add_library(faults faults.c)

if(CHECKOUT)
  set(HPACKCHECK_PLUGIN ON)
  include(FetchContent)
  FetchContent_Declare(hpackcheck SOURCE_DIR ${CHECKOUT})
  FetchContent_MakeAvailable(hpackcheck)
else()
  find_package(hpackcheck REQUIRED COMPONENTS plugin)
endif()

include_directories(.)
hpackcheck_instrument(faults)
hpackcheck_add_fuzzer(fuzzer SOURCES plugin.c LIBRARIES faults nghttp2)
hpackcheck_add_adapter(adapter SOURCES plugin.c LIBRARIES faults nghttp2)
