cmake_minimum_required(VERSION 3.22)
project(example CXX)

find_package(gdlz REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE gdlz::gdlz)
