cmake_minimum_required(VERSION 3.21)
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost is found through its own package file.
endif()
project(hpackcheck
  VERSION 0.1.0
  DESCRIPTION "Conformance, differential testing and fuzzing for HTTP header compression"
  LANGUAGES CXX)

# As a subproject only the codec is built, and it needs nothing but a compiler.
option(HPACKCHECK_PROGRAM "Build the hpackcheck program" ${PROJECT_IS_TOP_LEVEL})
option(HPACKCHECK_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(HPACKCHECK_PLUGIN "Without the program, build what adapters and fuzzers need" OFF)
option(HPACKCHECK_TESTS "Build the tests" OFF)
option(HPACKCHECK_UNITY "Compile the sources of a folder together" ON)
option(HPACKCHECK_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

if(HPACKCHECK_INSTALL)
  include(GNUInstallDirs)
endif()
include(cmake/targets.cmake)
include(cmake/plugin.cmake)
if(HPACKCHECK_TESTS)
  enable_testing()
endif()

add_subdirectory(codec)
if(HPACKCHECK_PROGRAM)
  add_subdirectory(conformance)
  add_subdirectory(fuzzers)
  if(HPACKCHECK_TESTS)
    add_subdirectory(conformance/adapters)
  endif()
elseif(HPACKCHECK_PLUGIN)
  add_subdirectory(conformance EXCLUDE_FROM_ALL)
  add_subdirectory(fuzzers EXCLUDE_FROM_ALL)
endif()
if(HPACKCHECK_INSTALL)
  include(cmake/install.cmake)
endif()
