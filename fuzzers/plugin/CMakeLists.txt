# What the functions of cmake/plugin.cmake link a user's plug-in with.

# It is all one archive, so that an installation needs none of the project's inner libraries.
set(parts support story model http2 evidence subject judge diff report codec fuzzer_entry boundaries)
list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:hpackcheck_\\0>")

find_package(fmt REQUIRED)
set(include ${PROJECT_SOURCE_DIR}/fuzzers/include)

function(plugin_library name)
  add_library(hpackcheck_${name} STATIC ${ARGN})
  add_library(hpackcheck::${name} ALIAS hpackcheck_${name})
  hpackcheck_configure(hpackcheck_${name})
  target_include_directories(hpackcheck_${name} PUBLIC $<BUILD_INTERFACE:${include}>)
  target_link_libraries(hpackcheck_${name} PRIVATE
    $<IF:$<BOOL:${HPACKCHECK_PROGRAM}>,fmt::fmt,fmt::fmt-header-only> -pthread)
  # A plug-in sees only a C header, and keeps its own standard.
  set_target_properties(hpackcheck_${name} PROPERTIES
    EXPORT_NAME ${name} INTERFACE_COMPILE_FEATURES "")
endfunction()

plugin_library(plugin calls.cpp plugin.cpp streams.cpp target.cpp chosen_target.cpp ${parts})
plugin_library(adapter_main adapter_main.cpp)
plugin_library(replay_main replay_main.cpp)
target_link_libraries(hpackcheck_adapter_main PUBLIC hpackcheck_plugin)
target_link_libraries(hpackcheck_replay_main PUBLIC hpackcheck_plugin)
set_target_properties(hpackcheck_plugin PROPERTIES
  HPACKCHECK_SEEDS ${PROJECT_SOURCE_DIR}/corpus/seeds)

if(HPACKCHECK_TESTS)
  hpackcheck_test(plugin SOURCES tests/plugin_test.cpp tests/release_test.cpp tests/streams_test.cpp
    tests/stream_fuzzer_test.cpp
    USES hpackcheck_plugin hpackcheck::codec)
endif()

if(HPACKCHECK_INSTALL AND HPACKCHECK_PROGRAM)
  set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hpackcheck)
  install(TARGETS hpackcheck_plugin hpackcheck_adapter_main hpackcheck_replay_main
          EXPORT hpackcheckPlugin INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT hpackcheckPlugin NAMESPACE hpackcheck:: FILE hpackcheckPluginTargets.cmake
          DESTINATION ${package_folder})
  install(DIRECTORY ${include}/ TYPE INCLUDE)
  file(GLOB seeds ${PROJECT_SOURCE_DIR}/corpus/seeds/*coder)
  install(DIRECTORY ${seeds} DESTINATION ${CMAKE_INSTALL_DATADIR}/hpackcheck/seeds)

  # hpackcheck-adapter.pc, hpackcheck-fuzzer.pc and hpackcheck-replay.pc, for a build without CMake.
  function(install_pkgconfig kind purpose)
    list(JOIN ARGN " " libraries)
    list(TRANSFORM CMAKE_CXX_IMPLICIT_LINK_LIBRARIES PREPEND -l OUTPUT_VARIABLE runtime)
    list(FILTER runtime INCLUDE REGEX "^-l(stdc\\+\\+|c\\+\\+|m)$")
    list(JOIN runtime " " runtime)
    file(RELATIVE_PATH to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
         ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    file(RELATIVE_PATH to_data ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
         ${CMAKE_INSTALL_FULL_DATADIR}/hpackcheck)
    configure_file(${PROJECT_SOURCE_DIR}/cmake/plugin.pc.in hpackcheck-${kind}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hpackcheck-${kind}.pc
            DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  endfunction()
  _hpackcheck_boundary_flags(boundary_flags)
  install_pkgconfig(adapter "an adapter" -lhpackcheck_adapter_main)
  install_pkgconfig(replay "a program that replays fuzz inputs" -lhpackcheck_replay_main)
  install_pkgconfig(fuzzer "a fuzzer, with -fsanitize=fuzzer" ${boundary_flags})

  file(RELATIVE_PATH package_to_data ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/hpackcheck
       ${CMAKE_INSTALL_FULL_DATADIR}/hpackcheck)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/hpackcheck-plugin.cmake.in hpackcheck-plugin.cmake @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/hpackcheck-plugin.cmake
                ${PROJECT_SOURCE_DIR}/cmake/plugin.cmake DESTINATION ${package_folder})
endif()
