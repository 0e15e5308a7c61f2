#include "lowering.hpp"

#include <numeric>

#include "gdlz/kernel/base/components.hpp"
#include "gdlz/kernel/circuit/elimination.hpp"
#include "sums.hpp"

namespace gdlz::kif {
namespace {

using namespace circuit;

constexpr std::uint64_t most_eliminations = 2'000'000;
constexpr std::uint64_t steps_for_a_wire = 8;

// Sorts terms as people would: (step 9) before (step 10).
class NaturalOrder {
 public:
  explicit NaturalOrder(const Terms& terms) : terms_(terms), ranks_(terms.size()) {
    std::map<std::pair<std::optional<Integer>, std::string>, Term> constants;
    for (const std::string& name : terms.names())
      constants[{Integer::parse(name), name}] = terms.find_constant(name);
    for (std::uint32_t rank = 0; const auto& entry : constants) ranks_[entry.second] = rank++;
  }

  bool operator()(Term a, Term b) const {
    if (terms_.functor(a) != terms_.functor(b)) return ranks_[terms_.functor(a)] < ranks_[terms_.functor(b)];
    for (std::size_t i = 0; i < std::min(terms_.arity(a), terms_.arity(b)); ++i) {
      if (terms_.argument(a, i) != terms_.argument(b, i))
        return (*this)(terms_.argument(a, i), terms_.argument(b, i));
    }
    return terms_.arity(a) < terms_.arity(b);
  }

 private:
  const Terms& terms_;
  std::vector<std::uint32_t> ranks_;  // by constant
};

class Lowering {
 public:
  Lowering(const GroundRules& ground, Vocabulary& vocabulary, Effort& effort, std::size_t most_wires)
      : ground_(ground),
        vocabulary_(vocabulary),
        program_(vocabulary.program),
        terms_(program_.terms),
        effort_(effort),
        most_wires_(most_wires),
        signals_(terms_.size(), low),
        first_instance_(terms_.size() + 1) {}

  Circuit run() {
    const std::vector<Term> facts = sorted(keyword::True);
    const std::vector<Term> moves = sorted(keyword::Does);
    circuit_.network = Network(facts.size() + moves.size());
    circuit_.initial.resize(words_for(facts.size()), 0);
    for (const Term fact : facts)
      signals_[fact] = Network::input(vocabulary_.slot_of(terms_.argument(fact, 0)));
    for (const Term fact : ground_.initial)
      Layout::set_prop(circuit_.initial, node_of(signals_[fact]) - 1, true);
    add_choices(moves, facts.size());
    define_atoms();
    for (const Term fact : vocabulary_.facts) circuit_.next.push_back(signal(keyword::Next, {fact}));
    circuit_.terminal = signal(keyword::Terminal, {});
    const std::vector<Term> goals = sorted(keyword::Goal);
    for (Agent agent = 0; const Term role : program_.roles) {
      for (Circuit::Choice& choice : circuit_.choices[agent++])
        choice.legal = signal(keyword::Legal, {role, vocabulary_.actions[choice.action]});
      auto& own = circuit_.goals.emplace_back();
      for (const Term goal : goals) {
        if (terms_.argument(goal, 0) == role)
          own.push_back({terms_.text(terms_.argument(goal, 1)), signals_[goal]});
      }
      if (vocabulary_.is_chance(agent - 1)) add_default_goal(own);
    }
    name_gates();
    vocabulary_.is_open = false;
    return std::move(circuit_);
  }

 private:
  std::vector<Term> sorted(RelationId relation) const {
    std::vector<Term> atoms = ground_.atoms[relation];
    const NaturalOrder order(terms_);
    std::ranges::sort(atoms, std::cref(order));
    return atoms;
  }

  Signal signal(RelationId relation, const TermList& arguments) {
    const Term atom = program_.atom(relation, arguments);
    return atom < signals_.size() ? signals_[atom] : low;
  }

  void add_choices(const std::vector<Term>& moves, std::size_t input) {
    for (const Term role : program_.roles) {
      auto& choices = circuit_.choices.emplace_back();
      for (const Term move : moves) {
        if (terms_.argument(move, 0) != role) continue;
        signals_[move] = Network::input(input++);
        choices.push_back({vocabulary_.symbol_of(terms_.argument(move, 1)), low, signals_[move]});
      }
    }
  }

  void add_default_goal(std::vector<Circuit::Goal>& goals) {
    Signals all;
    std::ranges::transform(goals, std::back_inserter(all), &Circuit::Goal::holds);
    auto zero = std::ranges::find(goals, "0", &Circuit::Goal::value);
    if (zero == goals.end()) zero = goals.insert(goals.begin(), {"0", low});
    zero->holds = circuit_.network.any_of({zero->holds, inverse(circuit_.network.any_of(all))});
  }

  void name_gates() {
    constexpr std::size_t most_names = 20'000;
    for (RelationId relation = keyword::Count; relation < ground_.atoms.size(); ++relation) {
      if (program_.is_helper(program_.relations[relation].outline)) continue;
      for (const Term atom : ground_.atoms[relation]) {
        if (circuit_.names.size() < most_names && !circuit_.names.contains(signals_[atom]))
          circuit_.names.try_emplace(signals_[atom], terms_.text(atom));
      }
    }
  }

  std::span<const std::uint32_t> literals_of(const GroundRules::Instance& instance) const {
    return std::span(ground_.literals).subspan(instance.first, instance.size);
  }
  std::span<const GroundRules::Instance> instances_of(Term atom) const {
    return std::span(instances_)
        .subspan(first_instance_[atom], first_instance_[atom + 1] - first_instance_[atom]);
  }

