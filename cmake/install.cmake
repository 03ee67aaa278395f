# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/hpackcheck)
set_target_properties(hpackcheck_codec PROPERTIES EXPORT_NAME codec)
install(TARGETS hpackcheck_codec EXPORT hpackcheck INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY codec/include/ TYPE INCLUDE)
install(EXPORT hpackcheck NAMESPACE hpackcheck:: FILE hpackcheckTargets.cmake
        DESTINATION ${package_folder})

configure_package_config_file(cmake/hpackcheckConfig.cmake.in hpackcheckConfig.cmake
                              INSTALL_DESTINATION ${package_folder})
# A program written against one release works with every later one.
write_basic_package_version_file(hpackcheckConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/hpackcheckConfig.cmake
              ${PROJECT_BINARY_DIR}/hpackcheckConfigVersion.cmake DESTINATION ${package_folder})

# The paths are relative to the file, so that `cmake --install --prefix` may move it.
file(RELATIVE_PATH pkgconfig_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/hpackcheck.pc.in hpackcheck.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/hpackcheck.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(HPACKCHECK_PROGRAM)
  set(data_folder ${CMAKE_INSTALL_DATADIR}/hpackcheck)
  install(TARGETS hpackcheck)
  install(FILES docs/hpackcheck.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs TYPE DOC PATTERN hpackcheck.1 EXCLUDE)
  install(DIRECTORY corpus/vectors DESTINATION ${data_folder})
  install(FILES corpus/story.schema.json DESTINATION ${data_folder})
  install(DIRECTORY conformance/adapters DESTINATION ${data_folder}
          REGEX "/(CMakeLists.txt|tests|node_modules|__pycache__)$" EXCLUDE)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The hpackcheck authors")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION devel)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS tshark)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Checks HPACK implementations against RFC 7541 and its drafts, and includes a hardened codec.")
  include(CPack)
endif()
