# fuzz_lp.c becomes the program fuzz_lp. `make fuzz` builds them with libFuzzer, and runs them. In any other build
# replay.c stands in for libFuzzer, and each is a test that goes through its seeds once.
file(GLOB harnesses CONFIGURE_DEPENDS fuzz_*.c)
add_library(fuzzing OBJECT harness.c)
target_link_libraries(fuzzing PUBLIC leadline_internal)
if(LEADLINE_FUZZ)
  target_link_options(fuzzing PUBLIC -fsanitize=fuzzer)
else()
  target_sources(fuzzing PRIVATE replay.c)
endif()

foreach(source ${harnesses})
  get_filename_component(name ${source} NAME_WE)
  string(REPLACE fuzz_ "" parser ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fuzzing)
  add_test(NAME ${name} COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/run ${CMAKE_CURRENT_BINARY_DIR} 0 ${parser})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endforeach()
