#include <fmt/format.h>

#include <set>

#include "gdlz/kernel/base/tokens.hpp"
#include "instances.hpp"

namespace gdlz::trees {
namespace {

bool is_parameter(const std::string& name) { return name[0] >= 'A' && name[0] <= 'Z'; }

class Reader {
 public:
  Reader(const SourcePtr& source, Spec& spec) : tokens_(source), spec_(spec) {}

  void read_file() {
    while (!tokens_.peek().empty()) {
      parameters_.clear();
      const std::string_view second = tokens_.peek(1);
      const std::string_view keyword =
          is_word(second) || second == "{" || second == "𝟙" || second == "∅" ? tokens_.peek() : "";
      if (keyword == "domain") {
        read_domain();
      } else if (keyword == "start") {
        tokens_.take();
        std::ranges::copy(state(), std::back_inserter(spec_.start));
      } else {
        keyword == "tree" ? read_tree() : read_operator();
      }
      tokens_.expect(".", "each declaration ends with a full stop");
    }
  }

  template <class Part>
  Part whole(Part part) {
    if (!tokens_.peek().empty()) tokens_.refuse("the end of the text");
    return part;
  }

  // The paper writes a state in braces.
  Product state() {
    if (tokens_.peek().empty() || tokens_.accept("∅")) return {};
    if (!tokens_.accept("{")) return product(true);
    Product atoms = tokens_.peek() == "}" ? Product() : product(true);
    tokens_.expect("}");
    return atoms;
  }

  Product product(bool allows_commas) {
    Product atoms;
    do {
      if (!accept_unit()) atoms.push_back(resource());
    } while (accept_times() || (allows_commas && tokens_.accept(",")));
    return atoms;
  }

  NodePtr node() {
    static const std::map<std::string_view, std::pair<Node::Is, std::string_view>> groups{
        {"Seq", {Node::Is::Seq, ";"}},
        {"Sel", {Node::Is::Sel, "+"}},
        {"Par", {Node::Is::Par, "||"}},
        {"Repeat", {Node::Is::Repeat, ""}}};
    const Tokens::Level level(tokens_);
    Node read{.place = tokens_.place()};
    if (tokens_.accept("?")) {
      read.is = Node::Is::Condition;
      read.atoms = product(false);
      tokens_.expect(".", "a condition reads ?a * b. TREE");
      read.children.push_back(node());
    } else if (tokens_.peek(1) == "{") {
      if (!groups.contains(tokens_.peek())) tokens_.refuse("Seq, Sel, Par or Repeat");
      const auto [is, separator] = groups.at(tokens_.take());
      read.is = is;
      tokens_.take();
      if (separator.empty() || tokens_.peek() != "}") read.children.push_back(node());
      while (!separator.empty() && (tokens_.accept(separator) || (is == Node::Is::Par && accept_parallel())))
        read.children.push_back(node());
      tokens_.expect("}", separator.empty() ? "Repeat has one child"
                                            : fmt::format("the children of {} have '{}' between them",
                                                          read.label(), separator));
    } else {
      read.atoms = {atom()};
    }
    return std::make_shared<const Node>(std::move(read));
  }

 private:
  bool accept_unit() { return tokens_.accept("1") || tokens_.accept("𝟙"); }
  bool accept_parallel() { return tokens_.accept("∥") || tokens_.accept("‖"); }
  bool accept_times() { return tokens_.accept("*") || tokens_.accept("⊗"); }
  bool accept_arrow() { return tokens_.accept("-o") || tokens_.accept("⊸"); }

  std::string word(bool may_be_a_number = false) {
    if (!is_word(tokens_.peek()) || (!may_be_a_number && name_length(tokens_.peek()) == 0))
      tokens_.refuse("a name");
    return std::string(tokens_.take());
  }

  template <class Read>
  void in_brackets(const Read& read) {
    if (!tokens_.accept("(") || tokens_.accept(")")) return;
    for (read(); tokens_.accept(",");) read();
    tokens_.expect(")");
  }

  template <class Read>
  std::invoke_result_t<Read> with_matched_variables(const Read& read) {
    matches_variables_ = true;
    auto part = read();
    matches_variables_ = false;
    return part;
  }

  Atom atom() {
    Atom read{.place = tokens_.place()};
    read.name = word();
    in_brackets([&] {
      const Place place = tokens_.place();
      const std::string& argument = read.arguments.emplace_back(word(true));
      if (!is_parameter(argument) || std::ranges::count(parameters_, argument, &Parameter::name) > 0) return;
      if (!matches_variables_)
        throw Error(place, fmt::format("'{}' is no parameter here", argument),
                    "a constant does not start with a capital, and a variable that is matched stands among a "
                    "rule's inputs");
      parameters_.push_back({argument, ""});
    });
    return read;
  }

  Atom resource() {
    constexpr Word most_copies = 1'000'000'000;
    Atom read = atom();
    if (!tokens_.accept("^")) return read;
    const Integer copies = Integer::parse(tokens_.peek()).value_or(0);
    if (copies < 1 || copies > most_copies)
      tokens_.refuse(fmt::format("a number of copies, from 1 to the limit of {},", most_copies));
    tokens_.take();
    read.copies = copies.word();
    return read;
  }

  std::string declared_name() {
    const Place place = tokens_.place();
    std::string name = word();
    if (spec_.operators.contains(name) || spec_.trees.contains(name))
      throw Error(place, fmt::format("'{}' is declared twice", name));
    in_brackets([&] { read_parameter(); });
    return name;
  }

