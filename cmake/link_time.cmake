# Link-time optimisation of the library, by GCC. Sets combining_flags, or leaves it empty.
#
# It happens once, in the step that combines the objects, whose result is ordinary code: so its names can be hidden, and
# users may link it with any compiler. That step then takes as long as compiling did, after every edit. So a build
# directory that is first configured with tests goes without, unless asked.
set(is_for_users OFF)
if(is_top_level AND NOT LEADLINE_TESTS)
  set(is_for_users ON)
endif()
option(LEADLINE_LTO "Optimise a release build at link time, if the compiler can" ${is_for_users})

set(combining_flags)
if(LEADLINE_LTO AND CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT LEADLINE_SANITIZE AND NOT LEADLINE_SANITIZE_THREADS
   AND CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 10)
  if(NOT DEFINED LEADLINE_HAS_LTO)
    include(CheckIPOSupported)
    check_ipo_supported(RESULT is_supported LANGUAGES C)
    set(LEADLINE_HAS_LTO ${is_supported} CACHE INTERNAL "The compiler can optimise at link time")
  endif()
  if(LEADLINE_HAS_LTO)
    target_compile_options(leadline_objects PRIVATE -flto)
    set(combining_flags -flto=auto -flinker-output=nolto-rel -O2 -g1 -fPIC -ffp-contract=off -ffunction-sections)
  endif()
endif()
