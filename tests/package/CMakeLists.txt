# A user's project, which check-install builds against the installed package.
cmake_minimum_required(VERSION 3.18)
project(user LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON) # or warnings in the headers would be hidden
add_compile_options(-Wall -Wextra -Wpedantic -Werror)

find_package(leadline REQUIRED)
foreach(kind static shared leadline)
  add_executable(with_${kind} user.cpp)
  target_link_libraries(with_${kind} PRIVATE leadline::${kind})
endforeach()
