add_executable(check_conflicts check.c)
target_link_libraries(check_conflicts PRIVATE test_support)
add_test(NAME check_conflicts COMMAND check_conflicts ${PROJECT_SOURCE_DIR}/examples/conflict.m)
