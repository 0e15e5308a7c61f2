#include "gdlz/analysis/search/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/nil_generator.hpp>
#include <boost/uuid/uuid_io.hpp>
#include <cstring>

#include "records.hpp"

namespace gdlz {
namespace {

constexpr std::string_view checkpoint_ending = ".checkpoint";

// A file's first record.
Parcel label_for(const std::string& digest, const std::string& search) {
  Parcel label;
  label.put_text(digest);
  label.put_text(search);
  return label;
}

void require_ours(const std::filesystem::path& file, const std::string& digest) {
  RecordReader reader(file);
  reader.require_sound();
  if (!std::ranges::equal(reader.read().words(), label_for(digest, file.stem()).words()))
    throw reader.refusal("is for another game or another question");
}

}  // namespace

std::string digest_of(const Model& model, const std::vector<std::string>& texts) {
  const Signature& signature = model.signature();
  Parcel all;
  for (const std::string& text : texts) all.put_text(text);
  for (const std::string& action : signature.action_names()) all.put_text(action);
  for (const Families* families : {&signature.props, &signature.vars}) {
    for (const Family& family : families->all())
      all.put_text(fmt::format("{} {}", family.name, family.size()));
  }
  all.put_row(model.initial());
  const boost::uuids::name_generator_sha1 sha1(boost::uuids::nil_uuid());
  return to_string(sha1(all.data(), all.words().size_bytes()));
}

CheckpointFolder::CheckpointFolder(std::filesystem::path path, std::string digest, const Ranks& ranks)
    : path_(std::move(path)), digest_(std::move(digest)) {
  if (!ranks.is_first()) return;
  std::error_code fault;
  std::filesystem::create_directories(path_, fault);
  if (!fault && access(path_.c_str(), R_OK | W_OK) != 0) fault = {errno, std::generic_category()};
  if (fault) throw Error(fmt::format("cannot keep checkpoints in '{}': {}", path_.string(), fault.message()));
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    if (entry.path().extension() == checkpoint_ending) require_ours(entry.path(), digest_);
  }
  // A file system without locks is no reason to refuse.
  lock_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  if (flock(lock_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(lock_);
  throw Error(fmt::format("another run is keeping its checkpoints in '{}'", path_.string()));
}

CheckpointFolder::~CheckpointFolder() {
  if (lock_ >= 0) close(lock_);
}

std::filesystem::path CheckpointFolder::file_for(const std::string& search) const {
  return path_ / (search + std::string(checkpoint_ending));
}

Checkpoint::Checkpoint(Sharing sharing) : sharing_(std::move(sharing)), ranks_(*sharing_.ranks) {}
Checkpoint::~Checkpoint() = default;

bool Checkpoint::is_due() const {
  constexpr double times_as_long = 10;
  return is_kept() &&
         ranks_.any(ranks_.is_first() && since_saved_.seconds() >= times_as_long * seconds_to_save_);
}

void Checkpoint::save(const Parcel& head, const std::function<void()>& write_sections) {
  const Stopwatch clock;
  reader_.reset();
  if (ranks_.is_first()) {
    writer_ = std::make_unique<RecordWriter>(sharing_.folder->file_for(sharing_.search));
    writer_->write(label_for(sharing_.folder->digest(), sharing_.search));
    writer_->write(head);
  }
  write_sections();
  if (writer_) writer_->commit();
  writer_.reset();
  seconds_to_save_ = clock.seconds();
  since_saved_ = {};
}

// An empty record ends the section. Ranks send a few at a time, so that the first never holds much.
void Checkpoint::write_section(const std::function<void(Parcel&)>& add_piece) {
  constexpr std::size_t senders = 16;
  for (std::size_t group = 0; group * senders < ranks_.size(); ++group) {
    while (true) {
      std::vector<Parcel> pieces(ranks_.size());
      if (ranks_.own() / senders == group) add_piece(pieces[0]);
      if (!ranks_.any(pieces[0].size() > 0)) break;
      ranks_.trade(pieces);
      for (const Parcel& piece : pieces) {
        if (piece.size() > 0) writer_->write(piece);
      }
    }
  }
  if (writer_) writer_->write({});
}

void Checkpoint::discard() const {
  std::error_code ignored;
  if (is_kept() && ranks_.is_first())
    std::filesystem::remove(sharing_.folder->file_for(sharing_.search), ignored);
}

std::optional<Parcel> Checkpoint::resume() {
  if (!is_kept()) return {};
  const std::filesystem::path file = sharing_.folder->file_for(sharing_.search);
  Parcel head;
  if (ranks_.is_first() && std::filesystem::exists(file)) {
    reader_ = std::make_unique<RecordReader>(file);
    reader_->read();
    head = reader_->read();
  }
  head = ranks_.from_first(head);
  return head.size() > 0 ? std::optional(std::move(head)) : std::nullopt;
}

void Checkpoint::read_section(const std::function<void(Parcel&)>& take_piece) {
  while (true) {
    Parcel piece = reader_ ? reader_->read() : Parcel();
    if (!ranks_.any(piece.size() > 0)) return;
    take_piece(piece);
  }
}

void Checkpoint::tell_of_resuming(std::size_t layer, std::uint64_t states) const {
  if (sharing_.tell) {
    sharing_.tell(fmt::format("going on from the checkpoint {}: layer {}, {}",
                              sharing_.folder->file_for(sharing_.search).string(), layer,
                              counted(states, "state")));
  }
}

}  // namespace gdlz
