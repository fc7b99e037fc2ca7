# The AMPL solver library is a second opinion on derivatives. Only this program is linked to it.
find_path(ASL_INCLUDE_DIR asl_pfgh.h PATH_SUFFIXES ampl-netlib-solvers asl)
find_library(ASL_LIBRARY NAMES amplsolver asl)
if(NOT ASL_INCLUDE_DIR OR NOT ASL_LIBRARY)
  message(STATUS "No AMPL solver library (libamplsolver-dev), so derivative_oracle is not built")
  return()
endif()

add_executable(derivative_oracle compare.c reference.c)
target_include_directories(derivative_oracle SYSTEM PRIVATE ${ASL_INCLUDE_DIR})
target_link_libraries(derivative_oracle PRIVATE leadline_internal ${ASL_LIBRARY} ${CMAKE_DL_LIBS})
add_test(NAME derivative_oracle COMMAND derivative_oracle ${PROJECT_SOURCE_DIR}/examples/pipeline.nl)
set_tests_properties(derivative_oracle PROPERTIES TIMEOUT 600)

# The library must also read what leadline writes, defined variables and reordering included.
add_test(NAME write_for_oracle COMMAND leadline ${PROJECT_SOURCE_DIR}/tests/data/io/shared_terms.m --write written.nl)
add_test(NAME derivative_oracle_written COMMAND derivative_oracle written.nl)
set_tests_properties(write_for_oracle PROPERTIES FIXTURES_SETUP written_model TIMEOUT 600)
set_tests_properties(derivative_oracle_written PROPERTIES FIXTURES_REQUIRED written_model TIMEOUT 600)
