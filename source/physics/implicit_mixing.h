#pragma once

#include <vector>

namespace bora::internal
{
/**
 * One backward step of diffusion between boxes in a row, by Thomas's algorithm:
 *
 *     mₖ (xₖ - x⁰ₖ) = cₖ (xₖ₋₁ - xₖ) + cₖ₊₁ (xₖ₊₁ - xₖ).
 *
 * The conductances c include the step. The first leads to a box that is held at zero, and none leaves the
 * last.
 */
class ImplicitMixing
{
public:
  using Values = std::vector<double>;

  ImplicitMixing(const Values &masses, const Values &conductances)
      : masses(masses), conductances(conductances), inverses(masses.size())
  {
    double beyond = 0;
    for (std::size_t k = masses.size(); k-- > 0;) {
      inverses[k] = 1 / (masses[k] + beyond + conductances[k]);
      beyond = conductances[k] * (masses[k] + beyond) * inverses[k];
    }
  }

  /// The new values, from the old @p values.
  Values mixed(Values values) const
  {
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] *= masses[k];
    return spread(std::move(values));
  }

  /// What the boxes gain if they are given these @p amounts.
  Values spread(Values amounts) const
  {
    for (std::size_t k = amounts.size() - 1; k > 0; --k)
      amounts[k - 1] += conductances[k] * inverses[k] * amounts[k];
    double before = 0;
    for (std::size_t k = 0; k < amounts.size(); ++k)
      before = amounts[k] = inverses[k] * (amounts[k] + conductances[k] * before);
    return amounts;
  }

private:
  Values masses;
  Values conductances;
  Values inverses;
};
} // namespace bora::internal
