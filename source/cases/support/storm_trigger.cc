#include "cases/support/storm_trigger.h"

#include <bora/base/errors.h>

#include "parameters/parameter_values.h"
#include "text/spelling.h"

#include <random>

namespace bora::internal
{
void StormTrigger::declare(const ParameterSection &section)
{
  section.add_choice("Trigger", kind, {"bubble", "none", "line", "cold-pool", "noise"},
                     "This starts the storm: warm bubbles, a warm line along y, a pool of cold air west of "
                     "such a line, or noise everywhere. The line and the pool make the sides in y periodic.");
  section.add("Amplitude", amplitude, {0, 30},
              "The trigger is this much warmer, or the pool colder, in K. It keeps the relative humidity.");
  section.add("Radius", radius, positive,
              "A bubble has this radius, a line this half-width, and the pool's edge this width, in m.");
  section.add("Depth", depth, positive, "The trigger reaches from the ground to this height, in m.");
  section.add("Centres", places,
              "Bubbles, lines and the pool's edge lie at these places, each 'x, y' in m, with semicolons "
              "between. If it is empty, there is one in the middle.");
  section.add("Noise", noise, {0, 10}, "Within the trigger, θ gets random changes of up to this size, in K.");
  section.add("Seed", seed, not_negative, "Another number gives other noise.");
}

Settings StormTrigger::defaults() const
{
  if (kind == Kind::noise)
    return {{"Case/Sounding/Noise", "0.5"}, {"Case/Sounding/Depth", "1000"}};
  if (kind != Kind::line && kind != Kind::cold_pool)
    return {};
  return {{"Mesh/Sides in y", "periodic"},
          {"Case/Sounding/Noise", "0.2"},
          {"Case/Sounding/Amplitude", kind == Kind::line ? "3" : "6"}};
}

std::string StormTrigger::reason_to_ignore(const std::string &name) const
{
  const bool is_of_shape = name == "Amplitude" || name == "Radius" || name == "Centres";
  if (kind == Kind::none && (is_of_shape || name == "Depth" || name == "Noise" || name == "Seed"))
    return "Case/Sounding/Trigger is none";
  if (kind == Kind::noise && is_of_shape)
    return "Case/Sounding/Trigger is noise, whose size is Case/Sounding/Noise";
  return name == "Seed" && noise == 0 ? "Case/Sounding/Noise is 0" : "";
}

void StormTrigger::initialize(const CaseContext &context)
try {
  spacing = context.node_spacing;
  centres.clear();
  for (const std::string &place : split(places, ';')) {
    if (trimmed(place).empty())
      continue;
    const std::vector<std::string> parts = split(place, ',');
    if (parts.size() != 2)
      throw InputError(text(cited(trimmed(place)), " is not two numbers."));
    centres.push_back({{},
                       read_number(trimmed(parts[0]), {0, context.width}),
                       read_number(trimmed(parts[1]), {0, context.length})});
  }
  if (centres.empty())
    centres.push_back({{}, context.width / 2, context.length / 2});
} catch (const InputError &error) {
  throw InputError(text("Case/Sounding/Centres: ", error.what(),
                        " Write places in the box in m, such as '40000, 60000; 80000, 60000'."));
}

double StormTrigger::random(const Location &location) const
{
  std::seed_seq mixer{seed, static_cast<int>(location.x / spacing), static_cast<int>(location.y / spacing)};
  std::array<std::uint32_t, 1> bits{};
  mixer.generate(bits.begin(), bits.end());
  return std::ldexp(bits[0], -31) - 1;
}

double StormTrigger::operator()(const Location &location, double z) const
{
  if (kind == Kind::none || z >= depth)
    return 0;
  const auto bump = [](double r) { return r < 1 ? std::pow(std::cos(pi * r / 2), 2) : 0; };
  double shape = kind == Kind::noise ? 1 : 0;
  for (const Location &centre : centres) {
    const double x = (location.x - centre.x) / radius;
    const double y = kind == Kind::bubble ? (location.y - centre.y) / radius : 0;
    shape = std::max(shape, kind == Kind::cold_pool ? bump(std::max(x + 1, 0.)) * (1 - z / depth)
                                                    : bump(std::hypot(x, y, 2 * z / depth - 1)));
  }
  const double smooth = kind == Kind::noise ? 0 : kind == Kind::cold_pool ? -amplitude : amplitude;
  return shape > 0 && noise > 0 ? shape * (smooth + noise * random(location)) : shape * smooth;
}
} // namespace bora::internal
