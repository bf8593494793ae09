#pragma once

#include "equations/equations.h"

#include <functional>

namespace bora::internal
{
/// Each variable, or its rate of change, at the velocity nodes.
using NodalVariables = std::vector<Nodal>;

/// Adds @p factor times the rates that @p add_rates gives for the values of @p q to @p sum. Collective.
void add_pointwise_rates(
    const Fields &q, double factor, Fields &sum,
    const std::function<void(const NodalVariables &q, NodalVariables &rates)> &add_rates);

/// The equations @p Unforced with pointwise terms among their sources. @p Terms has `reinit()` and
/// `add_rates(equations, time, q, rates)`.
template <typename Unforced, typename Terms>
class Forced : public Unforced
{
public:
  template <typename... Arguments>
  explicit Forced(Terms terms, Arguments &&...arguments)
      : Unforced(std::forward<Arguments>(arguments)...), terms(std::move(terms))
  {
  }

  void reinit() override
  {
    Unforced::reinit();
    terms.reinit();
  }

  void add_sources(const Fields &q, double time, double factor, Fields &sum) const override
  {
    Unforced::add_sources(q, time, factor, sum);
    add_pointwise_rates(q, factor, sum, [&](const NodalVariables &values, NodalVariables &rates) {
      terms.add_rates(*this, time, values, rates);
    });
  }

private:
  Terms terms;
};

/// The equations @p Unforced, made from the @p arguments, with the @p Terms of the @p forcings if there are
/// any.
template <typename Unforced, typename Terms, typename Forcings, typename... Arguments>
std::unique_ptr<Unforced> with_forcings(const Space &space, const Forcings &forcings,
                                        Arguments &&...arguments)
{
  if (forcings.empty())
    return std::make_unique<Unforced>(std::forward<Arguments>(arguments)...);
  return std::make_unique<Forced<Unforced, Terms>>(Terms(space, forcings),
                                                   std::forward<Arguments>(arguments)...);
}
} // namespace bora::internal
