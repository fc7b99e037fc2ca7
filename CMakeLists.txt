cmake_minimum_required(VERSION 3.18)

file(STRINGS include/leadline/version.h version REGEX "define LEADLINE_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(leadline VERSION ${version} LANGUAGES C)

option(LEADLINE_TESTS "Build the tests and the examples" OFF)
option(LEADLINE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(LEADLINE_STRICT "Make compiler warnings errors" OFF)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_FLAGS_RELEASE "-O2 -g1 -DNDEBUG")
# Contraction would make results depend on the processor, and break the error bounds of interval arithmetic.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    -ffp-contract=off -fno-math-errno -ffunction-sections)
add_compile_definitions(_XOPEN_SOURCE=700)
add_link_options(LINKER:--gc-sections)
if(LEADLINE_STRICT)
  add_compile_options(-Werror)
endif()
if(LEADLINE_SANITIZE)
  add_compile_options(-O1 -g -UNDEBUG -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
find_package(ZLIB REQUIRED)

include(cmake/libraries.cmake)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(leadline ${cli_sources})
target_link_libraries(leadline PRIVATE leadline_static)

# bench/resolve.c becomes the program bench_resolve, which is built only when it is asked for.
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.c)
foreach(source ${bench_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(bench_${name} PRIVATE leadline_internal)
endforeach()

include(cmake/install.cmake)

if(LEADLINE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
