# `cpack` in the build folder makes one .deb with the program, the libraries, the headers and the manual.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The leadline authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "global solver for mixed-integer nonlinear programs")
set(CPACK_PACKAGE_DESCRIPTION
    "leadline finds and proves global optima of mixed-integer nonlinear programs,
which may have linear or bilinear matrix inequalities. This package has the
program, which also serves AMPL, Pyomo and JuMP, and the C library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON) # reads the dependencies off the binaries
set(CPACK_DEBIAN_PACKAGE_SUGGESTS zlib1g-dev) # for linking statically
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
