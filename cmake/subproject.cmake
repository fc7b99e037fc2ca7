# As a part of another project, by FetchContent or add_subdirectory. Whatever is set here stays in this directory.

# The sources reuse the names of static functions, and their objects must be real code for their names to be hidden.
set(CMAKE_UNITY_BUILD OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)
add_compile_options(-fno-lto)

# The build type is the parent's to choose, but one that chooses none should not get a slow solver.
add_compile_options("$<$<CONFIG:>:-O2;-DNDEBUG>")
