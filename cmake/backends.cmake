# Ipopt and HiGHS are not linked. The library only learns where they are, and loads them on first use.
option(LEADLINE_BACKENDS "Look for Ipopt and HiGHS" ${is_top_level})

# Defines LEADLINE_<NAME>_LIBRARY for src/backends/<name>.c: a path, or empty.
function(leadline_find_backend name)
  string(TOUPPER LEADLINE_${name}_LIBRARY variable)
  set(path "")
  if(LEADLINE_BACKENDS)
    find_library(${variable} ${CMAKE_SHARED_LIBRARY_PREFIX}${name}${CMAKE_SHARED_LIBRARY_SUFFIX})
  endif()
  if(LEADLINE_BACKENDS AND ${variable})
    # The file with the library's own versioned name is also there where the development package is not.
    set(path ${${variable}})
    execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${path} OUTPUT_VARIABLE headers ERROR_QUIET)
    if(headers MATCHES "SONAME +([^\n]+)")
      get_filename_component(folder ${path} DIRECTORY)
      set(path ${folder}/${CMAKE_MATCH_1})
    endif()
    message(STATUS "Back end ${name}: ${path}")
  else()
    message(STATUS "Back end ${name}: not built in")
  endif()
  set_property(SOURCE src/backends/${name}.c APPEND PROPERTY COMPILE_DEFINITIONS "${variable}=\"${path}\"")
endfunction()

leadline_find_backend(ipopt)
leadline_find_backend(highs)
