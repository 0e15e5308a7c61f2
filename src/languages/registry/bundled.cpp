#include "gdlz/languages/registry/registry.hpp"

namespace gdlz {

std::span<const BundledFile> bundled_files() {
  static const std::vector<BundledFile> files{
#include "bundled_games.inc"
  };
  return files;
}

SourcePtr bundled_source(std::string_view name) {
  for (const BundledFile& file : bundled_files()) {
    if (name == file.name || name == file.stem())
      return make_source(std::string(file.name), std::string(file.text));
  }
  return nullptr;
}

}  // namespace gdlz
