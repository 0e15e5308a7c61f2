# find_package(gdlz) gives the target gdlz::gdlz, a static library.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(ZLIB)
find_dependency(fmt)
find_dependency(asmjit)
include("${CMAKE_CURRENT_LIST_DIR}/gdlzTargets.cmake")
