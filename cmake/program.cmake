# The program, which is linked statically so that it can be copied anywhere, and its man page.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(leadline ${cli_sources})
target_link_libraries(leadline PRIVATE leadline_static)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    TARGET leadline POST_BUILD
    COMMAND leadline --help=man > ${PROJECT_BINARY_DIR}/leadline.1
    BYPRODUCTS ${PROJECT_BINARY_DIR}/leadline.1
    VERBATIM)
endif()
