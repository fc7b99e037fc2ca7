# find_package(leadline) defines the targets leadline::shared and leadline::static. leadline::leadline is the first.
find_package(ZLIB QUIET) # only the static library needs it
include(${CMAKE_CURRENT_LIST_DIR}/leadline-targets.cmake)
if(NOT TARGET leadline::leadline)
  add_library(leadline::leadline INTERFACE IMPORTED)
  set_target_properties(leadline::leadline PROPERTIES INTERFACE_LINK_LIBRARIES leadline::shared)
endif()
