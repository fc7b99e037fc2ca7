# The program, the libraries, the headers and the manual, with the files by which CMake and pkg-config find them.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/leadline)

if(TARGET leadline)
  install(TARGETS leadline)
  install(FILES ${PROJECT_BINARY_DIR}/leadline.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 OPTIONAL)
endif()
if(TARGET leadline-mpi)
  # A component of its own, or the .deb would depend on MPI.
  install(TARGETS leadline-mpi RUNTIME COMPONENT mpi EXCLUDE_FROM_ALL)
endif()
install(TARGETS leadline_static leadline_shared EXPORT leadline-targets)
install(DIRECTORY include/leadline TYPE INCLUDE)

set(manual_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/leadline)
install(FILES README.md DESTINATION ${manual_folder})
install(FILES LICENSE DESTINATION ${manual_folder} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${manual_folder} PATTERN __pycache__ EXCLUDE)

install(EXPORT leadline-targets NAMESPACE leadline:: DESTINATION ${package_folder})
write_basic_package_version_file(leadline-config-version.cmake VERSION ${version} COMPATIBILITY SameMajorVersion)
install(FILES cmake/leadline-config.cmake ${PROJECT_BINARY_DIR}/leadline-config-version.cmake
        DESTINATION ${package_folder})

# Its paths are relative to the file itself, so the prefix can still be chosen when installing.
file(RELATIVE_PATH headers_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/leadline.pc.in leadline.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/leadline.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
