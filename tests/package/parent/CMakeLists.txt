# A user's project that takes leadline in by FetchContent. Configuring it fails if leadline disturbs it.
cmake_minimum_required(VERSION 3.18)
project(parent LANGUAGES C)
include(FetchContent)
enable_testing()

# Names that leadline's own build uses, and flags that would ruin its proofs.
foreach(name leadline cjson test_support bench_hs071 example_bmi package)
  add_library(${name} INTERFACE)
endforeach()
add_compile_options(-ffast-math)
set(CMAKE_UNITY_BUILD ON)

function(describe_settings result)
  foreach(name BUILD_TYPE C_FLAGS C_FLAGS_RELEASE C_STANDARD C_VISIBILITY_PRESET POSITION_INDEPENDENT_CODE
               INTERPROCEDURAL_OPTIMIZATION EXPORT_COMPILE_COMMANDS INSTALL_LIBDIR PROJECT_VERSION)
    list(APPEND settings "${name}=${CMAKE_${name}}")
  endforeach()
  foreach(name COMPILE_OPTIONS COMPILE_DEFINITIONS LINK_OPTIONS INCLUDE_DIRECTORIES)
    get_directory_property(value ${name})
    list(APPEND settings "${name}=${value}")
  endforeach()
  set(${result} "${settings}" PARENT_SCOPE)
endfunction()

describe_settings(before)
FetchContent_Declare(leadline SOURCE_DIR ${LEADLINE_SOURCE})
FetchContent_MakeAvailable(leadline)
describe_settings(after)
if(NOT before STREQUAL after)
  message(FATAL_ERROR "leadline changed the settings\n${before}\nto\n${after}")
endif()

get_directory_property(targets DIRECTORY ${LEADLINE_SOURCE} BUILDSYSTEM_TARGETS)
get_directory_property(tests DIRECTORY ${LEADLINE_SOURCE} TESTS)
get_directory_property(folders DIRECTORY ${LEADLINE_SOURCE} SUBDIRECTORIES)
list(FILTER targets EXCLUDE REGEX "^leadline_")
if(targets OR tests OR folders)
  message(FATAL_ERROR "leadline brought in more than its libraries: ${targets} ${tests} ${folders}")
endif()

add_executable(bmi ${LEADLINE_SOURCE}/examples/bmi.c)
target_link_libraries(bmi PRIVATE leadline::leadline)
