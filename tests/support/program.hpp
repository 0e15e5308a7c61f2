#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "testing.hpp"

namespace gdlz::test {

struct Outcome {
  int exit;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

// An empty folder, in which shell commands find the built `gdlz`.
class Shell {
 public:
  Shell();
  ~Shell();
  Shell(const Shell&) = delete;
  Shell& operator=(const Shell&) = delete;

  std::filesystem::path folder() const { return root_ / "work"; }
  Outcome run(const std::string& command) const;
  void write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;

 private:
  std::filesystem::path root_;
};

inline Outcome run(const std::string& command) { return Shell().run(command); }

}  // namespace gdlz::test
