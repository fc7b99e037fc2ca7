find_library(CMOCKA cmocka REQUIRED)
find_path(CJSON_INCLUDE_DIR cjson/cJSON.h REQUIRED)
find_library(CJSON_LIBRARY cjson REQUIRED)
add_library(cjson INTERFACE)
target_include_directories(cjson SYSTEM INTERFACE ${CJSON_INCLUDE_DIR})
target_link_libraries(cjson INTERFACE ${CJSON_LIBRARY})

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC leadline_internal ${CMOCKA})
target_compile_definitions(
  test_support
  PUBLIC TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data" EXAMPLES="${PROJECT_SOURCE_DIR}/examples"
         DOCS="${PROJECT_SOURCE_DIR}/docs" PROGRAM="${PROJECT_BINARY_DIR}/leadline")

# tests/lp/test_dual.c becomes the program and the test lp_dual.
file(GLOB_RECURSE programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${programs})
  string(REGEX REPLACE "/(test_)?" "_" name ${source})
  string(REGEX REPLACE "\\.c$" "" name ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME ${name} COMMAND ${name})
  if(source MATCHES "^cli/")
    add_dependencies(${name} leadline)
    target_link_libraries(${name} PRIVATE cjson)
  endif()
endforeach()

# examples/model.c becomes example_model, which sees only what a user sees.
file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.c)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE leadline::shared)
  add_test(NAME example_${name} COMMAND example_${name})
endforeach()

add_subdirectory(conflicts)
add_subdirectory(oracle)
add_subdirectory(fuzz)
add_subdirectory(octave)

# A locale with a decimal comma, without which api_locale is skipped. localedef complains of the categories it lacks.
execute_process(COMMAND localedef --force --inputfile ${CMAKE_CURRENT_SOURCE_DIR}/data/io/comma.locale
                        ${CMAKE_CURRENT_BINARY_DIR}/comma OUTPUT_QUIET ERROR_QUIET)
target_compile_definitions(api_locale PRIVATE LOCALE_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")
add_subdirectory(mpfr)

# Sanitizers add symbols and libraries of their own.
if(NOT LEADLINE_SANITIZE)
  add_test(NAME package_symbols COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/package/check-symbols
           ${PROJECT_SOURCE_DIR}/include/leadline $<TARGET_FILE:leadline_static> $<TARGET_FILE:leadline_shared>)
  add_test(NAME package_layers COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/package/check-layers ${PROJECT_SOURCE_DIR})
  add_test(NAME package_install COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/package/check-install
           ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR})
  add_test(NAME package_subproject COMMAND ${CMAKE_COMMAND} -S ${CMAKE_CURRENT_SOURCE_DIR}/package/parent
           -B ${CMAKE_CURRENT_BINARY_DIR}/parent -DLEADLINE_SOURCE=${PROJECT_SOURCE_DIR})
  add_test(NAME package_interface COMMAND sh ${CMAKE_CURRENT_SOURCE_DIR}/package/check-interface
           ${PROJECT_SOURCE_DIR}/include $<TARGET_FILE:leadline>)
endif()

get_property(tests DIRECTORY PROPERTY TESTS)
set_tests_properties(${tests} PROPERTIES TIMEOUT 600)
