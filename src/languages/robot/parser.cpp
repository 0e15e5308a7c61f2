#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "gdlz/kernel/base/limits.hpp"
#include "gdlz/kernel/base/sexpr.hpp"
#include "gdlz/kernel/base/tokens.hpp"
#include "phrase.hpp"

namespace gdlz::robot {
namespace {

using Is = Phrase::Is;
using Sort = Phrase::Sort;
using Words = std::vector<std::string>;

bool among(const Words& words, const std::string& word) { return std::ranges::count(words, word) > 0; }

Phrase phrase(Is is, std::size_t offset, auto&&... parts) {
  Phrase made{is, offset};
  (made.parts.push_back(std::forward<decltype(parts)>(parts)), ...);
  return made;
}

// `and` and `or` join three kinds of phrase, so the word after them decides which one goes on.
class Parser {
 public:
  Parser(const SourcePtr& source, const World& world, Diagnostics& warnings)
      : source_(source), tokens_(source), warnings_(warnings) {
    for (const auto& room : world.rooms) rooms_.push_back(room.first);
    for (int number = 1; number <= 9; ++number) rooms_.push_back("room" + std::to_string(number));
    for (const Item& item : world.start.items) {
      if (!among(colours_, item.colour)) colours_.push_back(item.colour);
      if (!among(shapes_, item.shape)) shapes_.push_back(item.shape);
    }
  }

  Phrase program() {
    Phrase all = block();
    if (!peek().empty()) tokens_.refuse("';' or the end of the program");
    return all;
  }

 private:
  // The signs of the specification's semantics stand for their words.
  std::string peek(std::size_t ahead = 0) const {
    static const std::map<std::string_view, std::string> signs{
        {"∪", "or"}, {"∩", "and"}, {"∖", "minus"}, {"\\", "minus"}, {"∨", "or"}, {"∧", "and"}, {"¬", "not"}};
    const auto sign = signs.find(tokens_.peek(ahead));
    return sign != signs.end() ? sign->second : lower_case(tokens_.peek(ahead));
  }
  std::size_t here() const { return tokens_.place().offset; }
  bool accept(std::string_view word) { return peek() == word && !tokens_.take().empty(); }
  void expect(std::string_view word) {
    if (!accept(word)) tokens_.refuse(fmt::format("'{}'", word));
  }
  std::string one_of(const Words& words, const std::string& what) {
    if (!among(words, peek())) tokens_.refuse(what, did_you_mean(peek(), words));
    return lower_case(tokens_.take());
  }
  std::string first_word(std::size_t ahead) const {
    for (const std::size_t end = ahead + limits::brackets;
         ahead < end && (peek(ahead) == "{" || peek(ahead) == "not");)
      ++ahead;
    return peek(ahead);
  }
  bool starts_filter(std::size_t ahead) const { return among({"is", "has"}, first_word(ahead)); }
  bool starts_situation(std::size_t ahead) const {
    return among({"item", "robot", "possible"}, first_word(ahead));
  }

  template <class Read>
  auto braced(const Read& read) {
    auto inner = read();
    expect("}");
    return inner;
  }

  void warn(std::size_t offset, const std::string& reading) {
    constexpr std::size_t most = 20;
    if (warnings_.size() < most)
      warnings_.push_back({Severity::Warning,
                           {source_, offset},
                           "this can be read in more than one way",
                           fmt::format("it is read as: {:.300}", reading)});
  }

  // Each link of a chain lies one level deeper.
  void lengthen(std::size_t& links) const {
    if (++links > limits::brackets)
      throw Error(tokens_.place(),
                  fmt::format("this chain is longer than the limit of {}", limits::brackets));
  }

  Phrase block() {
    Phrase all = phrase(Is::Block, here(), statement());
    while (accept(";")) {
      if (!among({";", "}", ""}, peek())) all.parts.push_back(statement());
    }
    return all;
  }

