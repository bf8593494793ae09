#pragma once

#include <bora/cases/case.h>

namespace bora::internal
{
/// The change of θ that starts a storm in a box.
class StormTrigger
{
public:
  void declare(const ParameterSection &section);

  /// Those that depend on its kind.
  Settings defaults() const;

  /// Why its parameter of this @p name has no effect, or "".
  std::string reason_to_ignore(const std::string &name) const;

  /// Throws InputError.
  void initialize(const CaseContext &context);

  /// In K.
  double operator()(const Location &location, double z) const;

private:
  enum class Kind
  {
    bubble,
    none,
    line,
    cold_pool,
    noise
  };

  /// From -1 to 1, and constant in squares as wide as the nodes are apart.
  double random(const Location &location) const;

  Kind kind = Kind::bubble;
  double amplitude = 3;
  double radius = 10000;
  double depth = 3000;
  double noise = 0;
  int seed = 1;
  std::string places;
  std::vector<Location> centres;
  double spacing = 0;
};
} // namespace bora::internal
