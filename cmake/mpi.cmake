# The program leadline-mpi, if MPI is found. The library never links it.
find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
  add_executable(leadline-mpi cli/mpi/leadline_mpi.c)
  target_link_libraries(leadline-mpi PRIVATE leadline_cli MPI::MPI_C)
  add_dependencies(leadline_optional leadline-mpi)
else()
  message(STATUS "No MPI was found, so there is no leadline-mpi. Debian's packages are libopenmpi-dev and openmpi-bin.")
endif()
