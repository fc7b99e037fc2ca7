# The program, which is linked statically so that it can be copied anywhere, and its man page.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(FILTER cli_sources EXCLUDE REGEX "/leadline\\.c$")
add_library(leadline_cli OBJECT ${cli_sources}) # all but main, which leadline-mpi replaces
target_link_libraries(leadline_cli PUBLIC leadline_static)
add_executable(leadline cli/leadline.c)
target_link_libraries(leadline PRIVATE leadline_cli)

if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(
    TARGET leadline POST_BUILD
    COMMAND leadline --help=man > ${PROJECT_BINARY_DIR}/leadline.1
    BYPRODUCTS ${PROJECT_BINARY_DIR}/leadline.1
    VERBATIM)
endif()
