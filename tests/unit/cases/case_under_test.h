#pragma once

#include <bora/cases/case.h>

#include "parameters/parameter_set.h"

#include <random>

namespace bora::case_test
{
/// A case with its defaults and then @p settings, whose paths start inside `Case`.
struct CaseUnderTest
{
  explicit CaseUnderTest(const std::string &name, const Settings &settings = {}, bool on_slice = false,
                         CaseContext given = {})
      : context(std::move(given))
  {
    for (const CaseEntry &entry : registered_cases())
      if (entry.name == name)
        instance = entry.make();
    Parameters parameters;
    instance->declare_parameters(parameters.section("Case"));
    context.reference.declare_parameters(parameters.section("Slice/Reference"));
    parameters.section("Mesh").add("Width", context.width, not_negative, "In m.");
    parameters.section("Mesh").add("Height", context.height, not_negative, "In m.");
    for (const auto &[path, value] : instance->defaults())
      if (path.rfind("Case/", 0) == 0 || path.rfind("Slice/Reference/", 0) == 0 || path == "Mesh/Width" ||
          path == "Mesh/Height")
        parameters.set_defaults({{path, value}});
    for (const auto &[path, value] : settings)
      parameters.set({{"Case/" + path, value}});
    context.on_slice = on_slice || context.width > 0;
    context.log = [this](const std::string &line) { log += line + "\n"; };
    instance->initialize(context);
  }

  const ShallowWaterProblem &sphere() const { return dynamic_cast<const ShallowWaterProblem &>(*instance); }
  const PrescribedWindProblem &flow() const { return dynamic_cast<const PrescribedWindProblem &>(*instance); }
  const SliceProblem &slice() const { return dynamic_cast<const SliceProblem &>(*instance); }
  const AtmosphereProblem &air() const { return dynamic_cast<const AtmosphereProblem &>(*instance); }

  std::unique_ptr<Case> instance;
  CaseContext context;
  std::string log;
};

/// Both poles, and seeded random places.
inline std::vector<Place> scattered_places(int n)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share;
  std::vector<Place> places{{1, pi / 2}, {4, -pi / 2}};
  for (int i = 0; i < n; ++i)
    places.push_back({2 * pi * share(random), pi * (share(random) - 0.5)});
  return places;
}

inline Vector3 velocity(const Place &place, const Wind &wind)
{
  return wind.u * place.east() + wind.v * place.north();
}
} // namespace bora::case_test