  void read_parameter() {
    if (tokens_.peek().empty() || !is_parameter(std::string(tokens_.peek())) ||
        std::ranges::count(parameters_, tokens_.peek(), &Parameter::name) > 0) {
      tokens_.refuse("a new parameter, which starts with a capital,");
    }
    parameters_.push_back({word(), ""});
    if (!tokens_.accept(":")) return;
    if (!spec_.domains.contains(std::string(tokens_.peek())))
      tokens_.refuse("a domain that was declared before", "as in: domain place = {hall, yard}.");
    parameters_.back().domain = word();
  }

  // The paper's `name : xs. S -o S`, perhaps with a sign for "for all".
  void read_quantifier() {
    const bool has_sign = tokens_.accept("∀") || (is_word(tokens_.peek(1)) && tokens_.accept("forall"));
    const std::string_view second = tokens_.peek(1);
    const bool has_variables = is_word(tokens_.peek()) && is_parameter(std::string(tokens_.peek())) &&
                               (second == "." || second == "," || second == ":" || is_word(second));
    if (!has_sign && !has_variables) return;
    for (read_parameter(); !tokens_.accept("."); read_parameter()) tokens_.accept(",");
  }

  void read_domain() {
    tokens_.take();
    if (spec_.domains.contains(std::string(tokens_.peek()))) tokens_.refuse("a new name");
    std::vector<std::string>& members = spec_.domains[word()];
    tokens_.expect("=");
    tokens_.expect("{");
    for (members.push_back(word(true)); tokens_.accept(",");) members.push_back(word(true));
    tokens_.expect("}");
    std::ranges::sort(members);
    members.erase(std::ranges::unique(members).begin(), members.end());
  }

  void read_operator() {
    const std::string name = declared_name();
    tokens_.expect(":", "an operator reads NAME : INPUTS -o OUTPUTS.");
    Operator read{.required = parameters_.size()};
    read_quantifier();
    read.inputs = with_matched_variables([&] { return product(false); });
    read.parameters = parameters_;
    for (std::size_t i = read.required; i < parameters_.size(); ++i) {
      const auto has_it = [&](const Atom& input) {
        return std::ranges::count(input.arguments, parameters_[i].name) > 0;
      };
      if (std::ranges::none_of(read.inputs, has_it)) read.required = i + 1;
    }
    if (!accept_arrow()) tokens_.refuse("'*' or '-o'");
    read.outputs = product(false);
    spec_.operators[name] = std::move(read);
  }

  void read_tree() {
    tokens_.take();
    const std::string name = declared_name();
    Tree read{parameters_, nullptr, nullptr};
    if (tokens_.accept(":")) read.expected = with_matched_variables([&] { return type(); });
    parameters_ = read.parameters;
    tokens_.expect("=");
    read.body = node();
    spec_.trees[name] = std::move(read);
  }

  // `-o` binds loosest and groups to the right; then come `&` and `*`.
  TypePtr type() {
    const Tokens::Level level(tokens_);
    const Place start = tokens_.place();
    std::vector<TypePtr> choices{factors()};
    while (tokens_.accept("&")) choices.push_back(factors());
    TypePtr left = choices.size() == 1 ? choices[0] : make_type(Type::Is::With, {}, choices, nullptr);
    if (!accept_arrow()) return left;
    if (left->is != Type::Is::Product) throw Error(start, "only a product of atoms can stand before '-o'");
    return make_type(Type::Is::Implies, left->atoms, {type()}, nullptr);
  }

  TypePtr factors() {
    Product atoms;
    std::vector<TypePtr> rest;
    do {
      const Place start = tokens_.place();
      if (tokens_.accept("(")) {
        const TypePtr inner = type();
        tokens_.expect(")");
        inner->is == Type::Is::Product
            ? static_cast<void>(atoms.insert(atoms.end(), inner->atoms.begin(), inner->atoms.end()))
            : rest.push_back(inner);
      } else if (tokens_.accept("top") || tokens_.accept("⊤")) {
        rest.push_back(make_type(Type::Is::Top, {}, {}, nullptr));
      } else if (!accept_unit()) {
        atoms.push_back(resource());
      }
      if (rest.size() > 1) throw Error(start, "a product has at most one factor that is not an atom");
    } while (accept_times());
    return make_type(rest.empty() ? Type::Is::Product : Type::Is::Times, atoms, rest, nullptr);
  }

  Tokens tokens_;
  Spec& spec_;
  std::vector<Parameter> parameters_;
  bool matches_variables_ = false;
};

}  // namespace

Spec read_spec(const SourcePtr& source) {
  Spec spec;
  Reader(source, spec).read_file();
  check_spec(spec);
  return spec;
}

void set_start(Spec& spec, const SourcePtr& source) {
  Reader reader(source, spec);
  spec.start = reader.whole(reader.state());
  check_spec(spec);
}

NodePtr read_call(const Spec& spec, const SourcePtr& source) {
  if (source == nullptr) {
    if (spec.trees.size() != 1 && !spec.trees.contains("main"))
      throw Error({}, "the file has no tree 'main'",
                  spec.trees.empty() ? "" : "choose one, as in --tree " + spec.trees.begin()->first);
    return read_call(spec,
                     make_source("<tree>", spec.trees.size() == 1 ? spec.trees.begin()->first : "main"));
  }
  Spec unused;
  Reader reader(source, unused);
  NodePtr call = reader.whole(reader.node());
  check_calls(spec, *call);
  return call;
}

}  // namespace gdlz::trees
