# Somebody else's project. ci/package builds it against an installed and a fetched hpackcheck.
cmake_minimum_required(VERSION 3.21)
project(consumer CXX)

if(HPACKCHECK_GIT)
  include(FetchContent)
  FetchContent_Declare(hpackcheck GIT_REPOSITORY ${HPACKCHECK_GIT} GIT_TAG ${HPACKCHECK_TAG})
  FetchContent_MakeAvailable(hpackcheck)
else()
  find_package(hpackcheck 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE hpackcheck::codec)
