# gdlz::gdlz, the library behind the one installed header: the modules that it needs, in one archive.
set(behind_the_header base logic native model compiler circuit temporal gdlz kif goals trees robot registry search solve check)
list(TRANSFORM behind_the_header PREPEND gdlz_)
add_library(gdlz_library STATIC src/api/api.cpp)
add_library(gdlz::gdlz ALIAS gdlz_library)
gdlz_speed_up(gdlz_library COLD)
foreach(module IN LISTS behind_the_header)
  target_sources(gdlz_library PRIVATE $<TARGET_OBJECTS:${module}>)
endforeach()
set_target_properties(gdlz_library PROPERTIES OUTPUT_NAME gdlz EXPORT_NAME gdlz)

# A project that fetches our sources sees the same one header as one that finds the installed package.
set(public_headers "${PROJECT_BINARY_DIR}/include/public")
file(MAKE_DIRECTORY "${public_headers}/gdlz")
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/include/gdlz/gdlz.hpp" "${public_headers}/gdlz/gdlz.hpp" SYMBOLIC)
target_include_directories(gdlz_library PRIVATE include INTERFACE "$<BUILD_INTERFACE:${public_headers}>")
target_compile_features(gdlz_library INTERFACE cxx_std_17)
target_link_libraries(gdlz_library PRIVATE $<BUILD_INTERFACE:Boost::headers> fmt::fmt asmjit::asmjit ZLIB::ZLIB Threads::Threads gmpxx gmp)
