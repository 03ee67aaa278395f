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

# Makes the library hpackcheck_NAME of the sources under FOLDER, and the test NAME of those in its
# tests/ folder.
function(hpackcheck_library name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "USES;TESTS_USE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
  set(tests ${sources})
  list(FILTER sources EXCLUDE REGEX "(^|/)(tests|benchmarks)/|(^|/)main\\.cpp$")
  list(FILTER tests INCLUDE REGEX "(^|/)tests/")

  add_library(hpackcheck_${name} STATIC ${sources})
  hpackcheck_configure(hpackcheck_${name})
  target_link_libraries(hpackcheck_${name} PUBLIC ${arg_USES})
  if(HPACKCHECK_TESTS AND tests)
    hpackcheck_test(${name} SOURCES ${tests} USES hpackcheck_${name} ${arg_TESTS_USE})
  endif()
endfunction()

function(hpackcheck_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  find_package(Boost REQUIRED COMPONENTS unit_test_framework)
  add_executable(${name}_test ${arg_SOURCES} ${PROJECT_SOURCE_DIR}/cmake/test_main.cpp)
  hpackcheck_configure(${name}_test)
  target_link_libraries(${name}_test PRIVATE ${arg_USES} Boost::unit_test_framework)
  # Optimising Boost.Test's macros takes longer than it saves.
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name}_test --report_level=short
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()
