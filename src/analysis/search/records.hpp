#pragma once

// The file of a checkpoint: a signature and a version, then records of words, each after its length, and at
// last the CRC-32 of all that. Both classes throw Error, with the file's name.

#include <cstdio>
#include <filesystem>

#include "gdlz/analysis/search/parcel.hpp"
#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz {

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};

// It writes a draft, which takes the file's place only when it is whole and on the disk.
class RecordWriter {
 public:
  explicit RecordWriter(std::filesystem::path path);
  ~RecordWriter();

  void write(const Parcel& record);
  void commit();

 private:
  void write_words(Parcel::Words words);
  Error cannot_write() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::unique_ptr<std::FILE, CloseFile> file_;
  std::uint64_t checksum_ = 0;
};

class RecordReader {
 public:
  explicit RecordReader(std::filesystem::path path);

  // Reads the whole file once.
  void require_sound();
  Parcel read();
  Error refusal(const std::string& reason) const;

 private:
  Parcel read_words(std::uint64_t count);
  std::uint64_t words_left() const;

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, CloseFile> file_;
  std::uint64_t bytes_ = 0;
  std::uint64_t position_ = 0;
};

}  // namespace gdlz
