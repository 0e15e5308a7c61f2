#pragma once

// Saves a search between layers, in one file that the first rank writes and reads. The file does not show how
// the states were shared, so any number of ranks can go on from it. docs/clusters.md gives the format.

#include <filesystem>

#include "gdlz/analysis/search/sharing.hpp"
#include "gdlz/kernel/base/budget.hpp"
#include "gdlz/kernel/model/model.hpp"

namespace gdlz {

class RecordReader;
class RecordWriter;

// The same for two runs only if their states have the same parts, and the texts are equal.
std::string digest_of(const Model& model, const std::vector<std::string>& texts);

// The checkpoints of one question about one game.
class CheckpointFolder {
 public:
  // Makes the folder if need be. Throws Error if another run is using it, or if it holds a checkpoint that is
  // damaged, of another version or for another digest.
  CheckpointFolder(std::filesystem::path path, std::string digest, const Ranks& ranks);
  ~CheckpointFolder();
  CheckpointFolder(const CheckpointFolder&) = delete;
  CheckpointFolder& operator=(const CheckpointFolder&) = delete;

  std::filesystem::path file_for(const std::string& search) const;
  const std::string& digest() const { return digest_; }

 private:
  std::filesystem::path path_;
  std::string digest_;
  int lock_ = -1;
};

// That of one search. Its calls are collective. Without a folder, none is ever due or resumed.
class Checkpoint {
 public:
  explicit Checkpoint(Sharing sharing);
  ~Checkpoint();

  bool is_kept() const { return sharing_.folder != nullptr; }
  // Saving is paced to take about a tenth of the time.
  bool is_due() const;
  // All ranks give the same `head`, and `write_sections` calls `write_section`.
  void save(const Parcel& head, const std::function<void()>& write_sections);
  // Collects pieces from all ranks, until `add_piece` adds nothing on any.
  void write_section(const std::function<void(Parcel&)>& add_piece);
  void discard() const;

  // The head, if something was saved. Its sections are then read in the order they were written.
  std::optional<Parcel> resume();
  // Only the first rank gets the pieces. The others get as many empty ones.
  void read_section(const std::function<void(Parcel&)>& take_piece);
  void tell_of_resuming(std::size_t layer, std::uint64_t states) const;

  static constexpr std::size_t piece_words = std::size_t{1} << 16U;

 private:
  Sharing sharing_;
  Ranks& ranks_;
  Stopwatch since_saved_;
  double seconds_to_save_ = 0;
  std::unique_ptr<RecordWriter> writer_;
  std::unique_ptr<RecordReader> reader_;
};

}  // namespace gdlz
