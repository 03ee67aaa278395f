hpackcheck_library(codec ${CMAKE_CURRENT_SOURCE_DIR})
add_library(hpackcheck::codec ALIAS hpackcheck_codec)
target_include_directories(hpackcheck_codec PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
set_target_properties(hpackcheck_codec PROPERTIES POSITION_INDEPENDENT_CODE ON)
# Otherwise g++ inlines no exported function, and speed varies with where a loop happens to lie.
target_compile_options(hpackcheck_codec PRIVATE
  $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition -falign-loops=32>)

if(HPACKCHECK_TESTS)
  add_subdirectory(tests/cost)
endif()