  Phrase statement() {
    const Tokens::Level level(tokens_);
    const std::size_t start = here();
    const std::string word = one_of(
        {"{", "if", "while", "repeat", "foreach", "strict", "move", "visit", "pick", "drop"}, "a statement");
    if (word == "{") return braced([&] { return block(); });
    if (word == "strict") return phrase(Is::Strict, start, statement());
    Phrase read{Is::Move, start};
    if (word == "if" || word == "while") {
      read = phrase(word == "if" ? Is::If : Is::While, start, logical(false));
      read.parts.push_back(statement());
    } else if (word == "repeat") {
      read = {Is::Repeat, start, {}, Sort::Other, {number(), 0}};
      expect("times");
      read.parts.push_back(statement());
    } else if (word == "foreach") {
      const std::string& variable = loops_.emplace_back(one_of({"point", "area"}, "'point' or 'area'"));
      const Sort sort = variable == "point" ? Sort::Area : Sort::Collection;
      const std::string name = std::exchange(loops_.back(), "");
      expect("in");
      read = phrase(Is::Foreach, start, location_of({sort}));
      loops_.back() = name;
      read.parts.push_back(statement());
      loops_.pop_back();
    } else if (word == "move") {
      const Words directions{"up", "down", "left", "right"};
      read.direction = static_cast<Symbol>(
          std::ranges::find(directions, one_of(directions, "up, down, left or right")) - directions.begin());
    } else if (word == "visit") {
      read = phrase(Is::Visit, start, location());
      if (peek(1) == "avoiding" && accept("while") && accept("avoiding"))
        read.parts.push_back(location_of({Sort::Area}));
    } else {
      read.is = word == "pick" ? Is::Pick : Is::Drop;
      read.takes_every = accept("every");
      read.parts.push_back(item());
    }
    return read;
  }

  int number() {
    Integer sum = single_number();
    while (peek() == "+" || peek() == "-")
      sum += accept("+") ? single_number() : -(expect("-"), single_number());
    if (abs(sum) > farthest)
      throw Error(tokens_.place(), fmt::format("the number before this is past the limit of {}", farthest));
    return static_cast<int>(sum.word());
  }

  Integer single_number() {
    const Tokens::Level level(tokens_);
    if (accept("{")) return braced([&] { return number(); });
    if (accept("-")) return -single_number();
    const auto word = std::ranges::find(number_words_, peek());
    const std::optional<Integer> value =
        word != number_words_.end() ? Integer(word - number_words_.begin()) : Integer::parse(peek());
    if (!value) tokens_.refuse("a number");
    tokens_.take();
    return *value;
  }

  Phrase item() {
    const std::size_t start = here();
    expect("item");
    return starts_filter(0) ? logical(true) : Phrase{Is::Any, start};
  }

  // A filter or a situation.
  Phrase logical(bool is_filter) {
    const std::size_t start = here();
    bool is_open_negation = peek() == "not";
    Phrase left = literal(is_filter);
    for (std::size_t links = 0, last = start;
         among({"and", "or"}, peek()) && (is_filter ? starts_filter(1) : starts_situation(1));
         lengthen(links)) {
      if (is_open_negation) warn(last, fmt::format("{{{}}} {} ...", tokens_.text_since(last), peek()));
      const Is is = accept("and") ? Is::And : (expect("or"), Is::Or);
      last = here();
      is_open_negation = peek() == "not";
      left = phrase(is, start, std::move(left), literal(is_filter));
    }
    return left;
  }

  Phrase literal(bool is_filter) {
    const Tokens::Level level(tokens_);
    const std::size_t start = here();
    if (accept("not")) return phrase(Is::Not, start, literal(is_filter));
    if (accept("{")) return braced([&] { return logical(is_filter); });
    if (is_filter) return property();
    if (accept("possible")) {
      Phrase read = phrase(Is::Possible, start, statement());
      // Any statement may end in ";", and something must still follow a condition.
      if (peek() == ";")
        warn(here(),
             fmt::format("{{{}}} ..., so what follows the ';' is the body", tokens_.text_since(start)));
      while (peek() == ";") tokens_.take();
      return read;
    }
    if (peek() == "item") {
      Phrase read = phrase(Is::ItemAt, start, item());
      expect("at");
      read.parts.push_back(location_of({Sort::Point, Sort::Area}));
      return read;
    }
    one_of({"robot"}, "a condition, which starts with 'item', 'robot', 'possible' or 'not',");
    return one_of({"has", "at"}, "'has' or 'at'") == "has"
               ? phrase(Is::RobotHas, start, item())
               : phrase(Is::RobotAt, start, location_of({Sort::Point, Sort::Area}));
  }

  Phrase property() {
    Phrase read{Is::Having, here()};
    const std::string kind = one_of({"is", "has"}, "'is' or 'has'") == "is"
                                 ? "color or shape"
                                 : one_of({"color", "shape"}, "'color' or 'shape'");
    Words known = kind == "shape" ? shapes_ : colours_;
    if (kind == "color or shape") known.insert(known.end(), shapes_.begin(), shapes_.end());
    read.word = one_of(known, "a " + kind);
    return read;
  }

