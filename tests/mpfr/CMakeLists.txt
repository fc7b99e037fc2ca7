# The operators against MPFR, where it is installed.
find_path(MPFR_INCLUDE_DIR mpfr.h)
find_library(MPFR_LIBRARY mpfr)
if(MPFR_INCLUDE_DIR AND MPFR_LIBRARY)
  add_executable(mpfr_operators operators.c edges.c exact.c)
  target_include_directories(mpfr_operators SYSTEM PRIVATE ${MPFR_INCLUDE_DIR})
  target_link_libraries(mpfr_operators PRIVATE test_support ${MPFR_LIBRARY})
  add_test(NAME mpfr_operators COMMAND mpfr_operators)
endif()
