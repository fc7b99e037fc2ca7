# The package builds its own MEX file. This compiles the same C with the project's warnings, and tells the linter how.
find_program(MKOCTFILE mkoctfile)
if(MKOCTFILE)
  execute_process(COMMAND ${MKOCTFILE} -p OCTINCLUDEDIR OUTPUT_VARIABLE headers OUTPUT_STRIP_TRAILING_WHITESPACE)
  file(GLOB mex_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/bindings/octave/src/*.c)
  add_library(octave_objects OBJECT EXCLUDE_FROM_ALL ${mex_sources})
  target_include_directories(octave_objects PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_include_directories(octave_objects SYSTEM PRIVATE ${headers})
endif()
