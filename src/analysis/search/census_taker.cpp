#include "census_taker.hpp"

#include "gdlz/kernel/circuit/lane_engine.hpp"

namespace gdlz {
namespace {

// It is taken of the state and not of its key, which changes with the packing.
KeyWord fingerprint_of(View state) { return state.hash() | Packing::marker; }

}  // namespace

CensusTaker::CensusTaker(const Model& model, std::size_t number, std::size_t takers, const CensusLayer& layer,
                         const Budget& budget)
    : Worker(number, takers, budget), has_won(model.agents()), model_(model), layer_(layer) {
  fingerprints_.reset({}, 0);
  begin_layer(0);
}

void CensusTaker::post_initial_state() {
  std::vector<KeyWord> entry(layer_.to.words() + 1, 1);
  layer_.to.pack(model_.initial(), entry.data());
  post_entries(entry);
}

void CensusTaker::post_entries(Parcel::Words entries) {
  const std::size_t words = next_.shape().words();
  for (; entries.size() >= words; entries = entries.subspan(words))
    outbox(owner_by(KeySet::hash(entries.data(), layer_.to.words()))).keys.append(entries.first(words));
}

void CensusTaker::post_fingerprints(Parcel::Words fingerprints) {
  for (const KeyWord fingerprint : fingerprints)
    outbox(owner_by(fingerprint)).fingerprints.push_back(fingerprint);
}

void CensusTaker::begin_layer(std::size_t expected) {
  next_.reset({layer_.to.words(), layer_.count_words}, expected);
  scratch_.resize(2 * layer_.to.words());
  paths_.assign(layer_.count_words + 1, 0);
  cursor_ = looked_at_ = 0;
  needs = {};
  transitions = terminal = 0;
}

std::size_t CensusTaker::bytes() const {
  return buffer_bytes() + open_.bytes() + next_.bytes() + fingerprints_.bytes();
}

Integer CensusTaker::complete_paths() const {
  std::vector<Word> limbs(paths_.begin(), paths_.end());
  while (!limbs.empty() && limbs.back() == 0) limbs.pop_back();
  return limbs.empty() ? Integer() : Integer::from_limbs(false, limbs);
}

void CensusTaker::receive(Mail& mail) {
  next_.take(mail.keys);
  fingerprints_.take(mail.fingerprints);
  if (fingerprints_.has_met_a_key_twice()) throw NoCensus();
}

void CensusTaker::load_batch(std::size_t most) {
  const auto [key_words, count_words] = open_.shape();
  batch_.truncate(0);
  counts_.assign(most * layer_.count_words, 0);
  for (; is_open() && batch_.size() < most; ++cursor_) {
    const KeyWord* entry = open_.entry(cursor_);
    if (entry == nullptr) continue;
    KeyWord* count = counts_.data() + batch_.size() * layer_.count_words;
    for (std::size_t i = 0; i < count_words; ++i) count[i] = entry[key_words + i];
    layer_.from.unpack(entry, batch_);
  }
  for (std::size_t i = 0; i < batch_.size() && !layer_.is_repeat; ++i) {
    const KeyWord fingerprint = fingerprint_of(batch_[i]);
    outbox(owner_by(fingerprint)).fingerprints.push_back(fingerprint);
  }
}

void CensusTaker::file_batch(Engine& engine) {
  constexpr std::size_t many_endings = 1024;
  const std::size_t words = layer_.to.words();
  words == 1 ? file_batch_of<1>() : (words == 2 ? file_batch_of<2>() : file_batch_of<0>());
  receive(outbox(number()));
  look_for_returns();
  if (endings_.size() >= many_endings || !is_open()) check_endings(engine);
  check_growth(next_.size(), bytes());
}

// `KeyWords` is 0 for keys whose width is not known at compile time.
template <std::size_t KeyWords>
void CensusTaker::file_batch_of() {
  // Long runs are those of heaps, where states come again and a Sweep's bitmap is quicker.
  constexpr std::uint64_t long_run = 4096;
  const std::size_t key_words = KeyWords != 0 ? KeyWords : layer_.to.words();
  const std::size_t count_words = layer_.count_words;
  for (std::size_t source = 0; source < batch_.size(); ++source) {
    const KeyWord* count = counts_.data() + source * count_words;
    const auto post = [&](KeyWord* key, const KeyWord* stride, std::uint64_t keys) {
      transitions += keys;
      for (; keys > 0; --keys) {
        Mail& mail = outbox(is_alone() ? 0 : owner_by(KeySet::hash(key, key_words)));
        KeyWord* entry = mail.keys.add(key_words + count_words);
        for (std::size_t i = 0; i < key_words; ++i) entry[i] = std::exchange(key[i], key[i] + stride[i]);
        for (std::size_t i = 0; i < count_words; ++i) entry[key_words + i] = count[i];
      }
    };
    const std::span<const Expansion::Run> runs = expansion_.runs_of(source);
    if (expansion_.sources[source].terminal) {
      add_ending(batch_[source], count);
    } else if (runs.empty()) {
      throw NoCensus();
    }
    for (const Expansion::Run& run : runs) {
      if (run.count > long_run) throw NoCensus();
      if (layer_.to.keys_of(expansion_, run, scratch_.data(), post)) continue;
      for (std::size_t end = 0; end < (run.count > 1 ? 2U : 1U); ++end)
        layer_.to.note(expansion_.rows[run.row + end], needs);
    }
  }
}

// A state that comes again is sure to be noticed when it is expanded. A sample mostly shows it a layer
// sooner.
void CensusTaker::look_for_returns() {
  constexpr std::size_t sample = 4096;
  for (std::size_t row = 0; row < expansion_.rows.size() && looked_at_ < sample; ++row, ++looked_at_) {
    if (fingerprints_.contains(fingerprint_of(expansion_.rows[row]))) throw NoCensus();
  }
}

void CensusTaker::add_ending(View state, const KeyWord* count) {
  ++terminal;
  __uint128_t sum = 0;
  for (std::size_t i = 0; i < paths_.size(); ++i, sum >>= word_bits) {
    sum += __uint128_t{paths_[i]} + (i < layer_.count_words ? count[i] : 0);
    paths_[i] = static_cast<KeyWord>(sum);
  }
  if (!layer_.is_repeat) endings_.push_back(state);
}

void CensusTaker::check_endings(Engine& engine) {
  for (Agent agent = 0; agent < model_.agents(); ++agent) {
    if (model_.signature().chance.contains(agent)) continue;
    for (std::size_t i = 0; i < endings_.size() && !has_won[agent]; ++i)
      has_won[agent] = model_.wins(endings_[i], agent);
  }
  auto* lanes = dynamic_cast<circuit::LaneEngine*>(&engine);
  if (lanes == nullptr || !lanes->vouches_for_rewards(endings_)) {
    for (std::size_t i = 0; i < endings_.size(); ++i) model_.rewards(endings_[i]);
  }
  endings_.truncate(0);
}

}  // namespace gdlz