  // An empty area is an empty collection too.
  void require(Phrase& place, std::initializer_list<Sort> sorts) const {
    static const std::map<Sort, std::string_view> names{
        {Sort::Point, "a point"}, {Sort::Area, "an area"}, {Sort::Collection, "a collection of areas"}};
    if (std::ranges::count(sorts, place.sort) > 0) return;
    if (place.is == Is::List && place.parts.empty() && std::ranges::count(sorts, Sort::Collection) > 0) {
      place.sort = Sort::Collection;
      return;
    }
    std::vector<std::string_view> wanted;
    for (const Sort sort : sorts) wanted.push_back(names.at(sort));
    throw Error(
        {source_, place.offset},
        fmt::format("this is {}, but {} is needed here", names.at(place.sort), fmt::join(wanted, " or ")),
        place.sort == Sort::Point ? "[[1, 1]] is the area of one point" : "");
  }

  Phrase location_of(std::initializer_list<Sort> sorts) {
    Phrase read = location();
    require(read, sorts);
    return read;
  }

  Phrase location() {
    const std::size_t start = here();
    Phrase left = filtered_place();
    for (std::size_t links = 0;
         peek() == "minus" || (among({"and", "or"}, peek()) && !starts_filter(1) && !starts_situation(1));
         lengthen(links)) {
      const Sort sort = left.sort;
      require(left, {Sort::Area, Sort::Collection});
      const std::string sign = peek();
      tokens_.take();
      const std::size_t second = here();
      Phrase right = filtered_place();
      require(right, {sort});
      if (right.is == Is::Containing && right.offset == second)
        warn(second, fmt::format("... {} {{{}}}", sign, tokens_.text_since(second)));
      left =
          phrase(std::map<std::string, Is>{{"and", Is::And}, {"or", Is::Or}, {"minus", Is::Minus}}.at(sign),
                 start, std::move(left), std::move(right));
      left.sort = sort;
    }
    return left;
  }

  Phrase filtered_place() {
    const std::size_t start = here();
    Phrase read = place();
    for (std::size_t links = 0; accept("containing"); lengthen(links)) {
      const Sort sort = read.sort;
      require(read, {Sort::Area, Sort::Collection});
      read = phrase(Is::Containing, start, std::move(read), item());
      read.sort = sort;
    }
    return read;
  }

  Phrase place() {
    const Tokens::Level level(tokens_);
    const std::size_t start = here();
    const auto accept_pair = [&](std::string_view open, std::string_view close) {
      return peek(1) == close && accept(open) && accept(close);
    };
    if (accept("∅") || accept_pair("[", "]") || accept_pair("{", "}"))
      return {Is::List, start, {}, Sort::Area};
    Words known{"{", "[", "current", "point", "area", "world", "rooms"};
    known.insert(known.end(), rooms_.begin(), rooms_.end());
    const std::string word = one_of(known, "a point, an area or a collection");
    if (word == "{") return braced([&] { return location(); });
    if (word == "[") return list(start);
    if (word == "area" && accept("with")) {
      expect("corners");
      Phrase read{Is::Corners, start, {}, Sort::Area};
      require(read.parts.emplace_back(place()), {Sort::Point});
      expect("and");
      require(read.parts.emplace_back(place()), {Sort::Point});
      return read;
    }
    if ((word == "point" || word == "area") && !among(loops_, word))
      throw Error({source_, start}, fmt::format("'{0}' has a meaning only within 'foreach {0}'", word));
    static const std::map<std::string, std::pair<Is, Sort>> plain{{"current", {Is::Current, Sort::Point}},
                                                                  {"point", {Is::LoopPoint, Sort::Point}},
                                                                  {"area", {Is::LoopArea, Sort::Area}},
                                                                  {"world", {Is::Everywhere, Sort::Area}},
                                                                  {"rooms", {Is::Rooms, Sort::Collection}}};
    const auto [is, sort] = plain.contains(word) ? plain.at(word) : std::pair(Is::Room, Sort::Area);
    return {is, start, {}, sort, {}, word};
  }

  Phrase list(std::size_t start) {
    Phrase read{Is::At, start, {}, Sort::Point};
    if (const std::string first = first_word(0);
        first == "-" || Integer::parse(first) || among(number_words_, first)) {
      read.point.x = number();
      expect(",");
      read.point.y = number();
    } else {
      read = phrase(Is::List, start, location_of({Sort::Point, Sort::Area}));
      read.sort = read[0].sort == Sort::Point ? Sort::Area : Sort::Collection;
      while (accept(",")) read.parts.push_back(location_of({read[0].sort}));
    }
    expect("]");
    return read;
  }

  const SourcePtr& source_;
  Tokens tokens_;
  Diagnostics& warnings_;
  Words loops_;
  Words rooms_;
  Words colours_{usual_colours.begin(), usual_colours.end()};
  Words shapes_{usual_shapes.begin(), usual_shapes.end()};
  Words number_words_{"zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"};
};

}  // namespace

Phrase parse(const SourcePtr& program, const World& world, Diagnostics& warnings) {
  return Parser(program, world, warnings).program();
}

}  // namespace gdlz::robot
