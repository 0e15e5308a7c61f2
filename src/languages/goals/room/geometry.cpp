#include "geometry.hpp"

#include <cmath>
#include <numbers>

namespace gdlz::goals {
namespace {

constexpr std::size_t x = 0;
constexpr std::size_t y = 1;
constexpr std::size_t z = 2;

bool overlap(const Box& a, const Box& b, std::size_t axis) {
  return std::max(a.low(axis), b.low(axis)) - std::min(a.high(axis), b.high(axis)) <= 0.02;
}

bool lies_within(const Box& outer, const Box& inner) {
  constexpr double margin = 0.075;
  return std::ranges::all_of(std::array{x, y, z}, [&](std::size_t axis) {
    return inner.low(axis) >= outer.low(axis) - margin && inner.high(axis) <= outer.high(axis) + margin;
  });
}

Point heading(const Body& body, double turn) {
  const double angle = (body.rotation[y] + turn) * std::numbers::pi / 180;
  return {std::sin(angle), 0, std::cos(angle)};
}

double reach_along(const Point& direction, const Body& from, const Body& to) {
  return direction[x] * (to.box.centre[x] - from.box.centre[x]) +
         direction[z] * (to.box.centre[z] - from.box.centre[z]);
}

}  // namespace

double distance(const Body& a, const Body& b) {
  const auto gap = [&](std::size_t axis) { return std::abs(a.box.centre.at(axis) - b.box.centre.at(axis)); };
  if (a.is_fixed() == b.is_fixed()) return std::sqrt(gap(x) * gap(x) + gap(y) * gap(y) + gap(z) * gap(z));
  const Body& fixed = a.is_fixed() ? a : b;
  const std::optional<std::size_t> axis = fixed.is == Body::Is::Building ? z : fixed.thing->axis;
  return axis ? gap(*axis) : std::hypot(gap(x), gap(z));
}

bool is_over(const Point& point, const Box& box) {
  return point[x] >= box.low(x) && point[x] <= box.high(x) && point[z] >= box.low(z) &&
         point[z] <= box.high(z);
}

bool is_adjacent(const Body& a, const Body& b) {
  if (!overlap(a.box, b.box, y) || reach_along(a.outward, a, b) < 0 || reach_along(b.outward, b, a) < 0)
    return false;
  const double threshold =
      std::min(0.2, 0.6 * (a.box.extents[x] + a.box.extents[z] + b.box.extents[x] + b.box.extents[z]));
  const auto faces_meet = [&](std::size_t axis) {
    const double nearest = std::min(
        {std::abs(a.box.low(axis) - b.box.low(axis)), std::abs(a.box.low(axis) - b.box.high(axis)),
         std::abs(a.box.high(axis) - b.box.low(axis)), std::abs(a.box.high(axis) - b.box.high(axis))});
    return nearest <= threshold && overlap(a.box, b.box, z - axis);
  };
  return distance(a, b) <= threshold || faces_meet(x) || faces_meet(z);
}

bool is_inside(const Body& outer, const Body& inner) {
  if (outer.is == Body::Is::Building) return outer.has_member(inner.id);
  return outer.is == Body::Is::Object && outer.thing->is_container &&
         (inner.is == Body::Is::Object || inner.is == Body::Is::Building) &&
         lies_within(outer.box, inner.box);
}

// The hull of two boxes is swept by a box that turns from one into the other.
bool is_between(const Body& a, const Body& middle, const Body& b) {
  double earliest = 0;
  double latest = 1;
  const auto require_positive = [&](double at_a, double at_b) {
    if (at_a < 0 && at_b < 0) earliest = 2;
    if (at_a < 0 && at_b >= 0) earliest = std::max(earliest, at_a / (at_a - at_b));
    if (at_a >= 0 && at_b < 0) latest = std::min(latest, at_a / (at_a - at_b));
  };
  for (const std::size_t axis : {x, y, z}) {
    const double point = middle.box.centre.at(axis);
    require_positive(point - a.box.low(axis), point - b.box.low(axis));
    require_positive(a.box.high(axis) - point, b.box.high(axis) - point);
  }
  return earliest <= latest;
}

bool faces(const Body& a, const Body& b) {
  return reach_along(heading(a, 0), a, b) > std::abs(reach_along(heading(a, 90), a, b));
}

bool has_orientation(const Body& body, Orientation orientation) {
  const auto turned_by = [&](double degrees) {
    return static_cast<int>(std::abs(body.turned[x] - degrees) <= 15) +
           static_cast<int>(std::abs(body.turned[z] - degrees) <= 15);
  };
  const bool upright = turned_by(0) > 0;
  const bool sideways = turned_by(90) > 0;
  const bool upside_down = turned_by(180) == 1 && !sideways;
  switch (orientation) {
    case Orientation::Upright: return upright;
    case Orientation::Sideways: return sideways;
    case Orientation::UpsideDown: return upside_down;
    default: return !upright && !sideways && !upside_down;
  }
}

Body side_of(const Body& body, std::span<const int> turns) {
  Body side = body;
  for (const int turn : turns) {
    const Point direction = heading(body, turn);
    const std::size_t axis = std::abs(direction[x]) > std::abs(direction[z]) ? x : z;
    side.outward.at(axis) = direction.at(axis) > 0 ? 1 : -1;
    side.box.centre.at(axis) += side.outward.at(axis) * std::exchange(side.box.extents.at(axis), 0);
  }
  return side;
}

bool Contacts::is_nearest(const Body& fixture, const Body& other) const {
  return !fixture.is_a(Thing::Role::Wall) || (*std::ranges::min_element(walls, {}, [&](const Body* wall) {
                                               return distance(*wall, other);
                                             }))->id == fixture.id;
}

bool Contacts::touch(const Body& a, const Body& b) const {
  if (a.is < b.is) return touch(b, a);
  switch (a.is) {
    case Body::Is::Building:
      return b.is != Body::Is::Building && !a.has_member(b.id) &&
             std::ranges::any_of(a.members, [&](const Body* member) { return touch(*member, b); });
    case Body::Is::Fixture:
      if (b.is == Body::Is::Agent)
        return a.is_a(Thing::Role::Rug) ? b.touches_floor && is_on(a, b)
                                        : b.touches_side && is_adjacent(a, b) && is_nearest(a, b);
      return b.is == Body::Is::Object &&
             std::ranges::any_of(a.touching, [&](Object name) { return b.lists(name); }) && is_nearest(a, b);
    case Body::Is::Agent: return b.is == Body::Is::Object && b.lists(agent_touch);
    default: return a.lists(b.id) || b.lists(a.id);
  }
}

bool Contacts::rests_on(const Body& lower, const Body& upper) const {
  const double height = upper.box.low(y) - 0.01;
  bool is_borne = is_over(upper.box.centre, lower.box);
  for (const double across : {upper.box.low(x), upper.box.high(x)}) {
    for (const double along : {upper.box.low(z), upper.box.high(z)})
      is_borne = is_borne || is_over({across, 0, along}, lower.box);
  }
  if (is_borne && height <= lower.box.high(y) && height >= lower.box.centre[y] - lower.box.extents[y] / 2)
    return true;
  return lower.is == Body::Is::Object && upper.is != Body::Is::Fixture && lies_within(lower.box, upper.box);
}

bool Contacts::is_on(const Body& lower, const Body& upper) const {
  if (upper.is == Body::Is::Agent) {
    const bool is_on_rug = rug != nullptr && is_over(upper.position, rug->box);
    return lower.is_a(Thing::Role::Rug) ? is_on_rug : lower.is_a(Thing::Role::Floor) && !is_on_rug;
  }
  if (lower.is == Body::Is::Agent || lower.is_a(Thing::Role::Wall) || lower.is_a(Thing::Role::Door))
    return false;
  if (touch(lower, upper)) return rests_on(lower, upper);
  // The top of a building is on it, and it is on its base.
  const bool asks_for_top = lower.has_member(upper.id);
  if (!asks_for_top && !upper.has_member(lower.id)) return false;
  const Body& member = asks_for_top ? upper : lower;
  bool bears = false;
  bool is_borne = false;
  for (const Body* other : (asks_for_top ? lower : upper).members) {
    bears = bears || (other->id != member.id && is_on(member, *other));
    is_borne = is_borne || (other->id != member.id && is_on(*other, member));
  }
  return asks_for_top ? is_borne && !bears : bears && !is_borne;
}

}  // namespace gdlz::goals
