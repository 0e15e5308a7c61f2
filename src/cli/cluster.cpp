#include "cluster.hpp"

#include <sys/resource.h>

#include "gdlz/analysis/search/checkpoint.hpp"
#include "gdlz/kernel/base/threads.hpp"
#include "output.hpp"

namespace gdlz::cli {
namespace {

Launch this_launch;
Ranks these_ranks;
std::vector<SourcePtr> sources_read;
std::optional<CheckpointFolder> checkpoint_folder;

void tell(const std::string& note) { report({{Severity::Note, {}, note, ""}}); }

// Names of files, limits, threads and the form of the answer are no part of it.
std::vector<std::string> question_in(const std::string& command, const Arguments& arguments) {
  std::vector<std::string> texts{command};
  for (const SourcePtr& source : sources_read) texts.push_back(source->text);
  for (const char* name : {"FORMULA", "--set", "--from", "--state", "--tree", "--game", "--moves"}) {
    for (const std::string& value : arguments.all(name)) {
      if (!value.starts_with('@')) texts.insert(texts.end(), {name, value});
    }
  }
  return texts;
}

void require_one_digest(const std::string& digest) {
  Parcel own;
  own.put_text(digest);
  if (ranks().any(ranks().from_first(own).take_text() != digest))
    throw Error({}, "the ranks read this game differently", "run the same build of gdlz-mpi on every host");
}

}  // namespace

void join(const Launch& launch) {
  this_launch = launch;
  these_ranks = Ranks(launch.exchange);
}

Ranks& ranks() { return these_ranks; }

std::optional<std::size_t> launched_ranks() {
  return this_launch.exchange != nullptr ? std::optional(this_launch.exchange->ranks()) : std::nullopt;
}

std::size_t own_cores() {
  return std::max<std::size_t>(1, available_cores() / this_launch.ranks_on_its_cores);
}

std::vector<std::string> words_of_first(const std::vector<std::string>& words) {
  Parcel parcel;
  for (const std::string& word : words) parcel.put_text(word);
  std::vector<std::string> agreed;
  for (parcel = ranks().from_first(parcel); !parcel.is_spent();) agreed.push_back(parcel.take_text());
  return agreed;
}

SourcePtr read_on_first(const std::function<SourcePtr()>& read) {
  SourcePtr source = ranks().is_first() ? read() : nullptr;
  if (!ranks().is_alone()) {
    const std::vector<std::string> parts =
        words_of_first(source ? std::vector{source->name, source->text} : std::vector<std::string>());
    if (!source) source = make_source(parts.at(0), parts.at(1));
  }
  return sources_read.emplace_back(source);
}

Sharing sharing_for(const std::string& command, const Arguments& arguments, const Model& model) {
  const std::optional<std::string> folder = arguments.text("--checkpoint");
  if (!model.is_concurrent()) {
    if (folder)
      throw Error({}, "this game numbers its facts as it meets them, so no checkpoint can hold its states",
                  "a game in GDL needs its circuit for that; try --engine interpreter");
    leave_to_first("a game that numbers its facts as it meets them");
  }
  Sharing sharing{.ranks = &ranks(), .tell = tell};
  if (!folder && ranks().is_alone()) return sharing;
  const std::string digest = digest_of(model, question_in(command, arguments));
  require_one_digest(digest);
  if (folder) sharing.folder = &checkpoint_folder.emplace(*folder, digest, ranks());
  return sharing;
}

void leave_to_first(const std::string& work) {
  Sharing{.ranks = &ranks(), .tell = tell}.leave_to_first(work);
}

void log_efforts() {
  constexpr unsigned kibibytes_to_mebibytes = 10;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const Ranks::Effort& effort = ranks().effort();
  Parcel own;
  own.put_text(fmt::format(
      "progress: rank {} held {}, sent {} bytes, traded or waited for {:.2f} s, and used {} MiB\n",
      ranks().own(), counted_states(effort.states), grouped(effort.bytes_sent), effort.seconds_trading,
      usage.ru_maxrss >> kibibytes_to_mebibytes));
  for (Parcel& parcel : Ranks(this_launch.exchange).gather(own)) write_error(parcel.take_text());
}

Option checkpoint_option() {
  return {"--checkpoint FOLDER", "Save the search there between layers, and go on from what is saved"};
}

}  // namespace gdlz::cli
