#pragma once

#include <optional>

#include "gdlz/kernel/base/diagnostic.hpp"

namespace gdlz {

// Words, numbers and signs, for a parser that descends. "#" and "%" start comments.
class Tokens {
 public:
  explicit Tokens(SourcePtr source);

  // Empty at the end.
  std::string_view peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  std::string_view take();
  bool accept(std::string_view token);
  void expect(std::string_view token, const std::string& hint = "");
  Place place() const { return {source_, static_cast<std::size_t>(peek().data() - source_->text.data())}; }
  // The source from an offset to the end of the last token that was taken.
  std::string_view text_since(std::size_t offset) const;
  [[noreturn]] void refuse(const std::string& expected, const std::string& hint = "") const;

  // Lives while one level of nesting is being read.
  class Level {
   public:
    explicit Level(Tokens& tokens);
    ~Level() { --tokens_.depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    Tokens& tokens_;
  };

 private:
  SourcePtr source_;
  std::vector<std::string_view> tokens_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

bool is_word(std::string_view token);
// Where the words and signs outside "#" comments pass the limit, if they do. It is quicker than any parser.
std::optional<std::size_t> past_token_limit(std::string_view text);

}  // namespace gdlz
