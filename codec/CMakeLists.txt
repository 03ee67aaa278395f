hpackcheck_library(codec ${CMAKE_CURRENT_SOURCE_DIR})
add_library(hpackcheck::codec ALIAS hpackcheck_codec)
target_include_directories(hpackcheck_codec PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
set_target_properties(hpackcheck_codec PROPERTIES POSITION_INDEPENDENT_CODE ON)

if(HPACKCHECK_TESTS)
  add_subdirectory(tests/cost)
endif()
