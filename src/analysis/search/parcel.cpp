#include "gdlz/analysis/search/parcel.hpp"

#include <cstring>

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz {
namespace {

Error ends_early() { return Error("the saved or sent data ends too soon"); }

}  // namespace

void Parcel::put_words(Words words) {
  put(words.size());
  words_.insert(words_.end(), words.data(), words.data() + words.size());
}

void Parcel::put_text(std::string_view text) {
  std::vector<std::uint64_t> words(text.size() / sizeof(std::uint64_t) + 1);
  text.copy(reinterpret_cast<char*>(words.data()), text.size());
  put(text.size());
  put_words(words);
}

void Parcel::put_integer(const Integer& value) {
  std::vector<std::uint64_t> words;
  write_words(value, words);
  put_words(words);
}

std::uint64_t Parcel::take() {
  if (is_spent()) throw ends_early();
  return words_[taken_++];
}

Parcel::Words Parcel::take_words() {
  const std::uint64_t count = take();
  if (count > size() - taken_) throw ends_early();
  return words().subspan(std::exchange(taken_, taken_ + count), count);
}

Row Parcel::take_row() {
  const Words words = take_words();
  return {words.begin(), words.end()};
}

std::string Parcel::take_text() {
  const std::uint64_t length = take();
  const Words words = take_words();
  if (length > words.size_bytes()) throw ends_early();
  return {reinterpret_cast<const char*>(words.data()), length};
}

Integer Parcel::take_integer() { return integer_in(take_words()); }

void write_words(const Integer& value, std::vector<std::uint64_t>& words) {
  words.push_back(static_cast<std::uint64_t>(value.is_word() ? value.word() : value.sign()));
  if (!value.is_word()) std::ranges::copy(value.limbs(), std::back_inserter(words));
}

Integer integer_in(Parcel::Words words) {
  if (words.empty()) throw ends_early();
  const auto first = static_cast<Word>(words[0]);
  if (words.size() == 1) return first;
  return Integer::from_limbs(first < 0, std::vector<Word>(words.begin() + 1, words.end()));
}

}  // namespace gdlz
