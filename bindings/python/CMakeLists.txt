# What a wheel holds beside the Python sources: the library, the headers from which the package reads its prototypes,
# and the program, which pip puts on the PATH.

# A wheel cannot hold the links of a versioned library.
set_property(TARGET leadline_shared PROPERTY VERSION)
set_property(TARGET leadline_shared PROPERTY SOVERSION)

install(TARGETS leadline_shared LIBRARY DESTINATION leadline)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/leadline DESTINATION leadline/include)
install(TARGETS leadline RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
