#include "records.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cstring>

namespace gdlz {
namespace {

constexpr std::uint64_t file_signature = 0x74706B637A6C6467;  // "gdlzckpt"
// It also stands for the hash of a state, for how keys are packed, and for what each search saves.
constexpr std::uint64_t format_version = 1;
constexpr std::array file_start{file_signature, format_version};

std::uint64_t checksum_after(std::uint64_t before, Parcel::Words words) {
  if (words.empty()) return before;
  return crc32_z(before, reinterpret_cast<const Bytef*>(words.data()), words.size_bytes());
}

// Some file systems cannot be synced, which is no failure.
bool is_synced(int file) { return fsync(file) == 0 || errno == EINVAL; }

}  // namespace

RecordWriter::RecordWriter(std::filesystem::path path)
    : path_(std::move(path)), draft_(path_.string() + ".part"), file_(std::fopen(draft_.c_str(), "wbe")) {
  if (!file_) throw cannot_write();
  write_words(file_start);
}

RecordWriter::~RecordWriter() { static_cast<void>(std::remove(draft_.c_str())); }

Error RecordWriter::cannot_write() const {
  return Error(fmt::format("cannot write the checkpoint {}: {}", path_.string(), std::strerror(errno)));
}

void RecordWriter::write_words(Parcel::Words words) {
  checksum_ = checksum_after(checksum_, words);
  if (!words.empty() && std::fwrite(words.data(), words.size_bytes(), 1, file_.get()) != 1)
    throw cannot_write();
}

void RecordWriter::write(const Parcel& record) {
  write_words(std::array<std::uint64_t, 1>{record.size()});
  write_words(record.words());
}

void RecordWriter::commit() {
  write_words(std::array{checksum_});
  if (std::fflush(file_.get()) != 0 || !is_synced(fileno(file_.get())) || std::fclose(file_.release()) != 0 ||
      std::rename(draft_.c_str(), path_.c_str()) != 0)
    throw cannot_write();
  if (const int folder = open(path_.parent_path().c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    is_synced(folder);
    close(folder);
  }
}

RecordReader::RecordReader(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code fault;
  bytes_ = std::filesystem::file_size(path_, fault);
  if (!fault) file_.reset(std::fopen(path_.c_str(), "rbe"));
  if (!file_) throw refusal("cannot be read: " + (fault ? fault.message() : std::strerror(errno)));
  Parcel start = read_words(file_start.size());
  if (start.take() != file_signature) throw refusal("is damaged, or was not written by gdlz");
  if (const std::uint64_t version = start.take(); version != format_version)
    throw refusal(fmt::format("has format version {}, and this gdlz reads {}", version, format_version));
}

Error RecordReader::refusal(const std::string& reason) const {
  return {{},
          fmt::format("the checkpoint {} {}", path_.string(), reason),
          "to start anew, remove it or name another folder"};
}

std::uint64_t RecordReader::words_left() const { return (bytes_ - position_) / sizeof(std::uint64_t); }

Parcel RecordReader::read_words(std::uint64_t count) {
  if (count > words_left()) throw refusal("is damaged: it ends too soon");
  Parcel parcel;
  parcel.resize(count);
  if (count > 0 && std::fread(parcel.data(), sizeof(std::uint64_t), count, file_.get()) != count)
    throw refusal("cannot be read to its end");
  position_ += parcel.words().size_bytes();
  return parcel;
}

Parcel RecordReader::read() { return read_words(read_words(1).take()); }

void RecordReader::require_sound() {
  constexpr std::uint64_t at_a_time = 1U << 16U;
  std::uint64_t checksum = checksum_after(0, file_start);
  while (words_left() > 1)
    checksum = checksum_after(checksum, read_words(std::min(at_a_time, words_left() - 1)).words());
  if (read_words(1).take() != checksum || position_ != bytes_)
    throw refusal("is damaged: its checksum is wrong");
  position_ = sizeof(file_start);
  if (std::fseek(file_.get(), sizeof(file_start), SEEK_SET) != 0) throw refusal("cannot be read twice");
}

}  // namespace gdlz
