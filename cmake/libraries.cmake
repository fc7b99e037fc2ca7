# The sources are compiled once and make three libraries: two for users, which export only the public API, and one for
# tests and benchmarks, which hides nothing.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(leadline_objects OBJECT ${sources})
target_include_directories(leadline_objects BEFORE PRIVATE include src)
target_link_libraries(leadline_objects PRIVATE ZLIB::ZLIB)
include(cmake/backends.cmake)

# With link-time optimisation the tests link its result, or each of them would repeat it.
include(cmake/link_time.cmake)
set(whole ${PROJECT_BINARY_DIR}/leadline_whole.o)
set(internal_objects $<TARGET_OBJECTS:leadline_objects>)
if(combining_flags)
  set(internal_objects ${whole})
endif()
add_library(leadline_internal STATIC EXCLUDE_FROM_ALL ${internal_objects})
set_target_properties(leadline_internal PROPERTIES LINKER_LANGUAGE C)
target_include_directories(leadline_internal PUBLIC include src)
target_link_libraries(leadline_internal PUBLIC ZLIB::ZLIB m pthread ${CMAKE_DL_LIBS})

# An archive of separate objects would expose every internal name, to clash with the user's own. So they are linked
# into one object, in which the hidden names can be made local.
set(combined ${PROJECT_BINARY_DIR}/leadline.o)
add_custom_command(
  OUTPUT ${combined} ${whole}
  COMMAND ${CMAKE_C_COMPILER} -r -nostdlib ${combining_flags} -o ${whole} $<TARGET_OBJECTS:leadline_objects>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${whole} ${combined}
  DEPENDS leadline_objects $<TARGET_OBJECTS:leadline_objects>
  COMMENT "Combining the library's objects"
  COMMAND_EXPAND_LISTS VERBATIM)

add_library(leadline_static STATIC ${combined})
add_library(leadline_shared SHARED ${combined})
add_dependencies(leadline_shared leadline_static) # or both would run the command above, at the same time
if(combining_flags)
  add_dependencies(leadline_internal leadline_static)
endif()
string(REGEX MATCH "^[0-9]+" major_version ${version})
set_target_properties(leadline_shared PROPERTIES VERSION ${version} SOVERSION ${major_version})
foreach(kind static shared)
  set_target_properties(leadline_${kind} PROPERTIES OUTPUT_NAME leadline EXPORT_NAME ${kind} LINKER_LANGUAGE C)
  target_include_directories(leadline_${kind} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                     $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(leadline_${kind} PRIVATE ZLIB::ZLIB pthread ${CMAKE_DL_LIBS} PUBLIC m)
  add_library(leadline::${kind} ALIAS leadline_${kind})
endforeach()
if(BUILD_SHARED_LIBS)
  add_library(leadline::leadline ALIAS leadline_shared)
else()
  add_library(leadline::leadline ALIAS leadline_static)
endif()
if(NOT LEADLINE_INSTALL) # a parent builds only what it links
  set_target_properties(leadline_objects leadline_static leadline_shared PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
