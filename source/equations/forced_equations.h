#pragma once

#include <bora/equations/forcing.h>

#include "equations/equations.h"

namespace bora::internal
{
/// The sum of some forcings, evaluated at the velocity nodes. They must be of the mesh's kind.
class ForcingTerms
{
public:
  ForcingTerms(const Space &space, std::vector<const Forcing *> forcings);

  void reinit() { nodes.reinit(); }

  /// As DynamicEquations::add_sources().
  void add(const Equations &equations, const Fields &q, double time, double factor, Fields &sum) const;

private:
  using Nodals = std::vector<Nodal>;

  void add_rates(const ShallowWaterForcing &forcing, double time, const Nodals &q, const Nodal &ground,
                 Nodals &rates) const;
  void add_rates(const SliceForcing &forcing, double time, const Nodals &q, Nodals &rates) const;

  const Space &space;
  std::vector<const Forcing *> forcings;
  Coefficients nodes;
};

/// The equations @p Unforced with forcings among their sources.
template <typename Unforced>
class Forced : public Unforced
{
public:
  template <typename... Arguments>
  explicit Forced(ForcingTerms terms, Arguments &&...arguments)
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
    terms.add(*this, q, time, factor, sum);
  }

private:
  ForcingTerms terms;
};
} // namespace bora::internal
