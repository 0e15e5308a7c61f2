cmake_minimum_required(VERSION 3.22)
project(example CXX)

# With -DGDLZ_REPOSITORY=URL the sources are fetched. Otherwise an installed gdlz is used.
if(GDLZ_REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(gdlz GIT_REPOSITORY "${GDLZ_REPOSITORY}" GIT_TAG main)
  FetchContent_MakeAvailable(gdlz)
else()
  find_package(gdlz REQUIRED)
endif()
add_executable(example example.cpp)
target_link_libraries(example PRIVATE gdlz::gdlz)