  void define_atoms() {
    instances_ = ground_.instances;
    std::ranges::stable_sort(instances_, {}, &GroundRules::Instance::head);
    std::vector<Term> atoms;
    std::vector<std::uint32_t> vertex_of(signals_.size());
    for (const auto& instance : instances_) {
      if (first_instance_[instance.head + 1]++ > 0) continue;
      vertex_of[instance.head] = static_cast<std::uint32_t>(atoms.size());
      atoms.push_back(instance.head);
    }
    std::partial_sum(first_instance_.begin(), first_instance_.end(), first_instance_.begin());
    Edges edges;
    for (const auto& instance : instances_) {
      for (const std::uint32_t literal : literals_of(instance)) {
        if (!instances_of(literal / 2).empty())
          edges.emplace_back(vertex_of[instance.head], vertex_of[literal / 2]);
      }
    }
    const std::vector<std::uint32_t> components = components_of(atoms.size(), edges);
    const auto component_of = [&](Term atom) { return components[vertex_of[atom]]; };
    std::ranges::stable_sort(atoms, {}, component_of);
    Sums sums(circuit_);
    for (auto first = atoms.begin(); first != atoms.end();) {
      const auto end = std::find_if(first, atoms.end(),
                                    [&](Term atom) { return component_of(atom) != component_of(*first); });
      if (end - first == 1 || !solve_linear_group({first, end}, sums)) define_group({first, end}, sums);
      first = end;
    }
  }

  // False if a rule reads more than one atom of the group.
  bool solve_linear_group(std::span<const Term> atoms, Sums& sums) {
    std::vector<Equation> equations(atoms.size());
    for (std::size_t unknown = 0; unknown < atoms.size(); ++unknown) {
      std::map<std::size_t, std::vector<Signals>> products;  // by the unknown that they read, or by none
      for (const auto& instance : instances_of(atoms[unknown])) {
        Signals product;
        std::size_t read = atoms.size();
        for (const std::uint32_t literal : literals_of(instance)) {
          const auto found = std::ranges::equal_range(atoms, literal / 2);
          if (!found.empty() &&
              std::exchange(read, static_cast<std::size_t>(found.begin() - atoms.begin())) != atoms.size())
            return false;
          if (found.empty()) product.push_back(signals_[literal / 2] ^ (literal & 1U));
        }
        if (read != unknown) add_product(products[read], std::move(product));
      }
      for (auto& [read, own] : products)
        (read == atoms.size() ? equations[unknown].given : equations[unknown].conditions[read]) =
            sums.of_products(std::move(own));
    }
    const Signals solution = least_solution(circuit_.network, std::move(equations), eliminations_left_);
    for (std::size_t unknown = 0; unknown < atoms.size(); ++unknown)
      signals_[atoms[unknown]] = solution[unknown];
    pay_for_wires();
    return true;
  }

  // The least fixed point of atoms that depend on each other. A pass sees what is earlier in the same pass,
  // so one more is needed only for each atom that is read before it is defined.
  void define_group(std::span<const Term> atoms, Sums& sums) {
    std::set<Term> read_early;
    for (const Term atom : atoms) {
      for (const auto& instance : instances_of(atom)) {
        for (const std::uint32_t literal : literals_of(instance)) {
          if (literal / 2 > atom && std::ranges::binary_search(atoms, literal / 2))
            read_early.insert(literal / 2);
        }
      }
    }
    bool changed = true;
    for (std::size_t pass = 0; pass <= read_early.size() && changed; ++pass) {
      changed = false;
      for (const Term atom : atoms) {
        const Signal now = sums.of_products(products_of(atom));
        changed = std::exchange(signals_[atom], now) != now || changed;
      }
      pay_for_wires();
    }
  }

  void pay_for_wires() {
    const std::size_t wires = circuit_.network.wires();
    if (wires > most_wires_) throw LimitReached("its circuit is too large");
    effort_.spend(steps_for_a_wire * (wires - std::exchange(paid_wires_, wires)));
  }

  std::vector<Signals> products_of(Term atom) {
    std::vector<Signals> products;
    for (const auto& instance : instances_of(atom)) {
      Signals product;
      // A rule that needs its own head adds nothing to it.
      for (const std::uint32_t literal : literals_of(instance))
        product.push_back(literal == 2 * atom ? low : signals_[literal / 2] ^ (literal & 1U));
      add_product(products, std::move(product));
    }
    return products;
  }

  void add_product(std::vector<Signals>& products, Signals product) {
    effort_.spend(1 + product.size());
    std::erase(product, high);
    std::ranges::sort(product);
    product.erase(std::ranges::unique(product).begin(), product.end());
    if (product.empty() || product[0] != low) products.push_back(std::move(product));
  }

  const GroundRules& ground_;
  Vocabulary& vocabulary_;
  Program& program_;
  const Terms& terms_;
  Effort& effort_;
  std::size_t most_wires_;
  Circuit circuit_;
  Signals signals_;  // by atom
  std::vector<GroundRules::Instance> instances_;
  std::vector<std::uint32_t> first_instance_;
  std::size_t paid_wires_ = 0;
  std::uint64_t eliminations_left_ = most_eliminations;
};

}  // namespace

Circuit lower(const GroundRules& ground, Vocabulary& vocabulary, Effort& effort, std::size_t most_wires) {
  return Lowering(ground, vocabulary, effort, most_wires).run();
}

}  // namespace gdlz::kif
