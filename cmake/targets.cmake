# How every library and test of the project is put together.

function(hpackcheck_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    target_compile_options(${target} PRIVATE
      -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
      # g++ 12 reports overlapping copies inside std::string that are not there (GCC bug 105329).
      $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
      $<$<BOOL:${HPACKCHECK_WERROR}>:-Werror>)
  endif()
endfunction()

# Makes the library hpackcheck_NAME of the sources under FOLDER, less those that match WITHOUT, and
# the test NAME of those in its tests/ folders.
function(hpackcheck_library name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "WITHOUT" "USES;TESTS_USE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
  if(arg_WITHOUT)
    list(FILTER sources EXCLUDE REGEX ${arg_WITHOUT})
  endif()
  set(tests ${sources})
  list(FILTER sources EXCLUDE REGEX "(^|/)tests/|main\\.cpp$")
  list(FILTER tests INCLUDE REGEX "(^|/)tests/")

  add_library(hpackcheck_${name} STATIC ${sources})
  hpackcheck_configure(hpackcheck_${name})
  target_link_libraries(hpackcheck_${name} PUBLIC ${arg_USES})
  if(HPACKCHECK_TESTS AND tests)
    hpackcheck_test(${name} SOURCES ${tests} USES hpackcheck_${name} ${arg_TESTS_USE})
  endif()
endfunction()

# A library of the harness. Its sources are compiled many at a time, which is over twice as fast.
# AFL++ loads some of them as part of the mutator.
function(hpackcheck_harness_library name)
  hpackcheck_library(${ARGV})
  set_target_properties(hpackcheck_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
    UNITY_BUILD ${HPACKCHECK_UNITY} UNITY_BUILD_BATCH_SIZE 16)
  target_compile_options(hpackcheck_${name} PRIVATE
    $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition -Wno-subobject-linkage>)
endfunction()

# Makes the objects NAME: a library compiled again, with the flags that follow in place of its own.
function(hpackcheck_second_build name library)
  foreach(property SOURCE_DIR SOURCES UNITY_BUILD)
    get_target_property(${property} ${library} ${property})
  endforeach()
  list(TRANSFORM SOURCES PREPEND ${SOURCE_DIR}/)
  add_library(${name} OBJECT EXCLUDE_FROM_ALL ${SOURCES})
  hpackcheck_configure(${name})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${UNITY_BUILD} UNITY_BUILD_BATCH_SIZE 16)
  target_link_libraries(${name} PRIVATE ${library})
  target_compile_options(${name} PRIVATE ${ARGN})
endfunction()

function(hpackcheck_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  find_package(Boost REQUIRED COMPONENTS unit_test_framework)
  if(NOT TARGET hpackcheck_test_main)
    add_library(hpackcheck_test_main OBJECT ${PROJECT_SOURCE_DIR}/cmake/test_main.cpp)
    hpackcheck_configure(hpackcheck_test_main)
    target_link_libraries(hpackcheck_test_main PRIVATE Boost::unit_test_framework)
  endif()
  add_executable(${name}_test ${arg_SOURCES} $<TARGET_OBJECTS:hpackcheck_test_main>)
  hpackcheck_configure(${name}_test)
  target_link_libraries(${name}_test PRIVATE ${arg_USES} Boost::unit_test_framework)
  # Optimising Boost.Test's macros takes longer than it saves.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name}_test --report_level=short
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()
